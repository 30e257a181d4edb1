// Warnings that several formats share: costs that are maximised, and lines that are skipped.
import { quote } from "../../errors.js";
import { option } from "../messages.js";
import type { Reading } from "../reading.js";
import { withoutComment } from "../text/encoding.js";
import type { Row } from "../text/rows.js";

export function warnOfCosts(heading: string, reading: Reading): void {
  if (reading.minimize || !/(^|[^a-z])costs?($|[^a-z])/i.test(heading) || /saving/i.test(heading)) return;
  reading.warn(`the values are headed ${quote(heading)}, but are being maximised. For the lowest total, use ${option("minimize")}.`);
}

/** Warns once of lines that are passed over. `cause` completes "... is". */
export function warnOfSkipped(skipped: readonly { line: number; text: string }[], reading: Reading, cause = "taken for a title and skipped"): void {
  if (skipped.length === 0) return;
  const more = skipped.length === 1 ? "" : `, as ${skipped.length === 2 ? "is line" : `are ${skipped.length - 1} more lines up to line`} ${skipped.at(-1)!.line}`;
  reading.warn(`line ${skipped[0].line}: ${quote(skipped[0].text)} is ${cause}${more}.`);
}

export function warnOfTitleRows(titles: readonly Row[], reading: Reading): void {
  warnOfSkipped(titles.map(({ line, cells }) => ({ line, text: cells.join(" ").trim() })), reading);
}

/** `lines` are the first of the file. Blank ones and comments need no warning. */
export function warnOfTitleLines(lines: readonly string[], reading: Reading): void {
  const titles = lines.map((text, i) => ({ line: i + 1, text: withoutComment(text).trim() }));
  warnOfSkipped(titles.filter(({ text }) => /[^\s,;"]/.test(text) && !/^"?sep=/i.test(text)), reading);
}

export function warnOfSum(line: number, label: string, reading: Reading): void {
  reading.warn(`line ${line}: the last row, ${quote(label)}, is taken for a sum and left out.`);
}

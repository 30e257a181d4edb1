// Warnings that several formats share: values that may be no scores, and lines that are skipped.
import { quote } from "../../errors.js";
import { option } from "../messages.js";
import type { Reading } from "../reading.js";
import { COMMENT_MARK, withoutComment } from "../text/encoding.js";
import type { Row } from "../text/rows.js";

const NO_SCORE = /(^|[^a-z])(rank(ing)?|position|place|order|choice|preference|year|month|day|date|(date)?time|timestamps?|ts|since|created|id|age|phone|zip|(friend|partner|wish) ?\d)($|[^a-z])/;

/** Whether a heading says that its numbers place or identify a row, so that a larger one is not a better one. */
export function isNoScore(heading: string): boolean {
  const words = heading.replace(/(?<=[a-z])(?=[A-Z])/g, " ").toLowerCase();
  return NO_SCORE.test(words) && !/weight|score|value|cost|profit|sav(ed|ing)|rating|count|per |together/.test(words);
}

/** Records the heading of the values, and warns if it speaks against maximising them. */
export function noteValueColumn(heading: string, reading: Reading): void {
  if (heading !== "") reading.source = `the column ${quote(heading)}`;
  if (!isNoScore(heading) || reading.minimize || reading.options.weight !== undefined) return warnOfCosts(heading, reading);
  reading.warn(`the column ${quote(heading)} does not look like scores, but gives the values, and the highest total is sought. For the lowest, use ${option("minimize")}.`);
}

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

/** A row that was commented out without a space, as in "#Ann,Bob,5", reads like one with a new name. */
export function warnOfCommentedNames(names: readonly string[], reading: Reading): void {
  const known = new Set(names);
  const name = names.find((other) => COMMENT_MARK.test(other) && known.has(other.replace(/^[#%/]+/, "")));
  if (name) reading.warn(`${quote(name)} is read as a name of its own. If its row is a comment, put a space after ${quote(COMMENT_MARK.exec(name)![0])}.`);
}

export function warnOfSum(line: number, label: string, reading: Reading): void {
  reading.warn(`line ${line}: the last row, ${quote(label)}, is taken for a sum and left out.`);
}

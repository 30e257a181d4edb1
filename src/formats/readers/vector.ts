// The vector format: the values of all coalitions, as text.
import { InputError, quote } from "../../errors.js";
import type { Game } from "../../game/game.js";
import { warnOfCosts } from "../collect/costs.js";
import { numberText, type NumberText } from "../text/number-text.js";
import type { Reading } from "../reading.js";
import { scan } from "../text/scanner.js";
import { batched, MAX_KEPT_VALUES, readTable } from "../collect/table.js";

/** Lines like 0,3 are one number each in much of the world, but they could be two. */
function checkCommas({ rows, lines, commaInNumbers, lineNumbers }: NumberText, reading: Reading): void {
  const pairs = lines.flatMap((line) => /^\s*(-?\d+),(0|[1-9]\d*)\s*$/.exec(line)?.[1] ?? []);
  if (!commaInNumbers || pairs.length < lines.length) return;
  const found = `line ${lineNumbers[0]}: ${quote(rows[0][0])}`;
  if (pairs.length > 2 && pairs.every((whole, i) => Number(whole) === Number(pairs[0]) + i)) {
    throw new InputError(`${found} could be a row number and a value, or have a decimal comma. Give only the values, with decimal points.`);
  }
  reading.warn(`${found} is read as one number with a decimal comma, and so is each line after it.`);
}

/** In a column of single numbers, "1 200" is more likely one than two. */
function checkSpaces({ rows, lines, lineNumbers }: NumberText): void {
  const grouped = lines.map((line) => /^[\s"]*-?\d{1,3}( \d{3})+([.,]\d+)?[\s";]*$/.test(line));
  const first = grouped.indexOf(true);
  if (first < 0 || rows.length < 2 || !rows.every((row, i) => row.length === 1 || grouped[i])) return;
  throw new InputError(`line ${lineNumbers[first]}: ${quote(lines[first].trim())} could be one number or several. Put one value on each line, with no spaces in it.`);
}

export function read(reading: Reading): Promise<Game> {
  const { content } = reading;
  const text = numberText(content);
  checkCommas(text, reading);
  checkSpaces(text);
  warnOfCosts(text.heading, reading);
  const bytesPerValue = text.lines.join("\n").length / text.rows.flat().length;
  if ((content.size ?? Infinity) / bytesPerValue > MAX_KEPT_VALUES && !content.once) content.passes = 2;
  return readTable(reading, { flexible: true, pass: batched((number) => scan(content, text, { number })) });
}

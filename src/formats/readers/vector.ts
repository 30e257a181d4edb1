// The vector format: the values of all coalitions, as text.
import { InputError, quote } from "../../errors.js";
import type { Game } from "../../game/game.js";
import { noteValueColumn, warnOfCosts, warnOfTitleLines } from "../collect/warnings.js";
import { numberText, type NumberText } from "../text/number-text.js";
import { notANumber } from "../numbers/notation.js";
import type { Reading } from "../reading.js";
import { scan, type Tokens } from "../text/scanner.js";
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

/** Takes the numbers of a list in code, such as v <- c(3, 4L) or np.array([3, 4], dtype=float). */
function callTokens(add: (value: number) => void): Tokens {
  let depth = 0;
  let closed = false;
  const number = (value: number): void => {
    if (closed) throw new InputError("the file goes on after the list.");
    if (depth > 0) add(value);
  };
  return {
    number,
    word(text) {
      if (text === "(" || text === "[") depth++;
      else if (text === ")" || text === "]") closed = --depth === 0;
      else if (/^-?\d+L$/.test(text)) number(parseInt(text));
      else if ((depth > 0 && !text.startsWith("dtype=")) || closed) throw notANumber(text);
    },
  };
}

/** Leaves out the position that R prints before each line, and checks it. */
function printedTokens(add: (value: number) => void): Tokens {
  let count = 0;
  let inBrackets = false;
  return {
    number(value) {
      if (inBrackets && value !== count + 1) throw new InputError(`the line starts with [${value}], but ${count} values come before it.`);
      if (inBrackets) return;
      add(value);
      count++;
    },
    word(text) {
      if (text !== "[" && text !== "]") throw notANumber(text);
      inBrackets = text === "[";
    },
  };
}

/** Leaves out the row number before each value, and checks it. */
function numberedTokens(add: (value: number) => void, first: number): Tokens {
  let seen = 0;
  return {
    number(value) {
      if (seen++ % 2 === 1) add(value);
      else if (value !== first + (seen - 1) / 2) throw new InputError(`expected the row number ${first + (seen - 1) / 2}, but found ${value}.`);
    },
  };
}

export function read(reading: Reading): Promise<Game> {
  const { content } = reading;
  const text = numberText(content);
  const { style, titles, heading } = text;
  checkCommas(text, reading);
  checkSpaces(text);
  // One word above a column is its heading.
  const headed = /^\S+$/.test(heading);
  (headed ? noteValueColumn : warnOfCosts)(heading, reading);
  warnOfTitleLines(headed ? titles.slice(0, titles.findLastIndex((line) => line.includes(heading))) : titles, reading);
  if (style === "numbered") reading.warn(`line ${text.lineNumbers[0]}: the first number in each line counts the rows, and is left out.`);
  const bytesPerValue = text.lines.join("\n").length / text.rows.flat().length;
  if ((content.size ?? Infinity) / bytesPerValue > MAX_KEPT_VALUES && !content.once) content.passes = 2;

  const dialect = style === "call" ? { ...text, punctuation: "()[]" } : style === "printed" ? { ...text, punctuation: "[]" } : text;
  const tokensFor = { plain: (number: Tokens["number"]) => ({ number }), call: callTokens, printed: printedTokens, numbered: numberedTokens }[style];
  const first = Number(text.rows[0]?.[0]);
  return readTable(reading, { flexible: true, pass: batched((add) => scan(content, dialect, tokensFor(add, first))) });
}

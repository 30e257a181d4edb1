// How a text that is all numbers is laid out: its title, and what its commas mean.
import type { Content } from "../bytes/content.js";
import { decimalMarkOf, looksLikeValue } from "../numbers/notation.js";
import type { Dialect } from "./scanner.js";
import { sampleLines, withoutComment } from "./encoding.js";

/** Brackets let a list be pasted from Python or MATLAB. */
const BRACKETS = "[]";

export interface NumberText extends Dialect {
  /** The tokens in the head, for each line that follows the title and has any. */
  rows: string[][];
  /** The lines that those rows come from. */
  lines: string[];
  lineNumbers: number[];
  /** The last line of the title that is not blank. */
  heading: string;
  /** The lines above the first number, comments and blank ones included. */
  titles: string[];
  /** How a program wrote a list: in a call like c(3, 4), as R prints it with [1] before each line, or with a row number before each value. */
  style: "plain" | "call" | "printed" | "numbered";
}

/** What opens a list in R or Python, with any assignment before it. */
const CALL = /^\s*(?:(?:[\w.]+\s*(?:<-|=)\s*)?(?:c|(?:np\.|numpy\.)?array|tensor)\s*\(|[\w.]+\s*=\s*[[(]|\((?=[^()]*,\s))/;

function styleOf(lines: string[], rows: string[][]): NumberText["style"] {
  if (/^\s*\[1\]\s+\S/.test(lines[0] ?? "")) return "printed";
  const first = Number(rows[0]?.[0]);
  return rows.length > 2 && (first === 0 || first === 1) && rows.every((row, i) => row.length === 2 && row[0] === `${first + i}`) ? "numbered" : "plain";
}

const split = (line: string, separators: RegExp): string[] => line.split(separators).filter((token) => token !== "");
const fields = (line: string): string[] => split(line, /[ \t\v\f;"[\]]+|(?<!\d),|,(?!\d)/).filter((token) => token.trim() !== "");

/** A title is blank, or has no more numbers than words. A mistyped number is not a word. */
function isTitle(line: string): boolean {
  const tokens = fields(line).flatMap((field) => split(field, /,/));
  const numbers = tokens.filter(looksLikeValue).length;
  const words = tokens.filter((token) => !looksLikeValue(token) && !/^[+-]?\.?\d[^-/:]*$/.test(token)).length;
  return tokens.length === 0 || (words > 0 && (words >= numbers || (numbers <= 3 && !looksLikeValue(tokens[0]))));
}

export function numberText(content: Content): NumberText {
  const head = sampleLines(content);
  const all = head.map(withoutComment);
  const call = all.findIndex((line) => CALL.test(line) || !isTitle(line));
  const called = call >= 0 && CALL.test(all[call]);
  if (called) for (let i = call; i < all.length; i++) all[i] = all[i].replace(CALL, "").replace(/(?<=\d)L|[()]|dtype=[\w.]+/g, " ");
  const first = all.findIndex((line) => !isTitle(line));
  const titleLines = Math.max(0, first);
  const lineNumbers = all.slice(titleLines, titleLines + 2000).flatMap((line, i) => (fields(line).length > 0 ? [titleLines + i + 1] : []));
  const lines = lineNumbers.map((number) => all[number - 1]);
  const rows = lines.map(fields);
  const tokens = rows.flat();
  const withComma = tokens.filter((token) => token.includes(","));
  // One line such as 1,234,567 is a list. So is any text in which a comma cannot be part of a number.
  const commaInNumbers = !called && tokens.length > 1 && withComma.every(looksLikeValue) && !lines.some((line) => /\d,,+-?\d/.test(line));
  const mark = commaInNumbers ? decimalMarkOf(tokens, "unsure") : ".";
  const numbers = commaInNumbers ? rows : rows.map((row) => row.flatMap((field) => split(field, /,/)));
  return {
    titleLines,
    titles: head.slice(0, titleLines),
    style: called ? "call" : styleOf(lines, numbers),
    mark,
    commaInNumbers: commaInNumbers && (withComma.length > 0 || !lines.some((line) => /,\s*\S/.test(line))),
    separators: BRACKETS,
    rows: numbers,
    lines,
    lineNumbers,
    heading: all.slice(0, titleLines).findLast((line) => fields(line).length > 0)?.trim() ?? "",
  };
}

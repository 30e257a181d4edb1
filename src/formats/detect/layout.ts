// Tells the format from the start of a file and its extension, and refuses to guess where two could fit.
import { InputError } from "../../errors.js";
import { isNpy } from "../readers/npy.js";
import { CATS_HEADER } from "../readers/cats.js";
import { type Content, HEAD_BYTES } from "../bytes/content.js";
import { findSheet, flagOf } from "../readers/csv/columns.js";
import { isEdgesHeader } from "../readers/edges/columns.js";
import { MAJAN_HEADER } from "../readers/majan.js";
import { looksLikeValue } from "../numbers/notation.js";
import { numberText, type NumberText } from "../text/number-text.js";
import { option } from "../messages.js";
import { type Format, formatByExtension, FORMATS } from "../registry.js";
import { isText, requireText, sampleLines, withoutComment } from "../text/encoding.js";

/** A count, and then rows that shrink by one. */
function isTriangle({ rows }: NumberText): boolean {
  const nodes = Number(rows[0][0]);
  return rows[0].length === 1 && nodes > 2 && rows.length > 2 && rows.slice(1, -1).every((row, i) => row.length === nodes - 1 - i);
}

/** Two counts, and then columns that agree with them. No line of an edge list is as long as some of these. */
function isSetPartitioning({ rows }: NumberText): boolean {
  if (rows[0].length !== 2 || !rows.some((row) => row.length > 3)) return false;
  const [agents, , ...numbers] = rows.flat().map(Number);
  const isRow = (number: number): boolean => Number.isInteger(number) && number >= 1 && number <= agents;
  for (let at = 1; at < numbers.length; at += numbers[at] + 2) {
    if (!isRow(numbers[at]) || !numbers.slice(at + 1, at + 1 + numbers[at]).every(isRow)) return false;
  }
  return true;
}

/** A column, a single row, or a list in brackets or with commas at the line ends. */
function isVector({ rows, lines }: NumberText): boolean {
  const column = rows.filter((row) => row.length === 1).length > 0.7 * rows.length;
  const list = /^\s*\[[^\]]*$/.test(lines[0]) || (rows[0].length > 3 && lines.slice(0, -1).every((line) => /\d,\s*$/.test(line)));
  return column || list || rows.length === 1;
}

function numericFormat(text: NumberText, extension: Format | undefined): Format | undefined {
  const tokens = text.rows.flat();
  // A few words do not make it another format: its reader names their line.
  if (tokens.filter(looksLikeValue).length <= 0.7 * tokens.length) return undefined;
  // In a spreadsheet, 1,5 is as likely the coalition {1} and its value.
  if (extension === "csv") return isVector(text) && !(text.commaInNumbers && text.lines.every((line) => /^[^"]*,\d/.test(line))) ? "vector" : undefined;
  if (isTriangle(text)) return "cplib";
  if (isSetPartitioning(text)) return "orlib";
  return isVector(text) ? "vector" : undefined;
}

function textFormat(content: Content, extension: Format | undefined): Format | undefined {
  const lines = sampleLines(content);
  const filled = lines.map(withoutComment).filter((line) => line.trim() !== "");
  if (filled.length === 0 && content.head.length < HEAD_BYTES) throw new InputError("the file is empty.");
  if (extension && extension !== "csv") return extension;
  const top = filled.slice(0, 50);
  if (top.some((line) => MAJAN_HEADER.test(line))) return "majan";
  if (top.filter((line) => CATS_HEADER.test(line)).length > 1) return "cats";
  if (/^\s*(\[\s*)?\{\s*"[^"]*"\s*:/.test(top.join("\n"))) return "json";
  const sheet = findSheet(lines);
  // Agents with a 0/1 column may be named Source and Target.
  const flags = sheet.certain && sheet.rows.length > 1 && sheet.rows.every(({ cells }) => cells.slice(0, -1).every((cell) => flagOf(cell) !== undefined));
  if (!flags && top.some(isEdgesHeader)) return "edges";
  if (sheet.certain && sheet.delimiter !== " ") return "csv";
  const numeric = numericFormat(numberText(content), extension);
  if (numeric || extension) return numeric ?? extension;
  // Without a header, only pairs of a name and a value are safe: three cells could be an edge.
  const pairs = sheet.rows.length > 0 && sheet.rows.every(({ cells }) => cells.length === 2 && looksLikeValue(cells[1]));
  const braces = sheet.rows.length > 0 && sheet.rows.every(({ cells }) => cells[0].startsWith("{"));
  return braces || (pairs && sheet.delimiter !== " " && sheet.rows.some(({ cells }) => !looksLikeValue(cells[0]))) ? "csv" : undefined;
}

export function detectFormat(name: string, content: Content): Format {
  const extension = formatByExtension(name);
  if (isNpy(content)) return "npy";
  if (extension === "f64" || extension === "npy") return extension;
  // Raw doubles start with the empty coalition's value, which is nearly always 0.
  const zeroFirst = content.head.length >= 8 && content.head.subarray(0, 8).every((byte) => byte === 0);
  if (!extension && !isText(content) && (zeroFirst || /\.bin(\.gz)?$/i.test(name))) return "f64";
  requireText(content);
  const format = textFormat(content, extension);
  if (format) return format;
  throw new InputError(`cannot tell the format for certain. Use ${option("format")} with one of ${FORMATS.join(", ")}.`);
}

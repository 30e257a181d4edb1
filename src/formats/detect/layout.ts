// Tells the formats that have no signature from the layout of their text, and refuses to guess where two could fit.
import { InputError } from "../../errors.js";
import type { Content } from "../bytes/content.js";
import { option } from "../messages.js";
import { looksLikeValue } from "../numbers/notation.js";
import { findSheet, flagOf, type Sheet } from "../readers/csv/columns.js";
import { isEdgesHeader, isSheetOfPairs } from "../readers/edges/columns.js";
import { hasDictionaries } from "../readers/edges/networkx.js";
import { commentedHeadings } from "../readers/edges/preamble.js";
import type { ReaderOptions } from "../reading.js";
import { type Format, FORMATS } from "../registry.js";
import { sampleLines, withoutComment } from "../text/encoding.js";
import { numberText, type NumberText } from "../text/number-text.js";
import { MAX_TITLE_ROWS } from "../text/rows.js";
import { doubtAboutRows, refuseRoster, refuseWeights, requireCoalitions } from "./lookalikes.js";
import { judgeMatrix } from "./matrix.js";

const MEANINGS: Partial<Record<Format, string>> = {
  matrix: "a matrix of pairs",
  edges: "a list of edges",
  csv: "a list of coalitions with their values",
  vector: "the values of all coalitions",
  cplib: "the triangle of a CP-Lib graph",
  orlib: "an OR-Library problem",
};

const reading = (format: Format): string => `${MEANINGS[format]} (${option("format", format)})`;
const eitherOf = (a: Format, b: Format): InputError => new InputError(`cannot tell the format for certain: this could be ${reading(a)}, or ${reading(b)}.`);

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
function isVector({ rows, lines, style }: NumberText): boolean {
  const column = rows.filter((row) => row.length === 1).length > 0.7 * rows.length;
  const list = /^\s*\[[^\]]*$/.test(lines[0]) || (rows[0].length > 3 && lines.slice(0, -1).every((line) => /\d,\s*$/.test(line)));
  return column || list || rows.length === 1 || style === "call" || style === "printed";
}

/** A few words do not make it another format: its reader names their line. */
function isNumeric({ rows }: NumberText): boolean {
  const tokens = rows.flat();
  return tokens.filter(looksLikeValue).length > 0.7 * tokens.length;
}

function countedFormat(text: NumberText): Format | undefined {
  return !isNumeric(text) ? undefined : isTriangle(text) ? "cplib" : isSetPartitioning(text) ? "orlib" : undefined;
}

function hasEdgesHeader(lines: string[], sheet: Sheet): boolean {
  // Agents with a 0/1 column may be named Source and Target.
  const flags = sheet.certain && sheet.rows.length > 1 && sheet.rows.every(({ cells }) => cells.slice(0, -1).every((cell) => flagOf(cell) !== undefined));
  const top = lines.map(withoutComment).filter((line) => line.trim() !== "").slice(0, MAX_TITLE_ROWS);
  // Below a header for coalitions, only a name could look like one for edges.
  const listed = sheet.certain && sheet.header!.cells.includes("coalition");
  return (!flags && !listed && top.some(isEdgesHeader)) || hasDictionaries(lines);
}

/** Without a header, only pairs of a name and a value are safe: three cells could be an edge. */
function isBareSheet({ rows, delimiter }: Sheet): boolean {
  if (rows.length === 0) return false;
  const pairs = rows.every(({ cells }) => cells.length === 2 && looksLikeValue(cells[1]));
  return rows.every(({ cells }) => cells[0].startsWith("{")) || (pairs && delimiter !== " " && rows.some(({ cells }) => !looksLikeValue(cells[0])));
}

/** Two columns of whole numbers that are mostly the same numbers, some in several rows. Coalitions are seldom listed twice. */
function couldBeNumberedEdges({ rows }: Sheet): boolean {
  if (rows.length < 3 || !rows.every(({ cells }) => cells.length === 2 && cells.every((cell) => /^\d+$/.test(cell)))) return false;
  const firsts = new Set(rows.map(({ cells }) => cells[0]));
  const seconds = rows.map(({ cells }) => cells[1]);
  const shared = seconds.filter((second) => firsts.has(second)).length;
  const chain = rows.every(({ cells }, r) => r === 0 || cells[0] === seconds[r - 1]);
  return chain || (firsts.size < rows.length && (shared > 0 || 2 * firsts.size <= rows.length));
}

/** `spreadsheet` says that the name ends in .csv. */
export function formatByLayout(content: Content, spreadsheet: boolean, options: ReaderOptions): { format: Format; doubt?: string } | undefined {
  const lines = sampleLines(content);
  const sheet = findSheet(lines);
  if (options.onePer !== undefined && sheet.header) return { format: "csv" };
  if (hasEdgesHeader(lines, sheet) || (!sheet.header && commentedHeadings(lines))) return { format: "edges" };
  const text = numberText(content);
  const counted = spreadsheet ? undefined : countedFormat(text);
  const verdict = counted ? undefined : judgeMatrix(lines, content.headIsAll);
  if (verdict === "matrix") return { format: "matrix" };
  if (isSheetOfPairs(sheet, options)) return { format: "edges" };
  const requireList = (): void => (options.order ? undefined : requireCoalitions(sheet, lines, content.headIsAll, options.unassigned ?? false));
  if (sheet.certain && sheet.delimiter !== " ") {
    requireList();
    return { format: "csv" };
  }
  if (counted) return { format: counted };
  if (spreadsheet && sheet.rows.length > 2 && sheet.rows.every(({ cells }) => cells.length === 2 && !cells.some(looksLikeValue))) {
    refuseRoster(lines);
    throw new InputError(`the rows have two names and no value. They could be ${reading("edges")}, each of weight 1.`);
  }
  if (spreadsheet && couldBeNumberedEdges(sheet)) throw eitherOf("edges", "csv");

  // In a spreadsheet, 1,5 is as likely the coalition {1} and its value.
  const twoCells = spreadsheet && text.commaInNumbers && text.lines.every((line) => /^[^"]*,\d/.test(line));
  const vector = isNumeric(text) && !twoCells && (isVector(text) || (text.style === "numbered" && !spreadsheet && text.heading !== ""));
  const format = vector ? "vector" : spreadsheet || isBareSheet(sheet) ? "csv" : undefined;
  if (format !== "csv") refuseRoster(lines);
  if (verdict && (!format || (format !== verdict.rival && !vector) || verdict.even)) {
    refuseRoster(lines);
    const doubt = doubtAboutRows(sheet);
    throw doubt ? new InputError(`${doubt} If the columns are the same people as the rows, use ${option("format", "matrix")}.`) : eitherOf("matrix", verdict.rival);
  }
  if (format === "csv") requireList();
  if (format === "vector" && !options.order) refuseWeights(text);
  return format && { format, doubt: verdict ? `this is read as ${reading(format)}, but could be ${reading("matrix")}.` : format === "csv" ? doubtAboutRows(sheet) : undefined };
}

/** A warning, if the layout is plainly not that of the format that was asked for or that the extension names. */
export function doubtAbout(stated: Format, content: Content): string | undefined {
  if (stated === "matrix") return undefined;
  const lines = sampleLines(content);
  const text = numberText(content);
  const counted = text.rows.length > 2 ? countedFormat(text) : undefined;
  const edges = stated === "csv" && hasEdgesHeader(lines, findSheet(lines)) ? "edges" : undefined;
  const other = counted ?? (text.rows.length > 2 && judgeMatrix(lines, content.headIsAll) === "matrix" ? "matrix" : edges);
  return other && `this is read as ${MEANINGS[stated]}, but looks like ${reading(other)}.`;
}

export function undecided(content: Content): InputError {
  const sheet = findSheet(sampleLines(content));
  const { rows } = sheet;
  const short = rows.filter(({ cells }) => cells.length === 2 || cells.length === 3).length > 0.7 * rows.length;
  const error = short ? eitherOf("edges", "csv") : new InputError(`cannot tell the format for certain. Use ${option("format")} with one of ${FORMATS.join(", ")}.`);
  const doubt = doubtAboutRows(sheet);
  return doubt ? new InputError(`${error.message}\nNote that ${doubt}`) : error;
}

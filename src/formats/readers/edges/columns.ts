// The header of an edge list, and which of its columns hold what.
import { InputError, quote, quoteSome } from "../../../errors.js";
import { isNoScore, noteValueColumn } from "../../collect/warnings.js";
import { option } from "../../messages.js";
import { looksLikeValue } from "../../numbers/notation.js";
import type { ReaderOptions, Reading } from "../../reading.js";
import { columnHeaded, type Row, TOTAL } from "../../text/rows.js";
import { BIDDER_HEADING, findColumns, holdsLists, PERSON_HEADING, type Sheet, VALUE_HEADING } from "../csv/columns.js";

/** The two records of a possible match, as programs for record linkage head them. */
const RECORDS = [/^(\w*id[ _.](l|left)|(l|left)[ _.]\w*id)$/i, /^(\w*id[ _.](r|right)|(r|right)[ _.]\w*id)$/i];
const ENDS = [
  [/^source([ _]?id)?$/i, /^target([ _]?id)?$/i],
  [/^from([ _]?(node)?[ _]?id)?$/i, /^to([ _]?(node)?[ _]?id)?$/i],
  [/^src$/i, /^dst$/i],
  [/^(node|agent|vertex)[ _]?[1a]$/i, /^(node|agent|vertex)[ _]?[2b]$/i],
  RECORDS,
];
/** Whom the one in the other column is paired with. */
const PARTNER_HEADING = /friend|partner|mate|buddy|peer|neighbou?r|contact|other|with|target|destination|receiver|recipient|alter\b|followe|^to$/i;
const WEIGHT_HEADING = /^weights?$/i;
const ASIDE_HEADING = /^(|#|id|index|unnamed: \d+|type|label|timeset|notes?|comments?|remarks?)$/i;

export const SHARED_IDS = "The two columns share ids, which are read as the same nodes. If they come from two files, put a letter before the ids of one.";

/** "Total" and a number, with nothing where the second node would be. */
export const isSum = (cells: string[]): boolean => cells.length > 2 && TOTAL.test(cells[0]) && cells[1] === "";

/** The columns of the two nodes, if these cells are the header of an edge list. */
export function endColumns(cells: string[]): number[] | undefined {
  const columns = ENDS.map((pair) => pair.map((heading) => cells.findIndex((cell) => heading.test(cell))));
  // The words of a title such as "Trips from Rome to Oslo" are not side by side.
  return columns.find(([from, to]) => from >= 0 && to >= 0 && (Math.abs(from - to) === 1 || RECORDS[0].test(cells[from]) || cells.some((cell) => WEIGHT_HEADING.test(cell))));
}

/** Whether a line heads an edge list for certain. "Agent 1,Agent 2,Value" may as well head a list of coalitions. */
export function isEdgesHeader(line: string): boolean {
  const cells = line.split(/[\t,;|]/.test(line) ? /[\t,;|]/ : / +/).map((cell) => cell.replaceAll('"', "").trim());
  const ends = endColumns(cells);
  // After "Node 1" and "Node 2", "Node 3" heads a matrix.
  if (!ends || cells.some((cell) => /^((coalition|member)s?|(node|agent|vertex)[ _]?[3c])$/i.test(cell))) return false;
  return !/^agent/i.test(cells[ends[0]]) || cells.some((cell) => WEIGHT_HEADING.test(cell));
}

/** Headings such as "Guest 1" and "Guest 2", or "u" and "v". */
export function areTwins(a: string, b: string): boolean {
  const stem = (heading: string): string => heading.toLowerCase().replace(/\d+|(?<![a-z])([a-z]|left|right|one|two)(?![a-z])/g, "");
  return stem(a) === stem(b);
}

/** Of more columns than an edge needs: the weights that were asked for, and two with twin headings, or else the first two that name things. */
function columnsBeside(weight: number, columns: number[], headings: string[], numeric: number[]): number[] {
  const others = columns.filter((i) => i !== weight);
  const twin = others.findIndex((i, at) => at > 0 && areTwins(headings[others[at - 1]], headings[i]));
  const named = others.filter((i) => !numeric.includes(i));
  return twin > 0 ? others.slice(twin - 1, twin + 1) : (named.length > 1 ? named : others).slice(0, 2);
}

/** Under a header in any words: the columns of two nodes, if the only other one that matters holds numbers, or is `asked` for. */
export function pairColumns({ cells: headings }: Row, below: Row[], asked?: string): number[] | undefined {
  // A row may be a node alone, or the sum of the weights.
  const rows = below.filter(({ cells }) => cells.filter(Boolean).length > 1 && !isSum(cells));
  const columns = headings.flatMap((heading, i) => (ASIDE_HEADING.test(heading) ? [] : [i]));
  if (columns.length < 3 || rows.length === 0 || columns.some((i) => looksLikeValue(headings[i]) && headings[0] !== "")) return undefined;
  const numeric = columns.filter((i) => rows.filter(({ cells }) => looksLikeValue(cells[i] ?? "")).length >= 0.6 * rows.length);
  if (asked !== undefined && numeric.length > 0) return columnsBeside(columnHeaded(headings, asked), columns, headings, numeric);
  const weight = numeric.find((i) => headings[i].length > 1 && (WEIGHT_HEADING.test(headings[i]) || VALUE_HEADING.test(headings[i]))) ?? numeric.at(-1);
  const ends = columns.filter((i) => i !== weight);
  if (ends.length !== 2 || numeric.length === 2 || !rows.every(({ cells }) => ends.every((i) => cells[i]))) return undefined;
  // Numbers name nodes only if they are whole, and no other column names the row.
  const numbersOnly = rows.every(({ cells }) => ends.every((i) => /^\d+$/.test(cells[i])) && (columns[0] === 0 || looksLikeValue(cells[0])));
  return numeric.length === 1 || numbersOnly ? ends : undefined;
}

/**
 * A class list also has two columns of names and one of numbers. Pairs show in their headings, in names that stand in
 * both columns, or in scores for and against between two sides.
 */
function showsPairs({ cells: headings }: Row, rows: Row[], ends: number[]): boolean {
  const [firsts, seconds] = ends.map((i) => new Set(rows.flatMap(({ cells }) => cells[i] || [])));
  const weight = headings.findIndex((heading, i) => !ends.includes(i) && !ASIDE_HEADING.test(heading));
  const rowEach = firsts.size === rows.length;
  const twins = areTwins(headings[ends[0]], headings[ends[1]]);
  // With a row for each person, the number is more likely that person's than a pair's.
  const ofPairs = VALUE_HEADING.test(headings[weight]) || /weight|rating|strength|affinity/i.test(headings[weight]);
  if (rowEach && !twins && !ofPairs && (PERSON_HEADING.test(headings[ends[0]]) || isNoScore(headings[weight]))) return false;
  if (twins || PARTNER_HEADING.test(headings[ends[1]])) return true;
  if (ends.some((i) => isNoScore(headings[i]) && !/id$/i.test(headings[i])) || ends.some((i) => /^(last|family|sur)[ _]?(name)?$/i.test(headings[i]))) return false;
  const shared = [...seconds].filter((name) => firsts.has(name));
  // Small numbers, such as a class or a level, are among any ids.
  if (shared.length > 0 && 3 * shared.length >= Math.min(firsts.size, seconds.size) && !(rowEach && shared.every(looksLikeValue) && 2 * seconds.size <= rows.length)) return true;
  const twoSides = !rowEach && seconds.size < rows.length;
  return twoSides && (WEIGHT_HEADING.test(headings[weight]) || rows.some(({ cells }) => /^-\d/.test(cells[weight] ?? "")));
}

/** Whether a sheet has two columns of nodes and one of numbers, and cannot be meant as a list of coalitions. An option for graphs vouches for the nodes. */
export function isSheetOfPairs(sheet: Sheet, { weight, threshold, modularity }: ReaderOptions): boolean {
  const { header, rows } = sheet;
  const ends = header && pairColumns(header, rows, weight);
  if (!ends || header.cells.some((heading) => BIDDER_HEADING.test(heading) || /^(coalition|members|bundle|mask)/i.test(heading))) return false;
  const firsts = new Set(rows.map(({ cells }) => cells[ends[0]]));
  const overlap = rows.some(({ cells }) => cells[ends[0]] !== cells[ends[1]] && firsts.has(cells[ends[1]]));
  // Names like "Lee, Ann" look like lists too, but recur in the other column.
  const lists = ends.some((i) => holdsLists(rows, i));
  if (lists && !overlap) return false;
  if (weight !== undefined) return overlap || firsts.size < rows.length || areTwins(header.cells[ends[0]], header.cells[ends[1]]);
  if (threshold === undefined && !modularity && !showsPairs(header, rows, ends)) return false;
  try {
    const columns = findColumns(sheet);
    return overlap && !lists && columns.kind === "names" && columns.members.length === 1;
  } catch (error) {
    if (error instanceof InputError) return true;
    throw error;
  }
}

/** Which of the `others` holds the weights, if any does. A rank or a time may be a cost, but is no score. */
function weightColumn({ cells: headings, line }: Row, ends: number[], others: number[], { options, minimize }: Reading): number | undefined {
  const free = headings.filter((heading, i) => heading !== "" && !ends.includes(i));
  if (options.weight !== undefined) {
    const asked = columnHeaded(headings, options.weight);
    if (asked >= 0 && !ends.includes(asked)) return asked;
    throw new InputError(`line ${line}: no column of weights is headed ${quote(options.weight)}, for ${option("weight")}. Beside the nodes there ${free.length > 0 ? `are ${quoteSome(free)}` : "is none"}.`);
  }
  if (others.length === 1) return isNoScore(headings[others[0]]) && !minimize ? undefined : others[0];
  const headed = others.find((i) => WEIGHT_HEADING.test(headings[i]));
  if (headed !== undefined || others.length === 0 || !RECORDS[0].test(headings[ends[0]])) return headed;
  throw new InputError(`line ${line}: several columns could hold the weights. Use ${option("weight")} with one of ${quoteSome(free)}.`);
}

/** Returns a function that gives the nodes and any weight of a row under this header. `rows` are the first below it. */
export function fieldsUnder(header: Row, [from, to]: number[], rows: Row[], reading: Reading): (row: Row) => string[] {
  const { cells: headings, line } = header;
  const others = headings.flatMap((heading, i) => (i === from || i === to || ASIDE_HEADING.test(heading) ? [] : [i]));
  const holds = (column: number, test: (cell: string) => boolean): boolean => rows.some(({ cells }) => test(cells[column] ?? ""));
  const weight = weightColumn(header, [from, to], others, reading);
  const kinds = headings.flatMap((heading, i) => (/^type$/i.test(heading) && holds(i, (cell) => !/^((un)?directed)?$/i.test(cell)) ? [i] : []));
  const ignored = [...others.filter((i) => i !== weight && holds(i, Boolean)), ...kinds].map((i) => headings[i]);
  if (weight !== undefined) noteValueColumn(headings[weight], reading);
  if (ignored.length > 0 && reading.options.weight === undefined) {
    const columns = `${quoteSome(ignored)} ${ignored.length > 1 ? "are" : "is"} ignored`;
    const unweighted = `no column is headed "weight", so ${columns} and every edge weighs 1. To take weights from a column, use ${option("weight", ignored.length > 1 ? undefined : ignored[0])}`;
    reading.warn(`line ${line}: ${weight === undefined ? unweighted : `beside the weights, ${columns}`}.`);
  }
  const loop = areTwins(headings[from], headings[to]) ? rows.find(({ cells }) => cells[from] === cells[to]) : undefined;
  if (loop) reading.warn(`line ${loop.line}: ${quote(loop.cells[from])} is paired with itself. ${SHARED_IDS}`);
  // R leaves the column of row names out of its header.
  const shift = Number(rows.length > 1 && rows.every(({ cells }, r) => cells.length === headings.length + 1 && cells[0] === `${r + 1}`));
  return (row) => {
    const cells = shift ? row.cells.slice(1) : row.cells;
    // Cells past the header stay, so that they are refused or, after just two nodes, taken for the weight.
    const rest = [...(weight === undefined ? [] : [cells[weight] ?? ""]), ...cells.slice(headings.length)];
    const ends = [cells[from] ?? "", cells[to] ?? ""];
    return ends[1] === "" && rest.join("") === "" ? [ends[0]] : [...ends, ...rest];
  };
}

// The header of an edge list, and which of its columns hold what.
import { InputError, quoteSome } from "../../../errors.js";
import { warnOfCosts } from "../../collect/warnings.js";
import { looksLikeValue } from "../../numbers/notation.js";
import type { Reading } from "../../reading.js";
import { type Row, TOTAL } from "../../text/rows.js";
import { BIDDER_HEADING, findColumns, holdsLists, type Sheet, VALUE_HEADING } from "../csv/columns.js";

const ENDS = [
  [/^source$/i, /^target$/i],
  [/^from$/i, /^to$/i],
  [/^src$/i, /^dst$/i],
  [/^(node|agent|vertex)[ _]?[1a]$/i, /^(node|agent|vertex)[ _]?[2b]$/i],
];
const WEIGHT_HEADING = /^weights?$/i;
const ASIDE_HEADING = /^(|#|id|index|unnamed: \d+|type|label|timeset|notes?|comments?|remarks?)$/i;

/** "Total" and a number, with nothing where the second node would be. */
export const isSum = (cells: string[]): boolean => cells.length > 2 && TOTAL.test(cells[0]) && cells[1] === "";

/** The columns of the two nodes, if these cells are the header of an edge list. */
export function endColumns(cells: string[]): number[] | undefined {
  const columns = ENDS.map((pair) => pair.map((heading) => cells.findIndex((cell) => heading.test(cell))));
  // The words of a title such as "Trips from Rome to Oslo" are not side by side.
  return columns.find(([from, to]) => from >= 0 && to >= 0 && (Math.abs(from - to) === 1 || cells.some((cell) => WEIGHT_HEADING.test(cell))));
}

/** Whether a line heads an edge list for certain. "Agent 1,Agent 2,Value" may as well head a list of coalitions. */
export function isEdgesHeader(line: string): boolean {
  const cells = line.split(/[\t,;|]/.test(line) ? /[\t,;|]/ : / +/).map((cell) => cell.replaceAll('"', "").trim());
  const ends = endColumns(cells);
  // After "Node 1" and "Node 2", "Node 3" heads a matrix.
  if (!ends || cells.some((cell) => /^((coalition|member)s?|(node|agent|vertex)[ _]?[3c])$/i.test(cell))) return false;
  return !/^agent/i.test(cells[ends[0]]) || cells.some((cell) => WEIGHT_HEADING.test(cell));
}

/** Under a header in any words: the columns of two nodes, if the only other one that matters holds numbers. */
export function pairColumns({ cells: headings }: Row, below: Row[]): number[] | undefined {
  // A row may be a node alone, or the sum of the weights.
  const rows = below.filter(({ cells }) => cells.filter(Boolean).length > 1 && !isSum(cells));
  const columns = headings.flatMap((heading, i) => (ASIDE_HEADING.test(heading) ? [] : [i]));
  if (columns.length !== 3 || rows.length === 0 || columns.some((i) => looksLikeValue(headings[i]) && headings[0] !== "")) return undefined;
  const numeric = columns.filter((i) => rows.filter(({ cells }) => looksLikeValue(cells[i] ?? "")).length >= 0.6 * rows.length);
  const weight = numeric.find((i) => headings[i].length > 1 && (WEIGHT_HEADING.test(headings[i]) || VALUE_HEADING.test(headings[i]))) ?? numeric.at(-1);
  const ends = columns.filter((i) => i !== weight);
  if (ends.length !== 2 || numeric.length === 2 || !rows.every(({ cells }) => ends.every((i) => cells[i]))) return undefined;
  // Numbers name nodes only if they are whole, and no other column names the row.
  const numbersOnly = rows.every(({ cells }) => ends.every((i) => /^\d+$/.test(cells[i])) && (columns[0] === 0 || looksLikeValue(cells[0])));
  return numeric.length === 1 || numbersOnly ? ends : undefined;
}

/** Whether a sheet has two columns of names and one of numbers, and cannot be meant as a list of coalitions. */
export function isSheetOfPairs(sheet: Sheet): boolean {
  const { header, rows } = sheet;
  const ends = header && pairColumns(header, rows);
  if (!ends || header.cells.some((heading) => BIDDER_HEADING.test(heading) || /^(coalition|members|bundle|mask)/i.test(heading))) return false;
  const firsts = new Set(rows.map(({ cells }) => cells[ends[0]]));
  const overlap = rows.some(({ cells }) => cells[ends[0]] !== cells[ends[1]] && firsts.has(cells[ends[1]]));
  // Names like "Lee, Ann" look like lists too, but recur in the other column.
  const lists = ends.some((i) => holdsLists(rows, i));
  if (lists && !overlap) return false;
  try {
    const columns = findColumns(sheet);
    return overlap && !lists && columns.kind === "names" && columns.members.length === 1;
  } catch (error) {
    if (error instanceof InputError) return true;
    throw error;
  }
}

/** Returns a function that gives the nodes and any weight of a row under this header. `rows` are the first below it. */
export function fieldsUnder({ cells: headings, line }: Row, [from, to]: number[], rows: Row[], reading: Reading): (row: Row) => string[] {
  const others = headings.flatMap((heading, i) => (i === from || i === to || ASIDE_HEADING.test(heading) ? [] : [i]));
  const holds = (column: number, test: (cell: string) => boolean): boolean => rows.some(({ cells }) => test(cells[column] ?? ""));
  const weight = others.length === 1 ? others[0] : others.find((i) => WEIGHT_HEADING.test(headings[i]));
  const kinds = headings.flatMap((heading, i) => (/^type$/i.test(heading) && holds(i, (cell) => !/^((un)?directed)?$/i.test(cell)) ? [i] : []));
  const ignored = [...others.filter((i) => i !== weight && holds(i, Boolean)), ...kinds].map((i) => headings[i]);
  if (weight !== undefined) warnOfCosts(headings[weight], reading);
  if (ignored.length > 0) {
    const columns = `${quoteSome(ignored)} ${ignored.length > 1 ? "are" : "is"} ignored`;
    reading.warn(`line ${line}: ${weight === undefined ? `no column is headed "weight", so ${columns} and every edge weighs 1` : `beside the weights, ${columns}`}.`);
  }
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

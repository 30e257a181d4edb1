// What stands round the numbers of a matrix: titles, a heading for each column, and a label for each row.
import { looksLikeValue } from "../../numbers/notation.js";
import { delimitersOf, MAX_TITLE_ROWS, type Row, sampleRows } from "../../text/rows.js";

/** A label stands no further right than this, after empty columns or an index. */
const MAX_LABEL_COLUMN = 8;
const JUDGED_ROWS = 20;

export const DASH = /^[-–—.]$/;
export const TRUTH = /^(?:(true|yes|✓|✔|x)|false|no)$/i;

export interface Frame {
  delimiter: string;
  titles: Row[];
  header?: Row;
  /** One for each column of numbers. */
  headings?: string[];
  /** The first column of numbers. */
  first: number;
  /** Whether the column before it labels the rows. */
  labelled: boolean;
  /** Whether the labels are the headings again, so that rows may come in any order. */
  byName: boolean;
  /** The rows of numbers in the head of the file. */
  rows: Row[];
}

/** The same for a name and for what R makes of it in a header: "Ann Lee" and "Ann.Lee", "1" and "X1". */
export function looseName(name: string): string {
  return name.normalize().toLowerCase().replace(/^x(?=\d)/, "").replace(/[^\p{L}\p{N}]/gu, "") || name;
}

/** Labels such as 0, 1, 2 or V1, V2, V3, which a program gives where it has no names. */
export function isNumbering(labels: readonly string[], prefix = /^(v|x|col|column|var|\.\.\.)?[ _]?/i): boolean {
  const numbers = labels.map((label) => label.replace(prefix, "").replace(/^\[,?(\d+),?\]$/, "$1"));
  return numbers.length > 1 && /^[01]$/.test(numbers[0]) && numbers.every((number, i) => number === `${Number(numbers[0]) + i}`);
}

const isEntry = (cell: string): boolean => cell === "" || looksLikeValue(cell) || DASH.test(cell) || TRUTH.test(cell);
const isCounting = (cells: readonly string[]): boolean => isNumbering(cells, /^/);
const firstFilled = ({ cells }: Row): number => cells.findIndex((cell) => cell !== "");
const columnOf = (rows: Row[], column: number): string[] => rows.map(({ cells }) => cells[column] ?? "");

/** Whether the cells from this column on are entries, but for a diagonal of words and a few slips. */
function holdsEntries(rows: Row[], first: number): boolean {
  const judged = rows.slice(0, JUDGED_ROWS).map(({ cells }) => cells.slice(first, first + 2 * JUDGED_ROWS));
  const cells = judged.flatMap((row, r) => row.filter((cell, i) => cell !== "" && (i !== r || isEntry(cell))));
  return cells.length > 0 && cells.filter(isEntry).length >= 0.75 * cells.length;
}

/** A symmetric matrix with an empty diagonal also repeats its first row in its first column. */
function numbersAreNames(headings: string[], rows: Row[], first: number): boolean {
  if (!headings.every((heading) => /^\d+$/.test(heading)) || new Set(headings).size < headings.length) return false;
  if (isCounting(headings) || rows.some(({ cells }, r) => (cells[first + r] ?? "") !== "")) return true;
  const least = Math.min(...headings.map(Number));
  return headings.length > 2 && rows.every(({ cells }) => cells.slice(first).every((cell) => !(Math.abs(Number(cell)) >= least)));
}

/** The headings of `header`, if the labels in this column of `rows` repeat them. */
function repeatedHeadings(header: Row, rows: Row[], column: number, spaced: boolean): string[] | undefined {
  const labels = columnOf(rows.slice(0, JUDGED_ROWS), column).map(looseName);
  const corner = header.cells[column] ?? "";
  // R, and text in columns, leave out the cell above the labels.
  // R also prints distances as a lower triangle with no diagonal, and so no row for the first heading.
  const rowless = spaced && rows.every(({ cells }, r) => cells.length === column + 2 + r) && new Set(rows.map(({ cells }) => cells.at(-1))).size > 1;
  const cornerless = corner !== "" && (rowless || labels.includes(looseName(corner))) && !header.cells.slice(column + 1).includes(corner);
  const headings = header.cells.slice(cornerless ? column : column + 1);
  const known = new Set(headings.map(looseName));
  const found = new Set(labels.filter((label) => label !== "" && known.has(label)));
  if (found.size < Math.max(2, 0.6 * labels.length) || !holdsEntries(rows, column + 1)) return undefined;
  // A row of data may hold numbers that happen to be in the column below it.
  const numbers = headings.filter((heading) => isEntry(heading) && !/^\p{L}+$/u.test(heading));
  if (numbers.length === 0) return headings;
  if (cornerless) return isCounting(headings) && rows[0].width === header.width + 1 ? headings : undefined;
  if (corner === "") return !headings.every(isEntry) || numbersAreNames(headings, rows, column + 1) ? headings : undefined;
  const likeIds = numbers.every((heading) => /^\d*$/.test(heading)) && new Set(numbers).size === numbers.length;
  return isEntry(corner) || !likeIds || found.size < labels.length - 1 ? undefined : headings;
}

function namedFrame(rows: Row[], spaced: boolean): Omit<Frame, "delimiter"> | undefined {
  for (const [at, header] of rows.slice(0, MAX_TITLE_ROWS).entries()) {
    const below = rows.slice(at + 1, at + 1 + JUDGED_ROWS);
    for (let column = 0; column < Math.min(MAX_LABEL_COLUMN, header.cells.length - 1); column++) {
      const headings = repeatedHeadings(header, below, column, spaced);
      if (headings) return { titles: rows.slice(0, at), header, headings, first: column + 1, labelled: true, byName: true, rows: rows.slice(at + 1) };
    }
    const numbers = header.cells.filter(looksLikeValue).length;
    if (numbers > 1 && 2 * numbers >= header.cells.length) break;
  }
  return undefined;
}

/** How many rows come before the first that has numbers, and besides them at most a label and a diagonal. */
function countTextRows(rows: Row[]): number {
  const isData = (row: Row, next: Row | undefined): boolean => {
    const cells = row.cells.slice(firstFilled(row));
    const words = cells.filter((cell) => !isEntry(cell)).length;
    if (cells.length === 1) return words === 0 && next?.cells.length === row.cells.length + 1;
    const numbers = cells.filter((cell) => cell !== "" && isEntry(cell)).length;
    // "Survey 2024" is no row of a matrix unless the rows grow from it.
    return numbers > 0 && words <= 2 && (numbers > 1 || words === 0 || (words === 1 && (next?.cells.length ?? 0) <= row.cells.length + 1));
  };
  return Math.max(0, rows.slice(0, MAX_TITLE_ROWS).findIndex((row, i) => isData(row, rows[i + 1])));
}

/** Whether the rows are a square with an empty diagonal, after one more column of different whole numbers. */
function hasIds(rows: Row[], margin: number): boolean {
  const ids = columnOf(rows, margin);
  const fits = ({ cells, width }: Row, r: number): boolean => /^\d+$/.test(ids[r]) && width === margin + 1 + rows.length && /^(0([.,]0+)?|-?)$/.test(cells[margin + 1 + r] ?? "");
  return rows.length > 2 && new Set(ids).size === ids.length && rows.every(fits);
}

/** A matrix with names on at most one side. `whole` says that these are all its rows. */
function plainFrame(all: Row[], whole: boolean): Omit<Frame, "delimiter"> {
  let start = countTextRows(all);
  const margin = all.slice(start).reduce((least, row) => Math.min(least, firstFilled(row)), Infinity);
  const [top, side] = [all[start].cells.slice(margin), columnOf(all.slice(start), margin)];
  const underCorner = top[0] === "" && isCounting(top.slice(1)) && !side.slice(1).every(isEntry);
  // A triangle without its diagonal has one blank row, which is not counted here.
  const blankRow = side.length === top.length && top.length > 2 && (side.slice(1).every((cell) => cell === "") ? all[start + 1].cells[margin + 1] !== "0" : all[start + 1].cells.length === margin + 1);
  if (underCorner || (isCounting(top) && (whole ? side.length === top.length + 1 || (blankRow && all[start + 1].width >= top.length) : !isCounting(side)))) start++;

  const labels = columnOf(all.slice(start), margin);
  const width = all.slice(start).reduce((most, row) => Math.max(most, row.width - margin), 0);
  const above = all[start - 1]?.cells.slice(Math.min(margin, firstFilled(all[start - 1]))) ?? [];
  const indexed = isCounting(labels) && (whole ? width === labels.length + 1 : !isCounting(top));
  const labelled = indexed || hasIds(all.slice(start), margin) || labels.filter((label) => !isEntry(label)).length > labels.length / 2;
  const columns = width - Number(labelled);
  const headings = labelled && (above[0] === "" || above.length > columns) ? above.slice(1) : above;
  const fits = headings.length > 1 && (headings.length === columns || (headings.length > columns ? headings.length === columns + 1 : headings.length >= labels.length));
  const header = fits ? all[start - 1] : undefined;
  // A lower triangle without its diagonal starts with a row that is only a label.
  const lastCells = new Set(all.slice(start).map(({ cells }) => cells.at(-1)));
  if (labelled && above.length === 1 && !isEntry(above[0]) && top.length === 2 && lastCells.size > 1) start--;
  const first = labelled ? margin + 1 : header ? firstFilled(header) : margin;
  return { titles: all.slice(0, header ? start - 1 : start), header, headings: header && headings, first, labelled, byName: false, rows: all.slice(start) };
}

/** Undefined if no delimiter parts the lines into a table of numbers. */
export function findFrame(head: readonly string[], whole: boolean): Frame | undefined {
  // The last of a few long lines is cut short.
  const lines = whole || head.length < 4 ? head : head.slice(0, -1);
  for (const delimiter of delimitersOf(lines)) {
    const rows = sampleRows(lines, delimiter);
    if (!rows.some(({ cells }) => cells.length > 1)) continue;
    const frame = namedFrame(rows, delimiter === " ") ?? plainFrame(rows, whole);
    if (frame.rows.some(({ cells }) => cells.length > 1) && holdsEntries(frame.rows, frame.first)) return { ...frame, delimiter };
  }
  return undefined;
}

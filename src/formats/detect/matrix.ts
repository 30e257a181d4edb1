// Whether a table of numbers is a matrix of pairs. Sheets of coalitions and vectors can be square too.
import { InputError } from "../../errors.js";
import { PERSON_HEADING, VALUE_HEADING } from "../readers/csv/columns.js";
import { findFrame, type Frame, isNumbering, looseName } from "../readers/matrix/frame.js";
import { rowParser } from "../readers/matrix/index.js";
import { grows, type NumberRow, placeRows, shrinks } from "../readers/matrix/placement.js";
import type { Format } from "../registry.js";

/** "matrix" beyond doubt, or else another format that fits. `even` says that neither is the likelier. */
export type Verdict = "matrix" | { rival: Format; even?: boolean };

/** A head that ends before the matrix does has rows at least this long. */
const MIN_CUT_WIDTH = 20;

function isSquare(frame: Frame, rows: NumberRow[], whole: boolean): boolean {
  if (!whole) return rows[0].width >= Math.max(MIN_CUT_WIDTH, rows.length) && rows.slice(0, -1).every(({ width }) => width === rows[0].width);
  try {
    const nodes = placeRows(frame, rows).names.length;
    return rows.length >= nodes - 1 && rows.every(({ width }) => width >= nodes - 1);
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** A sheet of coalitions may label its rows with its agents, but has one more column, for the values. */
function hasValueColumn({ headings = [], rows, first }: Frame, whole: boolean): boolean {
  const labels = new Set(rows.map(({ cells }) => looseName(cells[first - 1] ?? "")));
  const isValues = (heading: string): boolean => heading.length > 1 && VALUE_HEADING.test(heading) && !labels.has(looseName(heading));
  return whole ? headings.some(isValues) : headings.some((heading) => /^values?$/i.test(heading));
}

/** Where people choose each other by number, their choices can fall like a matrix. The column of who chooses is no node. */
function isSurvey({ titles, headings = [], byName }: Frame): boolean {
  const wide = titles.filter(({ cells }) => cells.length > 2).flatMap(({ cells }) => cells);
  return [...wide, ...(byName ? [] : headings)].some((heading) => PERSON_HEADING.test(heading) || /^choice ?\d|(st|nd|rd|th) choice$/i.test(heading));
}

export function judgeMatrix(lines: readonly string[], whole: boolean): Verdict | undefined {
  const frame = findFrame(lines, whole);
  if (!frame || frame.rows.length < 2 || hasValueColumn(frame, whole) || isSurvey(frame)) return undefined;
  if (frame.byName) return "matrix";
  if (frame.rows.length > frame.rows.reduce((most, { width }) => Math.max(most, width), 0) + 1) return undefined;
  const rows = frame.rows.map(rowParser(frame, "."));
  // A large matrix may have a slip or two, which its reader reports. A word in the first row is more likely a heading.
  const words = rows.map((row, r) => row.words.filter(({ column }) => column !== r).length);
  if (words[0] > 0 || words.reduce((sum, count) => sum + count) > rows.length / 4) return undefined;
  if (rows.length > 2 && (grows(rows) || (shrinks(rows) && (!whole || rows.at(-1)!.width <= 1)))) return "matrix";

  const at = (row: number, column: number): number => rows[row]?.values[column] || 0;
  const everyPair = (test: (a: number, b: number) => boolean): boolean => rows.every((_, b) => rows.slice(0, b).every((_, a) => test(a, b)));
  const symmetric = everyPair((a, b) => at(a, b) === at(b, a));
  const hollow = rows.every((_, r) => at(r, r) === 0);
  const uniform = rows.every((_, r) => at(r, r) === at(0, 0));
  if (!isSquare(frame, rows, whole)) {
    // The reader tells what is wrong with a matrix that has lost rows or cells.
    const weighted = rows.some(({ values }) => values.subarray(0, rows.length).some((value) => value < 0 || value > 1));
    return symmetric && hollow && weighted && rows.length > 2 ? "matrix" : undefined;
  }
  const gapped = rows.length > 2 && rows.every(({ values }, r) => values.subarray(0, r).every(Number.isNaN));
  const { headings, labelled } = frame;
  if (headings && labelled && !isNumbering(headings) && !isNumbering(rows.map(({ label }) => label))) return symmetric && uniform ? "matrix" : undefined;

  const width = rows.reduce((most, { values }) => Math.max(most, values.length), 0);
  const isFlag = (value: number): boolean => !value || value === 1;
  if (rows.every(({ values }) => values.subarray(0, width - 1).every(isFlag))) {
    // The other reading is a column of 0 and 1 for each agent, and then the values.
    if (rows.every(({ values }) => isFlag(values[width - 1]))) return hollow || (symmetric && uniform) ? "matrix" : { rival: "csv", even: !headings };
    return symmetric && hollow && whole ? "matrix" : undefined;
  }
  if (symmetric || gapped) return uniform || rows.length > 2 ? "matrix" : undefined;
  if (rows.length < 3) return undefined;
  const couldBeMembers = ({ values }: NumberRow): boolean => new Set(values.subarray(0, -1).filter((value) => Number.isInteger(value) && value >= 0)).size === values.length - 1;
  if (!headings && !labelled && rows.every(couldBeMembers)) return hollow ? "matrix" : { rival: frame.delimiter === " " && width === 3 ? "edges" : "csv" };
  if (hollow || (uniform && width > 3)) return "matrix";
  if (width <= 3 || (labelled && isNumbering(rows.map(({ label }) => label)) && !headings)) return undefined;
  // Marks or choices are square by chance. With names on one side only, nothing says that the other side is the same.
  const named = (headings && !isNumbering(headings)) || (labelled && !isNumbering(rows.map(({ label }) => label)));
  if (named && rows.length >= width) return { rival: "csv", even: true };
  return !headings && !labelled && Number.isInteger(Math.log2(width)) ? { rival: "vector" } : "matrix";
}

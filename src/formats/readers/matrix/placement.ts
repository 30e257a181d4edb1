// Which pair each cell of a matrix stands for. Triangles and blank rows show only once all rows are known.
import { InputError, quote } from "../../../errors.js";
import { nameAgents } from "../../../game/agents.js";
import { requireName, tidyName } from "../../collect/list.js";
import { type Frame, isNumbering, looseName } from "./frame.js";

export interface NumberRow {
  line: number;
  label: string;
  /** How many cells are written, the empty ones at the end included. */
  width: number;
  /** Without the empty cells at the end. NaN where a cell holds no number. */
  values: Float64Array;
}

export interface Placement {
  names: readonly string[];
  /** For each row, its node, and the node of its first cell. */
  places: { node: number; offset: number }[];
  /** What was assumed, where the file leaves it open. */
  doubt?: string;
}

const longest = (rows: NumberRow[], length = (row: NumberRow): number => row.values.length): number => rows.reduce((most, row) => Math.max(most, length(row)), 0);
const isUpper = (rows: NumberRow[]): boolean => rows.every(({ values }, r) => values.subarray(0, r).every((value) => !value));
const isConstant = (cells: number[]): boolean => new Set(cells).size === 1;

/** An upper triangle with nothing before its rows. */
export const shrinks = (rows: NumberRow[]): boolean => rows.length > 1 && rows.every(({ width }, r) => width === rows[0].width - r);
/** A lower triangle with nothing after its rows. */
export const grows = (rows: NumberRow[]): boolean => rows.length > 1 && rows[0].values.length <= 1 && rows.every(({ values }, r) => values.length === rows[0].values.length + r);

function notSquare(rows: number, columns: number): InputError {
  const hint = rows < columns ? " The file may be cut short." : "";
  return new InputError(`a matrix of pairs is square, but this has ${rows} rows and ${columns} columns.${hint}`);
}

function namesOf(spellings: readonly string[], line: number): readonly string[] {
  try {
    if (spellings.includes("")) throw new InputError(`name ${spellings.indexOf("") + 1} of the matrix is empty.`);
    for (const name of spellings) requireName(name);
    return nameAgents(spellings.map(tidyName));
  } catch (error) {
    throw new InputError(`line ${line}: ${(error as Error).message}`);
  }
}

/** Rows go to the columns of the same name. A table of one triangle may lack its empty row and its empty column. */
function placeByName({ headings, header }: Required<Frame>, rows: NumberRow[]): Placement {
  const spellings = [...namesOf(headings, header.line)];
  const [exact, loose] = [tidyName, looseName].map((key) => new Map(spellings.map((name, i) => [key(name), i])));
  const found = rows.map(({ label }) => exact.get(tidyName(label)) ?? loose.get(looseName(label)));
  const lacksRow = (column: number): boolean => !found.includes(column);
  const shift = Number(found[0] === undefined && lacksRow(headings.length - 1) && !lacksRow(0));
  const nodes = found.map((node) => (node === undefined ? node : node + shift));
  if (shift) nodes[0] = 0;
  else if (found.at(-1) === undefined && lacksRow(0)) nodes[rows.length - 1] = headings.length;
  if (shift) spellings.unshift("");

  const seen = new Set<number>();
  const ragged = shrinks(rows);
  const places = rows.map(({ label, line, width }, r) => {
    const node = nodes[r];
    if (label === "") throw new InputError(`line ${line}: the row has no name.`);
    if (node === undefined) throw new InputError(`line ${line}: no column is headed ${quote(label)}, but the rows and columns of a matrix must have the same names.`);
    if (seen.size === seen.add(node).size) throw new InputError(`line ${line}: ${quote(label)} has a second row.`);
    spellings[node] = label;
    return { node, offset: ragged ? headings.length + shift - width : shift };
  });
  const needless = isUpper(rows) || ragged ? spellings.length - 1 : rows.every(({ values }, r) => values.length <= r + 1) ? 0 : -1;
  const rowless = spellings.findIndex((_, node) => !seen.has(node) && node !== needless);
  if (rowless >= 0) throw new InputError(`${quote(spellings[rowless])} has a column but no row. The file may be cut short.`);
  return { names: namesOf(spellings, header.line), places };
}

/** A triangle with no names: its edge is the diagonal if it holds one value throughout. */
function sizeOfTriangle(rows: NumberRow[], edge: number[]): { nodes: number; doubt?: string } {
  const count = rows.length;
  if (longest(rows, ({ width }) => width) === count + 1 && edge.some(Boolean)) return { nodes: count + 1 };
  if (!edge.some(Boolean)) return { nodes: count };
  const nodes = isConstant(edge) ? count : count + 1;
  return { nodes, doubt: `the triangle is read ${nodes === count ? "with" : "without"} a diagonal, as ${nodes} nodes. If that is wrong, name the columns in a header.` };
}

/** Rows of nothing but empty cells never get here, so where rows are lacking, the lines tell which. */
function nodesByLine({ header }: Frame, rows: NumberRow[], nodes: number, offset: number): number[] {
  if (rows.length === nodes) return [...rows.keys()];
  const from = (first: number): number[] => rows.map(({ line }) => line - first);
  // With no header, blank rows may stand above a lower triangle, and below an upper one.
  const fromEnd = from(rows.at(-1)!.line - nodes + 1);
  const lower = !header && offset === 0 && fromEnd[0] >= 0 && rows.every(({ values }, r) => values.length <= fromEnd[r]);
  const found = lower ? fromEnd : from(header ? header.line + 1 : rows[0].line);
  const last = found.at(-1)!;
  if (last === nodes - 1 || (last < nodes && header && longest(rows) <= last + 1)) return found;
  if (last === nodes - 2 && rows.every(({ values }, r) => values.subarray(0, Math.max(0, found[r] - offset)).every((value) => !value))) return found;
  throw notSquare(rows.length, nodes);
}

function placeByPosition(frame: Frame, rows: NumberRow[]): { nodes: number } & Omit<Placement, "names"> {
  const stated = frame.headings?.length ?? (frame.labelled ? rows.length : undefined);
  const upper = shrinks(rows) && rows.at(-1)!.width <= 1;
  if (upper || (grows(rows) && !frame.labelled)) {
    const { nodes, doubt } = stated ? { nodes: stated, doubt: undefined } : sizeOfTriangle(rows, rows.map(({ values }) => values.at(upper ? 0 : -1)!));
    if (nodes !== rows.length && nodes !== rows.length + 1) throw notSquare(rows.length, nodes);
    return { nodes, doubt, places: rows.map(({ width }, r) => (upper ? { node: r, offset: nodes - width } : { node: r + nodes - rows.length, offset: 0 })) };
  }
  // The empty columns before an upper triangle without a diagonal are its own, and no margin.
  const shifted = !stated && isUpper(rows) && !isConstant(rows.map(({ values }, r) => values[r] || 0));
  const offset = !shifted ? 0 : longest(rows) === rows.length ? Math.min(1, frame.first) : frame.first;
  const nodes = stated ?? Math.max(longest(rows) + offset, rows.length);
  const columns = longest(rows, ({ width }) => width) + offset;
  if (rows.length > nodes || (columns < nodes && !grows(rows))) throw notSquare(rows.length, frame.headings?.length ?? columns);
  if (frame.labelled && (rows.length < nodes || longest(rows) > nodes)) throw notSquare(rows.length, Math.max(nodes, longest(rows)));
  return { nodes, places: nodesByLine(frame, rows, nodes, offset).map((node) => ({ node, offset })) };
}

export function placeRows(frame: Frame, rows: NumberRow[]): Placement {
  if (frame.byName) return placeByName(frame as Required<Frame>, rows);
  const { nodes, places, doubt } = placeByPosition(frame, rows);
  const { headings, header, labelled } = frame;
  const labels = rows.map(({ label }) => label);
  if (labelled && (!headings || !isNumbering(labels))) {
    const unlike = headings && !isNumbering(headings) ? "the rows and the columns have different names. They are matched by position, and the rows name the nodes." : doubt;
    return { names: namesOf(labels, rows[0].line), places, doubt: unlike };
  }
  return { names: headings ? namesOf(headings, header!.line) : nameAgents(nodes), places, doubt };
}

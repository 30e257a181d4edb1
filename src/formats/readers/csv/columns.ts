// Finds the delimiter and the header of a CSV file, and which columns hold what.
import { InputError, quote } from "../../../errors.js";
import { option } from "../../messages.js";
import { looksLikeValue } from "../../numbers/notation.js";
import { delimitersOf, MAX_TITLE_ROWS, type Row, sampleRows } from "../../text/rows.js";

export const VALUE_HEADING = /^v(\(\w\))?$|(^|[^a-z])(value|worth|cost|payoff|profit|utility|benefit|gain|saving|score|price|revenue|income|reward|surplus)s?($|[^a-z])/i;
export const MEMBERS_HEADING = /^(coalition|member|agent|player|group|team|subset|set|bundle)s?([ _-]?(members|names?))?$/i;
/** One of several columns that each hold a member. */
export const MEMBER_HEADING = /^(member|agent|player|person|name)[ _-]?(\d+|[a-z])$/i;
/** A column that tells the people in a class list or a survey apart. */
export const PERSON_HEADING =
  /^((your|full|first|last|given|family|sur)[ _]?)?name$|your name|e-?mail|^(student|pupil|child|guest|person|player|participant|respondent|attendee|employee|candidate|member|user|roll)([ _]?(name|id|no\.?|number))?$/i;
/** Columns that people keep beside the data. */
export const ASIDE_HEADING = /^(|#|id|no\.?|index|row|name|label|size|notes?|comments?|remarks?|description|unnamed: \d+)$/i;
/** Whose bid a row is. */
export const BIDDER_HEADING = /^bidders?([ _-]?(id|name|no\.?))?$/i;
export const MASK_HEADING = /^(coalition[ _-]?)?(bit[ _-]?)?mask$/i;
/** These head the values and the members of bids, but elsewhere may head a number or a label. So other headings come first. */
const BID_HEADING = /^(bid|offer|amount)s?($|[^a-z])/i;
const GOODS_HEADING = /^(item|good|lot|package)s?$/i;
const JUDGED_LINES = 300;

const FLAGS = new Map([
  ...["1", "1.0", "1,0", "1.00", "1,00", "x", "y", "yes", "true", "✓", "✔"].map((flag) => [flag, true] as const),
  ...["0", "0.0", "0,0", "0.00", "0,00", "", "n", "no", "false"].map((flag) => [flag, false] as const),
]);

/** What a cell of a 0/1 column says, or undefined if it is no such cell. */
export function flagOf(cell = ""): boolean | undefined {
  return FLAGS.get(cell) ?? FLAGS.get(cell.toLowerCase());
}

export interface Sheet {
  delimiter: string;
  /** The rows above the header. */
  titles: Row[];
  header?: Row;
  /** Whether the header has a heading that we know for the value. */
  certain: boolean;
  /** The first rows of data. */
  rows: Row[];
}

export type Columns =
  /** One 0/1 column for each agent. */
  | { kind: "flags"; value: number; agents: number[] }
  /** The members are in these columns. */
  | { kind: "names"; value: number; members: number[] }
  /** The last cell of a row is the value, and all the others hold members: Ann,Bob,5. */
  | { kind: "ragged" };

const endsInValue = ({ cells }: Row): boolean => cells.length > 1 && looksLikeValue(cells.at(-1)!);
const indicesOf = (cells: string[], test: (cell: string, i: number) => boolean): number[] =>
  cells.flatMap((cell, i) => (test(cell, i) ? [i] : []));

/** Whether a heading for the value stands above a number, or beside a heading for the members. */
function isKnownHeader({ cells }: Row, next: Row | undefined, afterNext: Row | undefined): boolean {
  const bids = cells.some((cell) => BIDDER_HEADING.test(cell) || GOODS_HEADING.test(cell) || MEMBERS_HEADING.test(cell));
  const headings = indicesOf(cells, (cell) => VALUE_HEADING.test(cell) || (bids && BID_HEADING.test(cell)));
  if (cells.length < 2 || headings.length === 0) return false;
  // "Value team,5" is data, but "value,1,2,3" names its agents by number.
  if (looksLikeValue(cells.at(-1)!) && !(cells.length > 2 && cells[headings[0]].length > 1)) return false;
  if (next === undefined) return true;
  if (headings.some((i) => looksLikeValue(next.cells[i] ?? ""))) return true;
  if (headings.at(-1) === cells.length - 1 && endsInValue(next)) return true;
  if (next.cells.some((cell) => VALUE_HEADING.test(cell) || MEMBERS_HEADING.test(cell))) return false;
  // A first row with a bad value must be reported, and not become the header.
  return cells.some((cell) => MEMBERS_HEADING.test(cell)) || headings.some((i) => i > 0 && looksLikeValue(afterNext?.cells[i] ?? ""));
}

/** pandas heads columns that have no names 0, 1, 2, after an empty cell if it writes its index. */
function isPandasHeader({ cells }: Row, below: Row[]): boolean {
  const indexed = cells[0] === "";
  if (cells.length < 2 || below.length === 0 || !cells.slice(Number(indexed)).every((cell, i) => cell === `${i}`)) return false;
  return below.every((row, i) => (indexed ? row.cells[0] === `${i}` : !looksLikeValue(row.cells[0]) && !row.cells[0].split(/\W/).includes("0")));
}

function sheetWith(delimiter: string, lines: readonly string[]): Sheet {
  const rows = sampleRows(lines, delimiter);
  const top = rows.slice(0, MAX_TITLE_ROWS);
  // Where no cell is a number, the header still shows which cells to report.
  const numberless = delimiter !== " " && !top.some(({ cells }) => cells.some(looksLikeValue));
  const known = top.findIndex((row, i) => isKnownHeader(row, numberless ? undefined : rows[i + 1], rows[i + 2]));
  let start = known + 1;
  if (known < 0 && rows.length > 0 && isPandasHeader(rows[0], top.slice(1))) start = 1;
  else if (known < 0) {
    const firstValue = top.findIndex(endsInValue);
    start = firstValue >= 0 ? firstValue : Math.max(0, top.findIndex(({ cells }) => cells.length > 1 && looksLikeValue(cells[0])));
  }
  const header = rows[start - 1]?.cells.length > 1 && (known >= 0 || delimiter !== " ") ? rows[start - 1] : undefined;
  return { delimiter, titles: rows.slice(0, header ? start - 1 : start), header, certain: known >= 0, rows: rows.slice(start) };
}

/** How well a delimiter explains the file. "A;B,5" and "A;21,95" differ only in where the numbers fall. */
function fit({ delimiter, certain, rows }: Sheet): number {
  const withValue = rows.reduce((sum, row) => sum + (endsInValue(row) ? 1 : row.cells.length > 1 && row.cells.some(looksLikeValue) ? 0.5 : 0), 0);
  // Spaces also part the words of a title, and the members of a coalition.
  return delimiter === " " ? withValue / 4 + Number(certain) / 8 : withValue + (certain ? JUDGED_LINES : 0);
}

export function findSheet(lines: readonly string[]): Sheet {
  const judged = lines.slice(0, JUDGED_LINES);
  const fits = delimitersOf(judged).map((delimiter) => ({ delimiter, fit: fit(sheetWith(delimiter, judged)) }));
  return sheetWith(fits.reduce((best, next) => (next.fit > best.fit ? next : best), { delimiter: ",", fit: 0 }).delimiter, lines);
}

/** Whether the numbers in the first of two columns may count the values of a vector: they have no heading, as R and pandas write them, or the first value is the empty coalition's 0. */
export function countsValues({ header, rows }: Sheet): boolean {
  const [number, value, ...more] = rows[0]?.cells ?? [];
  return /^[01]$/.test(number) && more.length === 0 && (header?.cells[0] === "" || Number(value) === 0 || (number === "0" && !header));
}

/** A stray cell does not disqualify a column, so that it is reported on its own line. */
const mostly = (rows: Row[], test: (cells: string[]) => boolean): boolean => rows.filter(({ cells }) => test(cells)).length >= 0.6 * rows.length;
const holdsFlags = (rows: Row[], column: number): boolean => mostly(rows, (cells) => flagOf(cells[column]) !== undefined);

/** Where no heading tells, the columns that could hold the values. Members without a heading may be numbers too, and come first. */
function numberColumns(headings: string[], rows: Row[]): number[] {
  if (headings.length === 2) return [rows.length === 0 || endsInValue(rows[0]) ? 1 : 0];
  const isFree = (heading: string): boolean => ![ASIDE_HEADING, MEMBERS_HEADING, MEMBER_HEADING].some((kind) => kind.test(heading));
  const numeric = indicesOf(headings, (heading, i) => isFree(heading) && mostly(rows, (cells) => looksLikeValue(cells[i] ?? "")));
  const varied = numeric.filter((i) => !holdsFlags(rows, i));
  const later = headings.some((heading) => MEMBERS_HEADING.test(heading)) ? [] : varied.filter((i) => i > 0);
  return [later, varied, numeric.slice(-1)].find((indices) => indices.length > 0) ?? [headings.length - 1];
}

function valueColumn({ cells, line }: Row, rows: Row[]): number {
  const headed = indicesOf(cells, (cell) => VALUE_HEADING.test(cell));
  const exact = headed.filter((i) => /^value$/i.test(cells[i]));
  // An agent may be named V.
  const worded = headed.filter((i) => cells[i].length > 1);
  const bids = indicesOf(cells, (cell, i) => i > 0 && BID_HEADING.test(cell) && mostly(rows, (row) => looksLikeValue(row[i] ?? "")));
  const candidates = [exact, worded, headed.slice(-1), bids].find((indices) => indices.length > 0) ?? numberColumns(cells, rows);
  if (candidates.length === 1) return candidates[0];
  const [a, b] = candidates.map((i) => quote(cells[i]));
  throw new InputError(`line ${line}: both ${a} and ${b} could hold the values. Head just one column "value".`);
}

function columnsWithoutHeader(rows: Row[]): Columns {
  const width = rows[0]?.cells.length;
  const isFlags = ({ cells }: Row): boolean => cells.length === width && cells.slice(0, -1).every((cell) => cell === "0" || cell === "1");
  if (width > 2 && rows.every(isFlags)) return { kind: "flags", value: width - 1, agents: [...Array(width - 1).keys()] };
  return width === 2 && !endsInValue(rows[0]) && looksLikeValue(rows[0].cells[0]) ? { kind: "names", value: 0, members: [1] } : { kind: "ragged" };
}

/** Whether a column holds lists of names, as opposed to a label for each row. */
export function holdsLists(rows: Row[], column: number): boolean {
  const cells = new Set(rows.map((row) => row.cells[column] ?? ""));
  const isList = (words: string[]): boolean => words.length > 1 && words.every((word) => cells.has(word));
  return [...cells].some((cell) => /\S[,;|+]\s*\S/.test(cell) || isList(cell.split(" ")));
}

/** The columns of 0 and 1 among these, if the sheet is of that kind. A first column may label the rows. */
function flagColumns(headings: string[], others: number[], rows: Row[]): number[] | undefined {
  const labelled = others[0] === 0 && !holdsFlags(rows, 0) && new Set(rows.map(({ cells }) => cells[0])).size === rows.length;
  const isLabel = (i: number): boolean => MEMBERS_HEADING.test(headings[i]) || (labelled && i === 0);
  const agents = others.filter((i) => !isLabel(i));
  if (agents.length < 2 || !agents.every((i) => holdsFlags(rows, i))) return undefined;
  const cells = rows.flatMap((row) => agents.map((i) => row.cells[i] ?? ""));
  // Under "Member 1" and "Member 2", the cells 1 and 2 are names.
  if (agents.every((i) => MEMBER_HEADING.test(headings[i])) && !cells.includes("0") && cells.some((cell) => flagOf(cell) === undefined)) return undefined;
  const filled = rows.filter((row) => agents.some((i) => flagOf(row.cells[i])));
  return filled.length >= rows.length / 2 && !others.some((i) => isLabel(i) && holdsLists(rows, i)) ? agents : undefined;
}

function refuseMatrix({ cells, line }: Row, rows: Row[]): void {
  if (cells.length < 3 || rows.length < 2 || !rows.every((row, i) => row.cells[0] === cells[i + 1]) || VALUE_HEADING.test(cells.at(-1)!)) return;
  throw new InputError(`line ${line}: this is a matrix of pairs. Use ${option("format", "matrix")}.`);
}

/** `winnerColumn` is the one that `onePer` names. */
export function findColumns({ header, rows }: Sheet, winnerColumn?: number): Columns {
  if (!header) return columnsWithoutHeader(rows);
  refuseMatrix(header, rows);
  const { line } = header;
  // Whose bid a row is has no part in its members or its value, like a note.
  const isWinner = (heading: string, i: number): boolean => i === winnerColumn || (BIDDER_HEADING.test(heading) && header.cells.filter((cell) => !ASIDE_HEADING.test(cell)).length > 2);
  const cells = header.cells.map((heading, i) => (isWinner(heading, i) ? "note" : heading));
  const value = valueColumn({ ...header, cells }, rows);
  if (cells.length === 2) return value === 1 ? { kind: "ragged" } : { kind: "names", value, members: [1] };

  const others = indicesOf(cells, (cell, i) => i !== value && !ASIDE_HEADING.test(cell));
  const agents = flagColumns(cells, others, rows);
  if (agents) return { kind: "flags", value, agents };
  const oneEach = others.filter((i) => MEMBER_HEADING.test(cells[i]));
  if (oneEach.length > 1) return { kind: "names", value, members: oneEach };
  const named = others.filter((i) => MEMBERS_HEADING.test(cells[i]));
  const listing = named.filter((i) => /^(member|agent|player)|members$/i.test(cells[i]));
  const byName = others.length === 0 ? indicesOf(cells, (cell) => /^name$/i.test(cell)) : [];
  const [goods, masks] = [GOODS_HEADING, MASK_HEADING].map((kind) => others.filter((i) => kind.test(cells[i])));
  const members = [listing, named, others, byName, goods, masks].find((indices) => indices.length === 1);
  if (!members) {
    throw new InputError(`line ${line}: cannot tell which column holds the members. Head it "coalition", or give each agent a column of 0 and 1.`);
  }
  // A heading that is merged across columns is saved in the first of them.
  for (let next = members[0] + 1; cells[next] === ""; next++) members.push(next);
  return { kind: "names", value, members };
}

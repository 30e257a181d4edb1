// Sheets that people often have and that hold no game, such as class lists and tables of votes. Each is refused by name.
import { InputError } from "../../errors.js";
import { bareCell } from "../collect/members/cells.js";
import { option } from "../messages.js";
import { looksLikeValue } from "../numbers/notation.js";
import { BIDDER_HEADING, type Columns, countsValues, findColumns, MASK_HEADING, MEMBER_HEADING, MEMBERS_HEADING, PERSON_HEADING, type Sheet } from "../readers/csv/columns.js";
import { areTwins } from "../readers/edges/columns.js";
import type { NumberText } from "../text/number-text.js";
import { delimitersOf, MAX_TITLE_ROWS, type Row, sampleRows } from "../text/rows.js";

const VOTES_HEADING = /(^|[^a-z])(votes?|voting|seats|electors|delegates|mandates|shares|shareholders?|voters?)($|[^a-z])/i;
/** These say beyond doubt that a column lists coalitions. A team or a group may be one thing with a name. */
const COALITION_HEADING = /coalition|subset|bundle/i;
const PLURAL_HEADING = /(member|agent|player|item|good|lot)s$/i;
/** The ways in which a cell may list members, where nothing says that it does. */
const SPLITS = [/\s*(?:[,、，\n]|\s(?:&|and)\s)\s*/i, /[\s,]+/, /\s*[-–_/]\s*/];

/** What each kind of sheet looks like, and what can be done with it. These complete "this looks like ...". */
const LOOKALIKES = {
  people:
    "a list of people or things, one in each row, with no values for pairs or groups of them. To split people into teams, " +
    'give a score for each pair, in rows like "Ann,Bob,5" under the header "source,target,weight", and limit the size of a team',
  votes:
    'voters and their weights. To measure their power, list every coalition under the header "coalition,value", ' +
    "with 1 if it has enough votes and 0 if not",
  words: "a table of pairs, with words in place of scores. Replace each word with a number: above 0 to join a pair, and below 0 to part it",
};
type Lookalike = keyof typeof LOOKALIKES;

const IF_COALITIONS = `If each row is a coalition, use ${option("format", "csv")}.`;
const IF_EDGES = `If each row is an edge, use ${option("format", "edges")}.`;

function refusal(kind: Lookalike, ...otherwise: string[]): InputError {
  return new InputError([`this looks like ${LOOKALIKES[kind]}.`, ...otherwise].join(" "));
}

const kindUnder = (headings: readonly string[]): Lookalike => (headings.some((heading) => VOTES_HEADING.test(heading)) ? "votes" : "people");

/** Whether some cell is made of nothing but other cells, as "Ann Bob" is of "Ann" and "Bob". */
function nests(lists: string[][]): boolean {
  const alone = new Set(lists.flatMap((list) => (list.length === 1 ? list : [])));
  return lists.some((list) => list.length > 1 && list.every((word) => alone.has(word)));
}

/** Whether words recur as members do. People share first names and last names too, but those keep their places. Under a heading for `people`, more must move. */
function mingles(lists: string[][], people: boolean): boolean {
  const groups = lists.filter((list) => list.length > 1);
  const alone = lists.filter((list) => list.length === 1).flat();
  const leading = new Set(groups.flatMap((list) => list.slice(0, -1)));
  const trailing = new Set(groups.flatMap((list) => list.slice(1)));
  const rows = new Map<string, number>();
  for (const word of lists.flat()) rows.set(word, (rows.get(word) ?? 0) + 1);
  const moving = new Set([...alone.filter((word) => leading.has(word) || trailing.has(word)), ...[...leading].filter((word) => trailing.has(word) && rows.get(word)! > 1)]);
  const mostRecur = [...rows.values()].filter((count) => count > 1).length > rows.size / 2;
  return people ? mostRecur && moving.size > rows.size / 3 : moving.size > rows.size / (mostRecur ? 5 : 3);
}

/** Bits, all masks, or the row numbers of all values. */
function areCodes(cells: string[]): boolean {
  if (cells.some((cell) => cell.length > 1) && cells.every((cell) => /^(0b)?([01 ,.]|true|false)+$/i.test(cell))) return true;
  const numbers = new Set(cells.map(Number).filter(Boolean));
  return numbers.size > 2 && Number.isInteger(Math.log2(numbers.size + 1)) && [...numbers].every((number) => Number.isInteger(number) && number <= numbers.size);
}

/** Whether cells list members, as opposed to naming one person or thing each. */
function listMembers(written: string[], { people = false, sparse = false } = {}): boolean {
  if (written.some((cell) => /^[{[(].*[}\])]$|[\p{L}\p{N}] ?[+|;] ?[\p{L}\p{N}]/u.test(cell) && !cell.includes("@"))) return true;
  const cells = [...new Set(written.map((cell) => bareCell(cell).toLowerCase()))].filter((cell) => cell !== "");
  const readings = SPLITS.map((split) => cells.map((cell) => cell.split(split)));
  // One-letter names may be run together, but numbers that count people reach 10 and 11.
  const counting = cells.some((cell) => /^\d+$/.test(cell) && (cell === "10" || new Set(cell).size < cell.length));
  if (readings.some(nests) || (!counting && nests(cells.map((cell) => [...cell])))) return true;
  const recurs = (lists: string[][]): boolean => new Set(lists.flat()).size < lists.flat().length;
  // Words such as 7, B or P2 are no parts of names, but rows of one length may be a table of ids and marks.
  const labels = new Set(readings[1].map((list) => list.length)).size > 1 && readings[1].flat().every((word) => /^\p{L}?\d*$/u.test(word));
  return (!people && areCodes(cells)) || readings.some((lists) => mingles(lists, people) || ((labels || (sparse && !people)) && recurs(lists)));
}

/** The row that heads a column of people or of votes. A title has no rows of cells below it. */
function rosterHeader(rows: Row[]): Row | undefined {
  const heads = ({ cells }: Row): boolean => cells.length > 1 && cells.some((cell) => PERSON_HEADING.test(cell) || VOTES_HEADING.test(cell));
  return rows.slice(0, MAX_TITLE_ROWS).find((row, i) => heads(row) && rows[i + 1]?.width > 1 && Math.abs(rows[i + 1].width - row.width) < row.width - 1);
}

/** Whether a sheet pairs names, in its first two columns or along its edges, and has words where their scores would be. */
function pairsWithWords([{ cells: headings }, ...rows]: Row[]): boolean {
  if (headings.length < 3 || rows.length === 0) return false;
  const square = rows.every(({ cells }) => headings.indexOf(cells[0]) > 0);
  const paired = headings.length === 3 && areTwins(headings[0], headings[1]) && !areTwins(headings[1], headings[2]);
  const isWord = (cell: string): boolean => /^\p{L}/u.test(cell) && !looksLikeValue(cell);
  return (square || paired) && rows.every(({ cells }) => cells.slice(square ? 1 : 2).some(isWord));
}

const tablesIn = (lines: readonly string[]): Row[][] => delimitersOf(lines).flatMap((delimiter) => (delimiter === " " ? [] : [sampleRows(lines, delimiter)]));

function refuseWords(tables: Row[][]): void {
  if (tables.some((rows) => rows.length > 1 && pairsWithWords(rows))) throw refusal("words");
}

function columnsOf(sheet: Sheet): Columns | undefined {
  try {
    return sheet.rows.some(({ cells }) => cells.length > 1 && cells.some(looksLikeValue)) ? findColumns(sheet) : undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Whether a sheet whose members are in `columns` shows that it lists coalitions. `sparse` lists may leave agents out, and so overlap less. */
function showsCoalitions(sheet: Sheet, columns: Columns, whole: boolean, sparse: boolean): boolean {
  const { header, rows, certain } = sheet;
  const all = header?.cells ?? [];
  // People have scores too.
  const valued = certain && !all.some((heading) => /score/i.test(heading));
  const partOf = (cells: string[]): string[] => (columns.kind === "ragged" ? cells.slice(0, -1) : (columns.kind === "flags" ? columns.agents : columns.members).map((i) => cells[i] ?? ""));
  const headings = header ? partOf(all) : [];
  if (valued && headings.some((heading) => PLURAL_HEADING.test(heading))) return true;
  if (certain && headings.length > 1 && headings.every((heading) => MEMBER_HEADING.test(heading))) return true;

  // Beside a column of people, lists are their answers. A plain "name" may be a coalition's.
  const isLabel = (heading: string): boolean => /^name$/i.test(heading) && (valued || headings.some((other) => MEMBERS_HEADING.test(other)));
  if (all.some((heading) => PERSON_HEADING.test(heading) && !headings.includes(heading) && !isLabel(heading))) return false;
  if (columns.kind === "flags" || countsValues(sheet)) return true;
  const cells = rows.map((row) => partOf(row.cells).filter(Boolean).join());
  const people = headings.some((heading) => PERSON_HEADING.test(heading) || /^id$/i.test(heading)) || (all.some((heading) => PERSON_HEADING.test(heading)) && cells.every(looksLikeValue));
  // A long list may start with a row for each agent alone.
  return (!whole && !people) || listMembers(cells, { people, sparse });
}

/** Refuses a sheet that is no list of coalitions by its headings or by its cells. */
export function requireCoalitions(sheet: Sheet, lines: readonly string[], whole: boolean, sparse: boolean): void {
  const headings = sheet.header?.cells ?? [];
  if (headings.some((heading) => [BIDDER_HEADING, MASK_HEADING, COALITION_HEADING].some((kind) => kind.test(heading)))) return;
  const columns = columnsOf(sheet);
  // The reader tells what is wrong with a sheet whose headings are those of a list.
  if (!columns && sheet.certain && headings.some((heading) => PLURAL_HEADING.test(heading))) return;
  if (!columns || sheet.delimiter === " ") refuseRoster(lines);
  else if (!sheet.certain) refuseWords(tablesIn(lines));
  if (!columns || showsCoalitions(sheet, columns, whole, sparse)) return;
  throw refusal(kindUnder(headings), IF_COALITIONS, ...(sheet.rows.every(({ cells }) => cells.length === 3) ? [IF_EDGES] : []));
}

/** Refuses a sheet whose layout fits no format, if it shows what it is. */
export function refuseRoster(lines: readonly string[]): void {
  const tables = tablesIn(lines);
  refuseWords(tables);
  const header = tables.map(rosterHeader).find(Boolean);
  if (header) throw refusal(kindUnder(header.cells), ...(header.cells.length <= 3 ? [IF_EDGES] : []));
  const names = lines.map((line) => line.trim()).filter((line) => line !== "");
  const onlyNames = names.length > 2 && names.every((name) => /^"?\p{Lu}[\p{L}\p{M} .'’-]*("|, [^"]+")?$/u.test(name));
  if (onlyNames && !listMembers(names)) throw refusal("people", IF_EDGES);
}

/** Refuses a few numbers that are one for each voter or person. As a game, the first would be the empty coalition's, and not 0. */
export function refuseWeights({ rows, heading }: NumberText): void {
  const numbers = rows.flat().map(Number);
  const falling = numbers.length > 3 && numbers[0] > numbers.at(-1)! && numbers.every((number, i) => Number.isInteger(number) && number > 0 && !(number > numbers[i - 1]));
  const named = rows.length === 1 && numbers.length > 2 && heading.split(/[\t,;]/).length === numbers.length && Number.isInteger(Math.log2(numbers.length));
  const marks = /^"?(mark|grade|age|rating)s?"?$/i.test(heading);
  if (numbers[0] === 0 || !(falling || named || marks || /^"?(vote|seat|share|weight)s?"?$/i.test(heading))) return;
  throw refusal(marks ? "people" : "votes", `If these are the values of all coalitions, use ${option("format", "vector")}.`);
}

/** For a sheet in which no columns can be told apart: the note to add to its error, if its first column names a different person or thing in each row. */
export function doubtAboutRows(sheet: Sheet): string | undefined {
  const { header, rows, certain } = sheet;
  const keyed = header && !certain && !columnsOf(sheet) && new Set(rows.map(({ cells }) => cells.slice(0, 2).join())).size === rows.length;
  return keyed ? `this looks like ${LOOKALIKES.people}.${header.cells.length === 3 ? ` ${IF_EDGES}` : ""}` : undefined;
}

// The csv format: a coalition and its value in each row.
import { InputError, quote } from "../../../errors.js";
import { nameAgents } from "../../../game/agents.js";
import type { Game } from "../../../game/game.js";
import type { ListedGame } from "../../../game/listed.js";
import { ListCollector, memoryLimit, requireListFits, Roster, tidyName, warnOfRepeats } from "../../collect/list.js";
import { bareCell, Cells } from "../../collect/members/cells.js";
import { warnOfEmptyValue } from "../../collect/members/codes.js";
import { type Listing, listOfCells } from "../../collect/members/index.js";
import { warnOfOddNames } from "../../collect/members/names.js";
import { batched, readTable } from "../../collect/table.js";
import { noteValueColumn, warnOfCommentedNames, warnOfSum, warnOfTitleRows } from "../../collect/warnings.js";
import { option, placed } from "../../messages.js";
import { decimalMarkOf, looksLikeValue, requireNumber } from "../../numbers/notation.js";
import type { Reading } from "../../reading.js";
import { sampleLines } from "../../text/encoding.js";
import { exactSplitter } from "../../text/exact-names.js";
import { readRows, type Row, TOTAL } from "../../text/rows.js";
import { type Columns, countsValues, findColumns, findSheet, flagOf, MASK_HEADING, type Sheet } from "./columns.js";
import { findWinnerColumn, warnOfOtherColumns, WinnerColumn } from "./winners.js";

/** Under such a heading, the numbers 1, 2, 3 are agents, and not masks or rows. */
const AGENT_HEADING = /^(agent|player|member|person|name|item|good)s?$/i;

type EachEntry = (take: (row: Row, value: number) => void) => Promise<void>;

const labelOf = ({ cells }: Row): string => cells.find((cell) => cell !== "")!;

/** A row without a note that stands to the right of the table, past an empty cell. */
function withoutMargin(row: Row, header: Row): Row {
  const width = header.cells.length;
  const noted = row.cells[width] === "" && !looksLikeValue(row.cells.at(-1)!);
  return noted ? { ...row, cells: row.cells.slice(0, width) } : row;
}

/** Calls `take` for each row of data. */
async function eachEntry(
  reading: Reading,
  sheet: Sheet,
  columns: Columns,
  take: (row: Row, value: number) => void,
): Promise<void> {
  const { header, delimiter, rows } = sheet;
  const valueCell = ({ cells }: Row): string => (columns.kind === "ragged" ? cells.at(-1) : cells[columns.value]) ?? "";
  // Where semicolons delimit, 1.234 is as likely a thousand as it is one.
  const mark = decimalMarkOf(rows.map(valueCell), delimiter === ";" ? "unknown" : "unsure");
  const firstLine = (header ?? sheet.titles.at(-1))?.line ?? 0;
  const headings = header?.cells.join();
  let footer: Row | undefined;
  let totalIsAgent = false;
  const entry = (given: Row): void => {
    const row = header ? withoutMargin(given, header) : given;
    if (row.cells.length === 1 && columns.kind === "ragged") {
      throw new InputError(`expected a coalition and its value, but found only ${quote(row.cells[0])}.`);
    }
    if (header && columns.kind !== "ragged" && row.cells.length > header.cells.length) {
      throw new InputError(`the row has more cells than the header's ${header.cells.length}. Put quotes round a cell that holds ${quote(delimiter)}.`);
    }
    take(row, requireNumber(valueCell(row), mark));
  };
  await readRows(reading, delimiter, (row) => {
    // Files that were joined end to end repeat their header.
    if (row.line <= firstLine || (row.cells[0] === header?.cells[0] && row.cells.join() === headings)) return;
    if (footer) entry(footer);
    footer = TOTAL.test(labelOf(row)) && !totalIsAgent ? row : undefined;
    if (footer) return;
    totalIsAgent ||= row.cells.some((cell) => cell.length > 2 && /\b(totals?|sum)\b/i.test(cell));
    entry(row);
  });
  if (footer) warnOfSum(footer.line, labelOf(footer), reading);
}

/** The empty coalition is ignored, but a value with nothing at all for its members is more likely a slip. */
function takeEmpty(written: boolean, value: number, line: number, reading: Reading): void {
  if (value !== 0 && !written) throw new InputError(`the value ${value} has no coalition.`);
  warnOfEmptyValue(value, line, reading);
}

async function readFlags(reading: Reading, sheet: Sheet, columns: Columns & { kind: "flags" }, each: EachEntry): Promise<Listing> {
  const { header } = sheet;
  let names = nameAgents(columns.agents.length);
  try {
    if (header) names = nameAgents(columns.agents.map((i) => tidyName(header.cells[i])));
  } catch (error) {
    throw placed(`line ${header?.line}`, error);
  }
  const list = new ListCollector(reading, (agent) => quote(names[agent]));
  const lines: number[] = [];
  await each((row, value) => {
    columns.agents.forEach((column, agent) => {
      const flag = flagOf(row.cells[column]);
      if (flag === undefined) throw new InputError(`expected 0 or 1 for ${quote(names[agent])}, but found ${quote(row.cells[column])}.`);
      if (flag) list.member(agent);
    });
    if (list.size === 0) return takeEmpty(columns.agents.every((i) => row.cells[i]) || row.cells.some((cell) => cell !== "" && bareCell(cell) === ""), value, row.line, reading);
    list.end(value);
    lines.push(row.line);
  });
  return { game: list.build(names), lines, named: true };
}

/** The members of a row whose delimiter also separates them. An unquoted 21,95 must not pass for a member and a value. */
function raggedMembers(cells: string[], delimiter: string): string {
  if (cells.length === 2) return cells[0];
  const members = cells.slice(0, -1).filter((cell) => cell !== "");
  const last = members.at(-1) ?? "";
  const namedByNumber = members.every((cell) => /^\d+$/.test(cell));
  if (delimiter !== " " && members.length > 1 && looksLikeValue(last) && /\d/.test(last) && !namedByNumber) {
    throw new InputError(
      `${quote(last)} could be a member, or part of the value ${quote(last + delimiter + cells.at(-1))}. ` +
        "Put quotes round the value or round the members, or write the value with a decimal point.",
    );
  }
  return members.join(delimiter === " " ? " " : delimiter === "," ? "," : "|");
}

interface MemberCells {
  cells: Cells;
  /** Whether every row is two cells and a value. */
  pairs: boolean;
  /** Whether the cells count the rows, from 0 or from 1. */
  counting: boolean;
}

async function readCells(reading: Reading, { delimiter }: Sheet, columns: Exclude<Columns, { kind: "flags" }>, each: EachEntry): Promise<MemberCells> {
  const cells = new Cells();
  const maxBytes = memoryLimit(reading);
  let [pairs, counting, first] = [true, true, 0];
  await each((row, value) => {
    pairs &&= row.cells.length === 3 && row.cells[0] !== "" && row.cells[1] !== "" && (columns.kind === "ragged" || columns.members.length === 2);
    const given = columns.kind === "ragged" ? raggedMembers(row.cells, delimiter) : columns.members.flatMap((i) => row.cells[i] || []).join("|");
    if (cells.count === 0 && given === "1") first = 1;
    counting &&= given === `${first + cells.count}`;
    const cell = bareCell(given);
    if (cell === "") takeEmpty(given !== "", value, row.line, reading);
    else cells.add(cell, value, row.line);
    requireListFits(cells.bytes, maxBytes);
  });
  cells.pack();
  return { cells, pairs, counting };
}

/** R and pandas save a vector with a row number before each value. Its count is that of a complete game. */
async function readNumberedVector(cells: Cells, heading: string | undefined, reading: Reading): Promise<Game> {
  const game = await readTable(reading, { flexible: true, count: cells.count, pass: batched((add) => cells.each(reading, (_, value) => add(value))) });
  if (heading !== "" && !reading.options.order) reading.warn("the first column only counts the rows, so these are read as the values of all coalitions, by mask.");
  return game;
}

/** Reads names that a writer of ours spelled, which need no guessing. */
async function readExactNames(reading: Reading, namesIn: (row: Row) => string[], each: EachEntry): Promise<Listing> {
  const roster = new Roster((name) => name);
  const list = new ListCollector(reading, (agent) => quote(roster.names[agent]));
  const lines: number[] = [];
  await each((row, value) => {
    for (const name of namesIn(row)) list.member(roster.indexOf(name));
    if (list.size === 0) return takeEmpty(false, value, row.line, reading);
    list.end(value);
    lines.push(row.line);
  });
  return { game: list.build(roster.names), lines, named: true };
}

async function readNames(reading: Reading, sheet: Sheet, columns: Exclude<Columns, { kind: "flags" }>, each: EachEntry): Promise<Listing | Game> {
  const cellOf = ({ cells }: Row): string => (columns.kind === "ragged" ? cells.slice(0, -1) : columns.members.flatMap((i) => cells[i] || [])).join();
  const split = exactSplitter(sheet.header?.cells ?? [], sheet.rows.map(cellOf));
  if (split) return readExactNames(reading, (row) => split(cellOf(row)).filter((name) => name !== ""), each);

  const { cells, pairs, counting } = await readCells(reading, sheet, columns, each);
  const { format, unassigned, onePer, order } = reading.options;
  const heading = sheet.header?.cells[columns.kind === "ragged" ? 0 : columns.members[0]];
  const masks = MASK_HEADING.test(heading ?? "") ? "stated" : AGENT_HEADING.test(heading ?? "") || unassigned || onePer !== undefined ? "no" : "possible";
  const complete = cells.count > 2 && [cells.count, cells.count + 1].some((count) => Number.isInteger(Math.log2(count)));
  // 1, 2, 3, 4 are four agents. 1, 2, 3 could be all masks, but not in a file that is said to list coalitions.
  const agents = counting && masks === "possible" && !countsValues(sheet) && (format === "csv" || Number.isInteger(Math.log2(cells.count)));
  if (counting && (order ? !unassigned && onePer === undefined : complete && masks === "possible" && !agents)) return readNumberedVector(cells, heading, reading);

  const listing = await listOfCells(cells, reading, agents ? "no" : masks);
  const { game, lines, named } = listing;
  if (pairs && cells.count > 1 && game.members.length === 2 * cells.count) {
    reading.warn(`every row is a pair, so only pairs can form. If these are the edges of a graph, use ${option("format", "edges")}.`);
  } else if (named && (onePer === undefined || game.members.length > game.values.length)) warnOfOddNames(game, !cells.matches(/[|;,+]/) && cells.matches(/[ _-]/), reading, lines);
  warnOfCommentedNames(game.names, reading);
  return listing;
}

/** A row that was passed over as a title or a header may have been meant as data. */
function warnOfHeader({ titles, header, certain }: Sheet, columns: Columns, game: ListedGame, reading: Reading): void {
  const passed = header && !certain && columns.kind !== "flags" ? [...titles, header] : titles;
  const known = new Set(game.names);
  const namesAgents = (cell: string): boolean => known.has(cell) || bareCell(cell).split(/ ?[|;,+ ] ?/).every((name) => known.has(name));
  const doubtful = passed.find((row) => namesAgents(row.cells[0]) || (row === header && row.cells[0] !== "" && /^-?\d/.test(row.cells.at(-1)!)));
  if (doubtful) reading.warn(`line ${doubtful.line} starts with ${quote(doubtful.cells[0])} and could be data, but is taken for a title or header.`);
  warnOfTitleRows(titles.filter((row) => row !== doubtful), reading);
  if (!certain && columns.kind === "flags" && game.values.every((value) => value === 0 || value === 1)) {
    const column = header ? `line ${header.line}: the column ${quote(header.cells[columns.value])}` : "the last column";
    reading.warn(`${column} could be an agent's, but is read as the values. Head the values "value".`);
  }
}

export async function read(reading: Reading): Promise<Game> {
  const sheet = findSheet(sampleLines(reading.content));
  const winnerColumn = findWinnerColumn(sheet, reading);
  const columns = findColumns(sheet, winnerColumn);
  const bidders = winnerColumn === undefined ? undefined : new WinnerColumn(winnerColumn, reading);
  const each: EachEntry = (take) =>
    eachEntry(reading, sheet, columns, (row, value) => {
      bidders?.take(row);
      take(row, value);
    });
  const found = await (columns.kind === "flags" ? readFlags(reading, sheet, columns, each) : readNames(reading, sheet, columns, each));
  warnOfOtherColumns(sheet, columns, winnerColumn, reading);
  noteValueColumn(sheet.header?.cells.at(columns.kind === "ragged" ? -1 : columns.value) ?? "", reading);
  if ("kind" in found) {
    warnOfTitleRows(sheet.titles, reading);
    return found;
  }

  const { game, lines } = found;
  if (reading.options.order) throw new InputError(`${option("order")} applies to values without their coalitions, but this file lists its coalitions.`);
  if (game.values.length === 0) throw new InputError('found no coalitions. Expected rows like "Ann + Bob,12.5".');
  if (bidders) game.winners = bidders.winners(lines, game.values.length);
  warnOfHeader(sheet, columns, game, reading);
  await warnOfRepeats(game, reading, (entry) => `line ${lines[entry]}`);
  return game;
}

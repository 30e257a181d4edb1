// The csv format: a coalition and its value in each row.
import { InputError, quote } from "../../../errors.js";
import { nameAgents } from "../../../game/agents.js";
import type { Game } from "../../../game/game.js";
import type { ListedGame } from "../../../game/listed.js";
import { warnOfCosts } from "../../collect/warnings.js";
import { ListCollector, memoryLimit, requireListFits, requireName, Roster, tidyName, warnOfRepeats } from "../../collect/list.js";
import { decimalMarkOf, looksLikeValue, requireNumber } from "../../numbers/notation.js";
import { option, placed } from "../../messages.js";
import type { Reading } from "../../reading.js";
import { readRows, type Row, TOTAL } from "../../text/rows.js";
import { sampleLines } from "../../text/encoding.js";
import { type Columns, findColumns, findSheet, flagOf, type Sheet } from "./columns.js";
import { bareCell, Cells, findSplitter, HOW_TO_SEPARATE } from "./members.js";
import { settleNames, warnOfOddNames } from "./names.js";

const EMPTY = /^(\{ ?\}|\[ ?\]|\( ?\)|∅)$/;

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
  if (footer) reading.warn(`line ${footer.line}: the last row, ${quote(labelOf(footer))}, is taken for a sum and left out.`);
}

/** The empty coalition is ignored, but a value with no members at all is more likely a slip. */
function requireEmptyOnPurpose({ cells }: Row, value: number): void {
  if (value !== 0 && !cells.some((cell) => EMPTY.test(cell))) throw new InputError(`the value ${value} has no coalition.`);
}

interface Listing {
  game: ListedGame;
  lineOf(entry: number): number;
}

async function readFlags(reading: Reading, sheet: Sheet, columns: Columns & { kind: "flags" }): Promise<Listing> {
  const { header } = sheet;
  let names = nameAgents(columns.agents.length);
  try {
    if (header) names = nameAgents(columns.agents.map((i) => tidyName(header.cells[i])));
  } catch (error) {
    throw placed(`line ${header?.line}`, error);
  }
  const list = new ListCollector(reading, (agent) => quote(names[agent]));
  const lines: number[] = [];
  await eachEntry(reading, sheet, columns, (row, value) => {
    columns.agents.forEach((column, agent) => {
      const flag = flagOf(row.cells[column]);
      if (flag === undefined) throw new InputError(`expected 0 or 1 for ${quote(names[agent])}, but found ${quote(row.cells[column])}.`);
      if (flag) list.member(agent);
    });
    if (list.size === 0) return requireEmptyOnPurpose(row, value);
    list.end(value);
    lines.push(row.line);
  });
  return { game: list.build(names), lineOf: (entry) => lines[entry] };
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

async function readNames(reading: Reading, sheet: Sheet, columns: Exclude<Columns, { kind: "flags" }>): Promise<Listing> {
  const cells = new Cells();
  const maxBytes = memoryLimit(reading);
  let pairs = true;
  await eachEntry(reading, sheet, columns, (row, value) => {
    pairs &&= row.cells.length === 3 && row.cells[0] !== "" && row.cells[1] !== "";
    const given =
      columns.kind === "ragged" ? raggedMembers(row.cells, sheet.delimiter) : columns.members.flatMap((i) => row.cells[i] || []).join("|");
    const cell = bareCell(given);
    if (cell === "") requireEmptyOnPurpose(row, value);
    else cells.add(cell, value, row.line);
    requireListFits(cells.bytes, maxBytes);
  });
  cells.pack();

  const split = await findSplitter(cells, reading);
  const roster = new Roster();
  const list = new ListCollector(reading, (agent) => quote(roster.names[agent]));
  await cells.each(reading, (cell, value, line) => {
    try {
      if (cell.startsWith("{") || cell.endsWith("}")) throw new InputError(`the braces of ${quote(cell)} do not match.`);
      const known = roster.names.length;
      for (const name of split(cell)) if (name !== "") list.member(roster.indexOf(name));
      for (let agent = known; agent < roster.names.length; agent++) requireName(roster.names[agent], HOW_TO_SEPARATE);
      if (list.size === 0) throw new InputError(`${quote(cell)} names no agent.`);
      list.end(value);
    } catch (error) {
      throw placed(`line ${line}`, error);
    }
  });
  const game = settleNames(list.build(roster.names), reading);
  const lineOf = (entry: number): number => cells.lineOf(entry);
  if (pairs && cells.count > 1 && game.members.length === 2 * cells.count) {
    reading.warn(`every row is a pair, so only pairs can form. If these are the edges of a graph, use ${option("format", "edges")}.`);
  } else warnOfOddNames(game, !cells.matches(/[|;,+]/) && cells.includes(" "), reading, lineOf);
  return { game, lineOf };
}

/** A row that was passed over as a title or a header may have been meant as data. */
function warnOfHeader({ titles, header, certain }: Sheet, columns: Columns, game: ListedGame, reading: Reading): void {
  const passed = header && !certain && columns.kind !== "flags" ? [...titles, header] : titles;
  const known = new Set(game.names);
  const namesAgents = (cell: string): boolean => known.has(cell) || bareCell(cell).split(/ ?[|;,+ ] ?/).every((name) => known.has(name));
  const doubtful = passed.find((row) => namesAgents(row.cells[0]) || (row === header && /^-?\d/.test(row.cells.at(-1)!)));
  if (doubtful) reading.warn(`line ${doubtful.line} starts with ${quote(doubtful.cells[0])} and could be data, but is taken for a title or header.`);
  const heading = header?.cells.at(columns.kind === "ragged" ? -1 : columns.value) ?? "";
  if (header && !certain && columns.kind === "flags" && game.values.every((value) => value === 0 || value === 1)) {
    reading.warn(`line ${header.line}: the column ${quote(heading)} could be an agent's, but is read as the values. Head the values "value".`);
  }
  warnOfCosts(heading, reading);
}

export async function read(reading: Reading): Promise<Game> {
  const sheet = findSheet(sampleLines(reading.content));
  const columns = findColumns(sheet);
  const { game, lineOf } = await (columns.kind === "flags" ? readFlags(reading, sheet, columns) : readNames(reading, sheet, columns));
  if (game.values.length === 0) throw new InputError('found no coalitions. Expected rows like "Ann + Bob,12.5".');
  warnOfHeader(sheet, columns, game, reading);
  await warnOfRepeats(game, reading, (entry) => `line ${lineOf(entry)}`);
  return game;
}

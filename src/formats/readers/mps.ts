// MPS, for models that are set partitioning or set packing. A row is an agent, and a column is a coalition.
import { InputError, quote } from "../../errors.js";
import { MAX_AGENTS } from "../../game/agents.js";
import type { Game } from "../../game/game.js";
import { ListCollector } from "../collect/list.js";
import { warnOfSkipped } from "../collect/warnings.js";
import { option } from "../messages.js";
import { type DecimalMark, decimalMarkIn, parseNumber } from "../numbers/notation.js";
import type { Reading } from "../reading.js";
import { sampleLines } from "../text/encoding.js";
import { readLines } from "../text/lines.js";

const MAX_COLUMNS = 2 ** 23;
const MAX_TITLE_LINES = 50;
/** These may have their content on the same line. */
const OPENING_SECTIONS = ["NAME", "OBJSENSE", "OBJSENS", "OBJNAME"];
const SECTIONS = ["ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA"];
const OTHER_SECTIONS = ["SOS", "SETS", "QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX", "CSECTION", "INDICATORS", "LAZYCONS", "USERCUTS", "GENCONS", "PWLOBJ"];
/** In place of an agent, for a row of type N. */
const OBJECTIVE = -1;
const FREE = -2;

const unfit = (cause: string): InputError => new InputError(`${cause}, so the model is neither set partitioning nor set packing.`);

function numberOf(text: string | undefined, mark: DecimalMark): number {
  const number = parseNumber(text ?? "", mark);
  if (Number.isNaN(number)) throw new InputError(`expected a number, but found ${text ? quote(text) : "nothing"}. Names in an mps file must not hold spaces.`);
  return number;
}

class Model {
  section = "";
  sense: "min" | "max" | undefined;
  /** E or L: the type of every constraint. */
  type = "";
  readonly names: string[] = [];
  readonly titles: { line: number; text: string }[] = [];
  /** The first comment that could be an entry, if any. */
  readonly doubtful: { line: number; text: string }[] = [];
  readonly list: ListCollector;
  readonly #rows = new Map<string, number>();
  #objective: string | undefined;
  /** Whether each column is integer. */
  readonly #columns = new Map<string, boolean>();
  #column: { name: string; cost: number } | undefined;
  #inMarkers = false;
  readonly #emptyColumns: { name: string; cost: number }[] = [];
  readonly #rowsOfOne = new Set<number>();

  constructor(
    readonly reading: Reading,
    readonly mark: DecimalMark,
  ) {
    this.list = new ListCollector(reading, (agent) => `row ${quote(this.names[agent])}`);
  }

  /** A name may start with the mark of a comment. A line that goes on like an entry is one, unless the mark stands at the margin. */
  #isComment(tokens: string[], line: number, indented: boolean): boolean {
    if (!/^(\*|#|%|\/\/)/.test(tokens[0])) return false;
    const likeEntry = ["COLUMNS", "RHS"].includes(this.section) && tokens[0].length > 1 && tokens.length % 2 === 1 && this.#rows.has(tokens[1]);
    if (likeEntry && !indented && !tokens[0].startsWith("*") && this.doubtful.length === 0) this.doubtful.push({ line, text: tokens.join(" ") });
    return !(likeEntry && indented);
  }

  take(text: string, line: number, indented: boolean): void {
    // PuLP states the sense only in a comment.
    if (/^\*SENSE: ?M/i.test(text)) this.#setSense(text.slice("*SENSE:".length).trim());
    const tokens = text.split(/\s+/);
    if (this.#isComment(tokens, line, indented)) return;
    const first = tokens[0].toUpperCase();
    if (OTHER_SECTIONS.includes(first) && tokens.length <= 2) throw unfit(`there is a ${first} section`);
    if (OPENING_SECTIONS.includes(first) && !SECTIONS.includes(this.section)) {
      this.section = first;
      if (tokens.length > 1) this.#data(tokens.slice(1), line);
    } else if (SECTIONS.includes(first) && tokens.length === 1) {
      if (SECTIONS.indexOf(first) <= Math.min(1, SECTIONS.indexOf(this.section))) throw new InputError(`the ${first} section is out of place.`);
      this.#endColumn();
      this.section = first;
    } else this.#data(tokens, line);
  }

  #data(tokens: string[], line: number): void {
    const { section } = this;
    if (section === "COLUMNS") this.#entries(tokens);
    else if (section === "ROWS") this.#row(tokens, line);
    else if (section === "RHS") this.#eachPair(tokens, tokens.length % 2, (name, row, value) => this.#rightSide(name, row, value));
    else if (section === "RANGES") throw unfit(`row ${quote(tokens[tokens.length % 2])} has a range`);
    else if (section === "BOUNDS") this.#bound(tokens);
    else if (section.startsWith("OBJSENS")) this.#setSense(tokens[0]);
    else if (section === "OBJNAME") this.#objective = tokens[0];
    else if (section === "ENDATA") throw new InputError("the file goes on after ENDATA.");
    else if (section === "" && this.titles.push({ line, text: tokens.join(" ") }) > MAX_TITLE_LINES) throw new InputError("expected NAME or ROWS near the start of an mps file.");
  }

  #setSense(word: string): void {
    if (!/^(min|max)/i.test(word)) throw new InputError(`the objective's sense must be MIN or MAX, but is ${quote(word)}.`);
    this.sense = /^min/i.test(word) ? "min" : "max";
  }

  #row(tokens: string[], line: number): void {
    const [type, name] = [tokens[0].toUpperCase(), tokens[1]];
    if (!/^[NELG]$/.test(type) || tokens.length !== 2) throw new InputError(`expected a row like "E flight1", but found ${quote(tokens.join(" "))}.`);
    if (this.#rows.has(name)) throw new InputError(`two rows are named ${quote(name)}.`);
    if (this.#rows.size > MAX_AGENTS || (type !== "N" && this.names.length === MAX_AGENTS)) throw new InputError(`the model has more than the limit of ${MAX_AGENTS} rows.`);
    if (type === "N") {
      const isObjective = (this.#objective ??= name) === name;
      if (!isObjective && ![...this.#rows.values()].includes(FREE)) this.reading.warn(`line ${line}: the objective is ${quote(this.#objective)}, and other rows of type N, like ${quote(name)}, are ignored.`);
      return void this.#rows.set(name, isObjective ? OBJECTIVE : FREE);
    }
    if (type === "G") throw unfit(`row ${quote(name)} is of type G (at least)`);
    if ((this.type ||= type) !== type) throw unfit(`row ${quote(name)} is of type ${type}, but the rows before it are of type ${this.type}`);
    this.#rows.set(name, this.names.push(name) - 1);
  }

  #eachPair(tokens: string[], start: number, take: (name: string, row: number, value: number) => void): void {
    if (start >= tokens.length) throw new InputError(`expected a row and a number after ${quote(tokens[0])}.`);
    for (let at = start; at < tokens.length; at += 2) {
      const row = this.#rows.get(tokens[at]);
      if (row === undefined) throw new InputError(`no row is named ${quote(tokens[at])}.`);
      take(tokens[at], row, tokens[at + 1] === "1" ? 1 : numberOf(tokens[at + 1], this.mark));
    }
  }

  #entries(tokens: string[]): void {
    if (/^'MARKER'$/i.test(tokens[1]) || /^'?INT(ORG|END)'?$/i.test(tokens[2])) {
      if (!/^'?INT(ORG|END)'?$/i.test(tokens[2])) throw unfit(`there is a marker ${quote(tokens[2])}`);
      return void (this.#inMarkers = /ORG/i.test(tokens[2]));
    }
    const [name] = tokens;
    if (name !== this.#column?.name) {
      this.#endColumn();
      if (this.#columns.has(name)) throw new InputError(`the entries of column ${quote(name)} are not together.`);
      if (this.#columns.set(name, this.#inMarkers).size > MAX_COLUMNS) throw new InputError(`the model has more than the limit of ${MAX_COLUMNS} columns.`);
      this.#column = { name, cost: 0 };
    }
    this.#eachPair(tokens, 1, (rowName, row, value) => {
      if (row === OBJECTIVE) this.#column!.cost += value;
      else if (row === FREE || value === 0) return;
      else if (value === 1) this.list.member(row);
      else throw unfit(`column ${quote(name)} has the coefficient ${value} in row ${quote(rowName)}`);
    });
  }

  #endColumn(): void {
    if (this.#column && this.list.size > 0) this.list.end(this.#column.cost);
    else if (this.#column) this.#emptyColumns.push(this.#column);
    this.#column = undefined;
  }

  #rightSide(name: string, row: number, value: number): void {
    if (row === OBJECTIVE && value !== 0) throw unfit(`the objective row ${quote(name)} has a constant`);
    if (row >= 0 && value !== 1) throw unfit(`row ${quote(name)} has the right-hand side ${value}`);
    this.#rowsOfOne.add(row);
  }

  /** A row already keeps its columns at most 1, so any larger upper bound fits too. */
  #bound([given, ...rest]: string[]): void {
    const type = given.toUpperCase();
    const valued = ["UP", "LO", "FX", "LI", "UI", "SC"].includes(type);
    // The name of the set of bounds may be left out.
    const at = rest.length > 2 || (!valued && this.#columns.has(rest[1])) ? 1 : 0;
    const name = rest[at];
    if (!this.#columns.has(name)) throw new InputError(`no column is named ${quote(name ?? "")}.`);
    const value = valued ? numberOf(rest[at + 1], this.mark) : undefined;
    const fits = type === "BV" || type === "PL" || (/^U[PI]$/.test(type) && value! >= 1) || (/^L[OI]$/.test(type) && value === 0);
    if (!fits) throw unfit(`column ${quote(name)} has the bound ${quote(`${type} ${value ?? ""}`.trim())}`);
    if (["BV", "UI", "LI"].includes(type)) this.#columns.set(name, true);
  }

  /** What shows only at the end of the file. */
  requireFit(minimize: boolean): void {
    const lacking = this.names.findIndex((_, row) => !this.#rowsOfOne.has(row));
    if (lacking >= 0) throw unfit(`row ${quote(this.names[lacking])} has the right-hand side 0`);
    for (const [name, integer] of this.#columns) if (!integer) throw unfit(`column ${quote(name)} is continuous, not binary`);
    const gainful = this.#emptyColumns.find(({ cost }) => (minimize ? cost < 0 : cost > 0));
    if (gainful) throw unfit(`column ${quote(gainful.name)} is in no row`);
    if (this.#emptyColumns.length > 0) this.reading.warn(`columns that are in no row and gain nothing, like ${quote(this.#emptyColumns[0].name)}, are left out.`);
  }
}

export async function read(reading: Reading): Promise<Game> {
  const entries = sampleLines(reading.content).filter((line) => /^\s*[^\s*#%/]/.test(line) && !/^NAME\s/i.test(line));
  const model = new Model(reading, decimalMarkIn(entries.join("\n"), /[ \t](\S+)/g));
  await readLines(reading, (text, line, indented) => model.take(text, line, indented));
  const { names, list, sense, type } = model;
  if (model.section !== "ENDATA") throw new InputError("the file is cut short or is not MPS: it does not end with ENDATA.");
  if (sense === "max" && reading.minimize) throw new InputError(`the model is maximised, so ${option("minimize")} cannot be used.`);
  reading.minimize = sense !== "max";
  model.requireFit(reading.minimize);
  if (list.count === 0) throw new InputError("the model has no column that is in a row.");
  warnOfSkipped(model.titles, reading);
  warnOfSkipped(model.doubtful, reading, "taken for a comment. If it is an entry, indent it");
  const game = list.build(names, type === "L");
  if (type === "L" && !sense && game.values.every((value) => value >= 0)) {
    reading.warn("an mps model is minimised unless it says otherwise, so no column is worth choosing. To maximise, put OBJSENSE MAX above ROWS.");
  }
  return game;
}

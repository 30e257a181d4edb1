// Parses the XML of a sheet into its cells.
import { quote } from "../../../errors.js";
import { placed } from "../../messages.js";
import { addressOf, parseAddress, parseRange, type Range } from "./address.js";
import { damaged } from "./archive.js";
import { dateText, withoutMidnight } from "./dates.js";
import { Formulas } from "./formulas.js";
import { type Cell, Grid } from "./grid.js";
import { MAX_COLUMNS, MAX_RANGES, MAX_ROWS, requireAtMost } from "./limits.js";
import { TextCollector } from "./strings.js";
import type { Workbook } from "./workbook.js";
import { type Attributes, type Handler, isTrue } from "./xml.js";

/** Undefined where nothing is saved. Only text can be saved as empty. */
function valueOf(text: string | undefined, { t: type = "n", s: style = "0" }: Attributes, book: Workbook): Cell | undefined {
  if (type === "str" || type === "inlineStr") return text;
  if (!text) return undefined;
  if (type === "n") {
    const number = Number(text);
    return !Number.isFinite(number) ? text : book.dateStyles[Number(style)] ? dateText(number, book.epoch) : number;
  }
  if (type === "b") return `${isTrue(text.toLowerCase())}`;
  if (type === "d") return withoutMidnight(text);
  if (type === "e") return text;
  if (type !== "s") throw damaged(`no cell has the type ${quote(type)}`);
  if (!/^\d+$/.test(text) || Number(text) >= book.sharedTexts) throw damaged(`it lacks the shared text ${quote(text)}`);
  return book.texts.at(Number(text));
}

function requireOnSheet(row: number, column: number): void {
  requireAtMost(row + 1, MAX_ROWS, "rows in a sheet", "Save the data as CSV.");
  requireAtMost(column + 1, MAX_COLUMNS, "columns in a sheet", "Save the data as CSV.");
}

export class CellParser implements Handler {
  readonly grid: Grid;
  readonly formulas: Formulas;
  readonly merges: Range[] = [];
  readonly #collector = new TextCollector();
  /** A row or a cell that has no address follows the one before it. */
  #row = -1;
  #column = -1;
  #cell: Attributes | undefined;
  #formula: Attributes | undefined;
  #ranges = 0;

  constructor(private readonly book: Workbook) {
    this.grid = new Grid(book.texts);
    this.formulas = new Formulas(this.grid, book);
  }

  open(name: string, attributes: Attributes, parent: string | undefined): void {
    if (this.#cell) {
      if (name === "f") this.#formula = attributes;
      this.#collector.open(name, attributes, parent);
    } else if (name === "c" && parent === "row") {
      const address = attributes.r ? parseAddress(attributes.r) : undefined;
      this.#moveTo(address?.row ?? this.#row, address?.column ?? this.#column + 1);
      this.#cell = attributes;
    } else if (name === "row" && parent === "sheetData") {
      const row = attributes.r ? Number(attributes.r) : this.#row + 2;
      if (!Number.isInteger(row) || row < 1) throw damaged(`no row has the number ${quote(attributes.r)}`);
      this.#moveTo(row - 1, -1);
    } else if (name === "dimension") {
      const range = parseRange(attributes.ref ?? "");
      if (range) requireOnSheet(range.bottom, range.right);
    } else if (name === "mergeCell") {
      const range = this.#rangeOf(attributes);
      if (range) this.merges.push(range);
    }
  }

  text(text: string): void {
    this.#collector.text(text);
  }

  close(name: string): void {
    this.#collector.close();
    if (name !== "c" || !this.#cell) return;
    try {
      const text = this.#collector.take();
      let cell = valueOf(text, this.#cell, this.book);
      if (this.#formula) cell = this.formulas.cellFor(this.#row, this.#column, cell, this.#formula.t === "array" ? this.#rangeOf(this.#formula) : undefined);
      if (cell !== undefined && cell !== "") this.grid.add(this.#row, this.#column, cell, this.#cell.t === "s" && text ? Number(text) : undefined);
    } catch (error) {
      throw placed(`cell ${addressOf(this.#row, this.#column)}`, error);
    }
    this.#cell = this.#formula = undefined;
  }

  #moveTo(row: number, column: number): void {
    requireOnSheet(row, column);
    this.#row = row;
    this.#column = column;
  }

  #rangeOf({ ref = "" }: Attributes): Range | undefined {
    const range = parseRange(ref);
    if (range) requireAtMost(++this.#ranges, MAX_RANGES, "merged ranges and array formulas in a sheet");
    return range;
  }
}

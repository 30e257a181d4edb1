// The filled cells of a sheet, within the limits. Empty ones take no memory.
import { damaged } from "./archive.js";
import { MAX_CELL_TEXT, MAX_CELLS, MAX_COLUMNS, MAX_SHEET_TEXT, requireAtMost } from "./limits.js";
import type { TextPool } from "./pool.js";

/** An empty cell is "". Dates, truth values and errors are text. */
export type Cell = string | number;

const TEXT = 0.5;

/** Cells are numbered row by row, from left to right. */
export class Grid {
  /** From A1 to the last row and column that hold something. */
  height = 0;
  width = 0;
  readonly usedColumns = new Uint8Array(MAX_COLUMNS);
  /** For each cell, row * MAX_COLUMNS + column, and TEXT more if its value is the number of a text. */
  readonly #places: number[] = [];
  readonly #values: number[] = [];
  #characters = 0;

  constructor(private readonly texts: TextPool) {}

  get count(): number {
    return this.#places.length;
  }

  /** `pooled` is the number of the cell's text, if it has one already. */
  add(row: number, column: number, cell: Cell, pooled?: number): void {
    const place = row * MAX_COLUMNS + column;
    if (this.count > 0 && place <= this.#places[this.count - 1]) throw damaged("its cells are out of order");
    this.height = row + 1;
    this.width = Math.max(this.width, column + 1);
    requireAtMost(this.height * this.width, MAX_CELLS, "cells from A1 to the last row and column", "Delete stray cells far from the data, or save the sheet as CSV.");
    this.countText(cell, 1);
    this.usedColumns[column] = 1;
    this.#places.push(place);
    this.set(this.count - 1, cell, pooled);
  }

  set(index: number, cell: Cell, pooled?: number): void {
    const isText = typeof cell === "string";
    this.#places[index] = Math.floor(this.#places[index]) + (isText ? TEXT : 0);
    this.#values[index] = isText ? (pooled ?? this.texts.add(cell)) : cell;
  }

  at(index: number): Cell {
    return Number.isInteger(this.#places[index]) ? this.#values[index] : this.texts.at(this.#values[index]);
  }

  countText(cell: Cell, copies: number): void {
    if (typeof cell === "number") return;
    requireAtMost(cell.length, MAX_CELL_TEXT, "characters in a cell");
    requireAtMost((this.#characters += copies * cell.length), MAX_SHEET_TEXT, "characters in a sheet", "Shorten the texts that many cells repeat.");
  }

  rowOf(index: number): number {
    return Math.floor(this.#places[index] / MAX_COLUMNS);
  }

  columnOf(index: number): number {
    return Math.floor(this.#places[index]) - this.rowOf(index) * MAX_COLUMNS;
  }

  /** -1 for an empty cell. */
  indexOf(row: number, column: number): number {
    const place = row * MAX_COLUMNS + column;
    let [low, high] = [0, this.count];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.#places[middle] < place) low = middle + 1;
      else high = middle;
    }
    return Math.floor(this.#places[low]) === place ? low : -1;
  }
}

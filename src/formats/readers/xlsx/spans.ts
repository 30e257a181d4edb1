// Cells that stand for a range: merged ones, and array formulas that were never computed.
import { looksLikeValue } from "../../numbers/notation.js";
import { TRUTH } from "../matrix/frame.js";
import { addressOf, type Range } from "./address.js";
import type { CellParser } from "./cells.js";
import type { Cell, Grid } from "./grid.js";
import { MAX_CELLS, requireAtMost } from "./limits.js";
import type { Workbook } from "./workbook.js";

export interface Span extends Range {
  cell: Cell;
  /** Whether it counts in each of its columns. A title, a heading or a name is only centred across them. */
  across: boolean;
}

const isEntry = (cell: Cell): boolean => typeof cell === "number" || looksLikeValue(cell) || TRUTH.test(cell);

/** The spans that hold something, cut to the size of the grid, from the top down. */
export async function spansOf({ grid, merges, formulas }: CellParser, book: Workbook, warn: (message: string) => void): Promise<Span[]> {
  const spans: Span[] = [];
  // A title is alone in its row, and so is every cell above it.
  let firstOfTable = 0;
  while (firstOfTable < grid.count && grid.rowOf(firstOfTable) !== grid.rowOf(firstOfTable + 1)) firstOfTable++;
  let covered = 0;
  let warned = false;
  for (const [at, range] of [...merges, ...formulas.uncomputedArrays].entries()) {
    await book.pause();
    const { top, left } = range;
    const index = grid.indexOf(top, left);
    if (index < 0) continue;
    const cell = grid.at(index);
    const [bottom, right] = [Math.min(range.bottom, grid.height - 1), Math.min(range.right, grid.width - 1)];
    const isArray = at >= merges.length;
    const across = isArray || (index >= firstOfTable && isEntry(cell));
    const [rows, columns] = [bottom - top + 1, right - left + 1];
    requireAtMost((covered += rows * columns), MAX_CELLS, "merged cells in a sheet");
    grid.countText(cell, (across ? rows * columns : rows) - 1);
    spans.push({ top, left, bottom, right, cell, across });
    if (warned || !across || TRUTH.test(`${cell}`) || isArray) continue;
    warned = true;
    const name = `${addressOf(top, left)}:${addressOf(range.bottom, range.right)}`;
    warn(`the merged cells ${name} share one number. It is read in each of them, except in a row or column that is otherwise empty.`);
  }
  return spans.sort((a, b) => a.top - b.top);
}

/** A span over a row or column that is otherwise empty only makes its cell taller or wider, so that is left empty. */
function fillSpans(cells: Cell[], row: number, spans: Span[], grid: Grid): void {
  for (const { top, left, right } of spans) cells.fill("", row === top ? left + 1 : left, right + 1);
  if (cells.every((cell) => cell === "")) return;
  for (const { left, right, cell, across } of spans) {
    for (let column = left; column <= (across ? right : left); column++) if (grid.usedColumns[column]) cells[column] = cell;
  }
}

export function* rowsOf(grid: Grid, spans: Span[]): Generator<Cell[]> {
  let open: Span[] = [];
  for (let row = 0, index = 0, next = 0; row < grid.height; row++) {
    const cells = new Array<Cell>(grid.width).fill("");
    for (; index < grid.count && grid.rowOf(index) === row; index++) cells[grid.columnOf(index)] = grid.at(index);
    while (spans[next]?.top === row) open.push(spans[next++]);
    if (open.length > 0) {
      fillSpans(cells, row, open, grid);
      open = open.filter(({ bottom }) => bottom > row);
    }
    yield cells;
  }
}

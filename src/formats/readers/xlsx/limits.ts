// The limits of a workbook. A few kilobytes of one can stand for any number of cells, and any amount of text.
import { InputError } from "../../../errors.js";

/** Of all the parts that are read. */
export const MAX_UNPACKED_BYTES = 2 ** 28;
/** Also of sheets, and of links to parts. */
export const MAX_PARTS = 2 ** 16;
export const MAX_STYLES = 2 ** 20;
/** Excel's own limits. */
export const MAX_ROWS = 2 ** 20;
export const MAX_COLUMNS = 2 ** 14;
/** From A1 to the last row and column that hold something, since every row is filled out to that width. */
export const MAX_CELLS = 2 ** 25;
/** Of merged cells, and of array formulas. */
export const MAX_RANGES = 2 ** 19;
/** In characters. A text that cells share counts for each of them. */
export const MAX_CELL_TEXT = 2 ** 20;
export const MAX_SHEET_TEXT = 2 ** 28;

/** `what` is such as "rows in a sheet". */
export function requireAtMost(count: number, most: number, what: string, advice = ""): void {
  if (count > most) throw new InputError(`there are more than the limit of ${most} ${what}. ${advice}`.trim());
}

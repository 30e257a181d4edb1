// Formulas that were never computed. One becomes an error value, as one that failed is, so it is refused only where it is needed.
import { addressOf, type Range } from "./address.js";
import type { Cell, Grid } from "./grid.js";
import type { Workbook } from "./workbook.js";

const MARK = "#UNCOMPUTED!";
const MARKED_ADDRESS = new RegExp(`${MARK}([A-Z]+\\d+)`);
const ADVICE = "Open the workbook in a spreadsheet program, recalculate it, and save it.";

export class Formulas {
  /** The ranges of array formulas that were never computed. Only the first cell of each holds the formula. */
  readonly uncomputedArrays: Range[] = [];
  /** The address of the first formula that was never computed. */
  #first: string | undefined;
  /** The cells whose result is 0, in a workbook that may not have been computed, and the arrays that they start. */
  readonly #zeros: number[] = [];
  readonly #zeroArrays: Range[] = [];
  #anyResult = false;

  constructor(
    private readonly grid: Grid,
    private readonly book: Workbook,
  ) {}

  /** What to add to the grid next, for a formula with this saved result. */
  cellFor(row: number, column: number, result: Cell | undefined, array: Range | undefined): Cell {
    if (result === undefined) {
      if (array) this.uncomputedArrays.push(array);
      return this.#uncomputed(row, column);
    }
    if (result !== 0) this.#anyResult ||= result !== "";
    else if (this.book.computed !== "on saving") {
      this.#zeros.push(this.grid.count);
      if (array) this.#zeroArrays.push(array);
    }
    return result;
  }

  /** XlsxWriter and its like save 0 for every result. Where others have a result, or computing is manual, a 0 may be true, and only gets a warning. */
  async finish(warn: (message: string) => void): Promise<void> {
    const { grid } = this;
    if (this.book.computed === "on opening" && !this.#anyResult) {
      for (const index of this.#zeros) {
        grid.set(index, this.#uncomputed(grid.rowOf(index), grid.columnOf(index)));
        await this.book.pause();
      }
      for (const array of this.#zeroArrays) this.uncomputedArrays.push(array);
    } else if (this.#zeros.length > 0) {
      const address = addressOf(grid.rowOf(this.#zeros[0]), grid.columnOf(this.#zeros[0]));
      warn(`the formula in ${address} and any like it are read as 0, but may never have been computed. ${ADVICE}`);
    }
    if (this.#first) warn(`the formula in ${this.#first} and any like it were never computed, and are left out.`);
  }

  /** A reader's refusal, in words that give the cause if that is, or may be, an uncomputed formula. */
  explain(message: string): string {
    const quoted = MARKED_ADDRESS.exec(message)?.[1];
    if (quoted) return `the formula in ${quoted} was never computed. ${ADVICE}`;
    return this.#first ? `${message} Note that the formula in ${this.#first} was never computed. ${ADVICE}` : message;
  }

  #uncomputed(row: number, column: number): string {
    const address = addressOf(row, column);
    this.#first ??= address;
    return MARK + address;
  }
}

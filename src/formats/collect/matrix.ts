// A square matrix of pairs, as a graph: whole or one triangle, and without its diagonal.
import { quote } from "../../errors.js";
import type { GraphGame } from "../../game/graph.js";
import { GraphCollector } from "./graph.js";

/** Two directions that are this close, in proportion, differ by rounding and need no notice. */
const ROUNDING = 1e-12;

export class MatrixCollector extends GraphCollector {
  /** Whether any weight other than 0 lies below the diagonal, and above it. */
  readonly used = { below: false, above: false };
  /** Whether any 0 is written out there. */
  readonly #zeros = { below: false, above: false };
  /** Pairs with a weight in some direction, less those with the same weight in both. */
  #differing = 0;
  #unequal: number[] | undefined;
  readonly #diagonal = new Set<number>();

  set(row: number, column: number, weight: number): void {
    if (row === column) {
      if (this.#diagonal.size < 2) this.#diagonal.add(weight);
      return;
    }
    this.markWritten(row, column);
    const side = row > column ? "below" : "above";
    if (weight === 0) return void (this.#zeros[side] = true);
    this.used[side] = true;
    if (!this.has(column, row)) this.#differing += Number(!this.has(row, column));
    else if (Math.abs(this.weightOf(row, column) - weight) <= ROUNDING * Math.abs(weight)) this.#differing--;
    else this.#unequal ??= [column, row];
    this.accumulate(row, column, weight);
  }

  #oneWayPair(): number[] {
    for (let b = 1; b < this.nodes; b++) for (let a = 0; a < b; a++) if (this.has(a, b) !== this.has(b, a)) return [a, b];
    return [0, 1];
  }

  /** With weights on both sides of the diagonal, a pair gets the mean of its two directions. */
  buildMatrix(names: readonly string[]): GraphGame {
    const { reading } = this;
    const { below, above } = this.used;
    if (this.#diagonal.size > 1) reading.warn("the diagonal holds values, but is ignored.");
    if (below && above && this.#differing > 0) {
      const [a, b] = (this.#unequal ?? this.#oneWayPair()).map((node) => quote(names[node]));
      const pairs = this.#differing === 1 ? `for ${a} and ${b}` : `for ${this.#differing} pairs, such as ${a} and ${b}`;
      reading.warn(`the two directions differ ${pairs}. Each pair gets their mean.`);
    } else if (below !== above && this.#zeros[below ? "above" : "below"]) {
      reading.warn(`all cells ${below ? "above" : "below"} the diagonal are 0, so the other triangle alone gives each pair its weight.`);
    }
    return this.build(names, { factor: below && above ? 0.5 : 1 });
  }
}

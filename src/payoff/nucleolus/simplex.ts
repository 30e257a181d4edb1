// A primal simplex that minimises the last of a few variables, subject to many rows with coefficients of 0 and 1.
// The basis is one row for each variable, and the point is where those rows meet.
import { Chance } from "../../numeric/chance.js";
import { Sum } from "../../numeric/sum.js";

/**
 * The sum of `variables` is at least `bound`, or is fixed to it. A temporary row only holds the point in place until a
 * real one takes over, so that the simplex can start from any feasible point.
 */
export interface Row {
  kind: "inequality" | "fixed" | "temporary";
  variables: readonly number[];
  bound: number;
}

/** Below this, a dual is rounding. */
const DUAL_TOLERANCE = 1e-12;
/** The least pivot, relative to the length of the edge. */
const PIVOT_TOLERANCE = 1e-9;
/** A row is tight if its slack is below this part of the magnitude. */
const TIGHT_TOLERANCE = 1e-14;
/** A longer step could overflow, and counts as endless. */
const MAX_STEP = 1e290;
/** How many magnitudes the point moves along an endless edge, so that the rows which would block it stand out. */
const RAY_LENGTH = 1e6;
/** The basis is inverted afresh after this many pivots for each variable. */
const PIVOTS_PER_INVERSION = 4;

function sumOver(variables: readonly number[], vector: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < variables.length; i++) sum += vector[variables[i]];
  return sum;
}

function addMultiple(to: Float64Array, factor: number, from: Float64Array): void {
  if (factor !== 0) for (let i = 0; i < to.length; i++) to[i] += factor * from[i];
}

function lengthOf(vector: Float64Array): number {
  let squares = 0;
  for (let i = 0; i < vector.length; i++) squares += vector[i] * vector[i];
  return Math.sqrt(squares);
}

export class Simplex {
  readonly point: Float64Array;
  readonly basis: Row[];
  /** The largest sum of the variables' sizes so far. Rounding is relative to it. */
  magnitude = 0;
  /** The columns of the basis's inverse: edge r raises row r by 1, and leaves the other rows of the basis as they are. */
  readonly #edges: Float64Array[];
  readonly #direction: Float64Array;
  #pivots = 0;
  #rows: readonly Row[] = [];
  #slacks = new Float64Array(0);
  /** How fast each slack falls along the present edge. */
  #rates = this.#slacks;
  /** Wolfe's rule against cycling: at a degenerate point the tight rows go by these random, infinitesimal slacks. */
  #shifts = this.#slacks;
  #freshShifts = this.#slacks;

  constructor(start: readonly number[]) {
    this.point = new Float64Array(start);
    this.basis = start.map((bound, i) => ({ kind: "temporary", variables: [i], bound }));
    this.#edges = start.map(() => new Float64Array(start.length));
    this.#direction = new Float64Array(start.length);
    this.#invert();
    this.#measure();
  }

  /** The inequalities from now on, which the point keeps. */
  setRows(rows: readonly Row[]): void {
    const chance = new Chance(0);
    this.#rows = rows;
    [this.#slacks, this.#rates, this.#freshShifts] = [0, 1, 2].map(() => new Float64Array(rows.length));
    rows.forEach(({ variables, bound }, i) => {
      this.#slacks[i] = sumOver(variables, this.point) - bound;
      this.#freshShifts[i] = 1 + chance.fraction();
    });
    this.#shifts = this.#freshShifts.slice();
  }

  dual(place: number): number {
    return this.#edges[place][this.point.length - 1];
  }

  /** The basis must stay regular. */
  replace(place: number, row: Row): void {
    const edge = this.#edges[place];
    const pivot = sumOver(row.variables, edge);
    for (let i = 0; i < edge.length; i++) edge[i] /= pivot;
    for (const other of this.#edges) if (other !== edge) addMultiple(other, -sumOver(row.variables, other), edge);
    this.basis[place] = row;
  }

  /** Makes one pivot, or says why there is none to make. */
  step(): "optimal" | "unbounded" | undefined {
    const place = this.#steepestEdge();
    if (place < 0) return this.#refine(), "optimal";
    const direction = this.#direction.fill(0);
    addMultiple(direction, -Math.sign(this.dual(place)), this.#edges[place]);
    const entering = this.#ratioTest(direction);
    if (entering < 0) return addMultiple(this.point, RAY_LENGTH * (this.magnitude || 1), direction), "unbounded";
    if (this.#slacks[entering] <= TIGHT_TOLERANCE * this.magnitude) {
      addMultiple(this.#shifts, -this.#shifts[entering] / this.#rates[entering], this.#rates);
    } else {
      const length = this.#slacks[entering] / this.#rates[entering];
      addMultiple(this.point, length, direction);
      addMultiple(this.#slacks, -length, this.#rates);
      this.#shifts.set(this.#freshShifts);
      this.#measure();
    }
    this.replace(place, this.#rows[entering]);
    if (++this.#pivots % (PIVOTS_PER_INVERSION * this.basis.length) === 0) this.#invert();
  }

  /** The place of the row to leave, or -1 at an optimum. */
  #steepestEdge(): number {
    let [best, steepest] = [-1, 0];
    this.basis.forEach(({ kind }, place) => {
      const gain = kind === "temporary" ? Math.abs(this.dual(place)) : -this.dual(place);
      if (kind === "fixed" || !(gain > DUAL_TOLERANCE)) return;
      const slope = gain / lengthOf(this.#edges[place]);
      if (slope > steepest) [best, steepest] = [place, slope];
    });
    return best;
  }

  /** The first row that blocks the direction, or -1. */
  #ratioTest(direction: Float64Array): number {
    const [rows, slacks, rates, shifts] = [this.#rows, this.#slacks, this.#rates, this.#shifts];
    const leastRate = PIVOT_TOLERANCE * lengthOf(direction);
    const tight = TIGHT_TOLERANCE * this.magnitude;
    let first = -1;
    let length = MAX_STEP;
    let shift = Infinity;
    for (let i = 0; i < rows.length; i++) {
      const rate = (rates[i] = -sumOver(rows[i].variables, direction));
      if (rate <= leastRate) continue;
      if (slacks[i] <= tight ? shifts[i] >= shift * rate : slacks[i] >= length * rate) continue;
      first = i;
      if (slacks[i] > tight) length = slacks[i] / rate;
      else [length, shift] = [0, shifts[i] / rate];
    }
    return first;
  }

  /** Takes the rounding of the steps out of the point. */
  #refine(): void {
    const residuals = this.basis.map(({ variables, bound }) => Sum.of([bound, ...variables.map((i) => -this.point[i])]));
    const correction = new Float64Array(residuals.length);
    residuals.forEach((residual, place) => addMultiple(correction, residual, this.#edges[place]));
    addMultiple(this.point, 1, correction);
  }

  /** Gauss-Jordan elimination with partial pivoting, which may put the rows in another order. */
  #invert(): void {
    const open = [...this.basis.keys()];
    this.#edges.forEach((edge, i) => (edge.fill(0)[i] = 1));
    for (const row of [...this.basis]) {
      const pivots = open.map((place) => Math.abs(sumOver(row.variables, this.#edges[place])));
      this.replace(open.splice(pivots.indexOf(Math.max(...pivots)), 1)[0], row);
    }
  }

  #measure(): void {
    this.magnitude = Math.max(this.magnitude, this.point.reduce((sum, entry) => sum + Math.abs(entry), 0));
  }
}

// The master LP of a list: the host's side of the kernels in assembly/list, which describe it.
import * as codes from "../../../../assembly/list/codes.js";
import { formatBytes, InputError } from "../../../errors.js";
import { Arena, DATA_PTR } from "../../../wasm/arena.js";
import { type ListKernels, listKernels } from "./kernels.js";

/** Choose columns that cover each agent once, for the highest score. */
export interface Partitioning {
  agents: number;
  /** Column j has the ascending members from `starts[j]` up to `starts[j + 1]`. */
  starts: Uint32Array;
  members: Uint16Array;
  scores: Float64Array;
  /** One for each agent, to start from. */
  prices: Float64Array;
}

/** A further row: the chosen columns' coefficients sum to at most `most`. */
export interface SideRow {
  columns: ArrayLike<number>;
  /** Whole numbers up to MAX_COEFFICIENT. By default, ones. */
  coefficients?: ArrayLike<number>;
  /** Only a row that is no cut has one. A cut is dropped once it does not bind. */
  least?: number;
  most: number;
}

export interface Basis {
  variables: Int32Array;
  weights: Float32Array;
}

/** A column that the LP uses, and how much of it. */
export interface Used {
  column: number;
  level: number;
}

/** A level within this of 0 or 1 counts as whole. */
export const WHOLE = 1e-6;
const MAX_ARENA_BYTES = 2 ** 32 - 2 ** 26;
const UNIT_ENTRY = 1;
/** Cuts and the fill of the factors each get room for so many entries, within the memory limit. */
const SPARE_ENTRIES = 2 ** 22;
const BYTES_PER_SPARE_ENTRY = 256;
/** The factors need room for each entry of a basis and for each row. Fill can use more, for each entry of a dense basis. */
const POOL = { basis: 4, row: 64, fill: 20 };

export const isFractional = ({ level }: Used): boolean => level < 1 - WHOLE;

/** Sorts columns in place, by about six digits of a key. Doubles sort natively, so each key carries its column in its low word. */
export function ascendingBy(columns: Int32Array, keyOf: (column: number) => number): Int32Array {
  const keys = new Float64Array(columns.length);
  const words = new Int32Array(keys.buffer);
  for (let i = 0; i < columns.length; i++) {
    const key = keyOf(columns[i]);
    keys[i] = Number.isFinite(key) ? key : 0;
    words[2 * i] = columns[i];
  }
  keys.sort();
  for (let i = 0; i < columns.length; i++) columns[i] = words[2 * i];
  return columns;
}

type View<T> = new (buffer: ArrayBuffer, ptr: number, length: number) => T;

export class Master {
  readonly kernels: ListKernels;
  /** By column: 1 if it is open, 1 if the simplex sees it, and its slack under the last bound's prices. */
  readonly open: Int32Array;
  readonly working: Int8Array;
  readonly slacks: Float64Array;
  /** By row, the agents first. */
  readonly prices: Float64Array;
  readonly firstPrices: Float64Array;
  readonly #arena: Arena;
  readonly #sideRows: SideRow[] = [];
  /** Column j is variable j + maxRows. */
  readonly #maxRows: number;
  #sideRoom: number;
  #gathered = 0;
  #factored = false;

  /** Leaves room for `sideRows` more rows. */
  constructor(
    readonly problem: Partitioning,
    sideRows: number,
    maxMemory: number,
  ) {
    const { agents, scores, members, prices } = problem;
    const maxRows = (this.#maxRows = agents + sideRows);
    const spare = Math.floor(Math.min(SPARE_ENTRIES, maxMemory / BYTES_PER_SPARE_ENTRY));
    this.#sideRoom = scores.length + Math.min(sideRows * scores.length, spare);
    const entries = maxRows + members.length + this.#sideRoom;
    const pool = POOL.basis * Math.min(entries, maxRows ** 2) + POOL.row * maxRows + Math.min(POOL.fill * maxRows ** 2, spare);
    const layOut = (arena: Arena): number => listKernels(arena).listLayOut(DATA_PTR, DATA_PTR + arena.dataBytes, agents, maxRows, scores.length, entries, pool) - DATA_PTR;
    let arena = Arena.borrow(0);
    const bytes = layOut(arena);
    if (bytes > arena.dataBytes) {
      arena.recycle();
      const limit = Math.min(maxMemory, MAX_ARENA_BYTES);
      if (bytes > limit) throw new InputError(`This list needs ${formatBytes(bytes)} to solve, but the limit is ${formatBytes(limit)}. List fewer coalitions, or lower maxSize.`);
      layOut((arena = Arena.borrow(bytes)));
    }
    this.#arena = arena;
    this.kernels = listKernels(arena);
    this.open = this.#view(Int32Array, codes.UPPERS).subarray(maxRows).fill(1);
    this.working = this.#view(Int8Array, codes.WORKING).fill(1, 0, maxRows).subarray(maxRows);
    this.slacks = this.#view(Float64Array, codes.PROVEN_SLACKS).subarray(maxRows);
    this.prices = this.#view(Float64Array, codes.PRICES, maxRows);
    this.firstPrices = this.#view(Float64Array, codes.SCORES, agents);
    this.firstPrices.set(prices);
    this.#view(Float64Array, codes.SCORES).set(scores, maxRows);
    this.#view(Float64Array, codes.LIMITS, agents).fill(1);
    this.resetBasis();
    this.addRows([]);
  }

  get rows(): number {
    return this.problem.agents + this.#sideRows.length;
  }

  release(): void {
    this.#arena.recycle();
  }

  /** Adds as many rows as there is room for, and returns how many. They take the places of earlier cuts that do not bind. */
  addRows(added: readonly SideRow[]): number {
    const { agents } = this.problem;
    const sideRows = this.#sideRows;
    const levels = this.#view(Float64Array, codes.LEVELS, this.rows);
    const basis = this.#view(Int32Array, codes.BASIS, this.#maxRows);
    const free: number[] = [];
    for (let k = 0; k < this.rows; k++) {
      const row = sideRows[basis[k] - agents];
      if (!row || row.least !== undefined || !(levels[k] > WHOLE)) continue;
      free.push(basis[k] - agents);
      this.#sideRoom += row.columns.length;
      sideRows[basis[k] - agents] = { ...row, columns: [] };
    }
    let count = 0;
    for (const row of added) {
      if (row.columns.length > this.#sideRoom || (free.length === 0 && this.rows === this.#maxRows)) continue;
      const place = free.pop() ?? sideRows.length;
      if (place === sideRows.length) basis[this.rows] = this.rows;
      sideRows[place] = row;
      this.#sideRoom -= row.columns.length;
      this.#view(Float64Array, codes.LIMITS, this.rows)[agents + place] = row.most;
      this.#view(Int32Array, codes.UPPERS)[agents + place] = row.most - (row.least ?? 0);
      count++;
    }
    this.#writeMatrix();
    return count;
  }

  /** Makes the simplex ready after columns were opened or sifted in. */
  gather(): void {
    this.#gathered = this.kernels.listGather(this.rows);
    this.start();
  }

  /** Makes the simplex ready after columns were only closed. */
  start(): void {
    this.kernels.listStart(this.#factored ? 0 : this.rows);
    this.#factored = true;
  }

  /** The columns that the LP uses. */
  support(): Used[] {
    const first = this.#maxRows;
    const levels = this.#view(Float64Array, codes.LEVELS, this.rows);
    const basis = this.#view(Int32Array, codes.BASIS, this.rows);
    const directions = this.#view(Int8Array, codes.DIRECTIONS);
    const used: Used[] = [];
    for (let k = 0; k < basis.length; k++) if (levels[k] > WHOLE && this.open[basis[k] - first]) used.push({ column: basis[k] - first, level: Math.min(1, levels[k]) });
    for (const j of this.#view(Int32Array, codes.GATHERED, this.#gathered)) if (directions[j] < 0 && j >= first) used.push({ column: j - first, level: 1 });
    return used.sort((a, b) => b.level - a.level);
  }

  /** The columns that the simplex sees, by ascending slack. */
  workingColumns(): Int32Array {
    const first = this.#maxRows;
    const gathered = this.#view(Int32Array, codes.GATHERED, this.#gathered);
    const columns = gathered.slice(gathered.findIndex((j) => j >= first) >>> 0);
    for (let i = 0; i < columns.length; i++) columns[i] -= first;
    return ascendingBy(columns, (column) => this.slacks[column]);
  }

  /** If the simplex sees more than `most` variables, it keeps only the `kept` columns of least slack. Sifting brings back the others. */
  thinOut(most: number, kept: number): void {
    if (this.#gathered > most) for (const column of this.workingColumns().subarray(kept)) this.working[column] = 0;
  }

  /** The bound that `prices` prove, and how many columns with a slack below `below` were sifted in. */
  bound(width: number, below: number): { bound: number; sifted: number } {
    const bound = this.kernels.listBound(width, below);
    return { bound: bound > -Infinity ? bound : Infinity, sifted: this.#view(Int32Array, codes.CLOSED, 1)[0] };
  }

  /** After `bound`: closes the columns that no solution within `gap` of it uses, and returns them. */
  closeBySlack(gap: number): Int32Array {
    return this.#view(Int32Array, codes.CLOSED, this.kernels.listCloseBySlack(gap)).slice();
  }

  /** Keeps the basis for `restore`, and returns a copy that lasts. */
  save(): Basis {
    this.kernels.listSave();
    return { variables: this.#view(Int32Array, codes.SAVED_BASIS, this.rows).slice(), weights: new Float32Array(this.#view(Float64Array, codes.SAVED_WEIGHTS, this.rows)) };
  }

  /** Goes back to the basis that was last saved, or to another. Rows that it lacks get their logicals. */
  restore(basis?: Basis): void {
    if (basis) {
      const variables = this.#view(Int32Array, codes.SAVED_BASIS, this.#maxRows);
      for (let row = 0; row < variables.length; row++) variables[row] = basis.variables[row] ?? row;
      this.#view(Float64Array, codes.SAVED_WEIGHTS, this.#maxRows).fill(1).set(basis.weights);
    }
    if (this.kernels.listRestore(basis ? this.#maxRows : this.rows) || basis) this.#factored = false;
  }

  resetBasis(): void {
    this.restore({ variables: new Int32Array(), weights: new Float32Array() });
  }

  #view<T>(View: View<T>, region: number, length = this.#maxRows + this.problem.scores.length): T {
    return new View(this.#arena.f64.buffer as ArrayBuffer, this.kernels.listRegion(region), length);
  }

  #writeMatrix(): void {
    const { agents, starts: from, members, scores } = this.problem;
    const first = this.#maxRows;
    const starts = this.#view(Int32Array, codes.STARTS, first + scores.length + 1);
    const ends = new Int32Array(scores.length);
    let length = first + members.length;
    for (const { columns } of this.#sideRows) {
      for (let i = 0; i < columns.length; i++) ends[columns[i]]++;
      length += columns.length;
    }
    const entries = this.#view(Int32Array, codes.ENTRIES, length);
    let at = 0;
    for (; at < first; at++) entries[(starts[at] = at)] = (at << codes.COEFFICIENT_BITS) + UNIT_ENTRY;
    for (let column = 0; column < scores.length; column++) {
      const sideEntries = ends[column];
      starts[first + column] = at;
      for (let i = from[column]; i < from[column + 1]; i++) entries[at++] = (members[i] << codes.COEFFICIENT_BITS) + UNIT_ENTRY;
      ends[column] = at;
      at += sideEntries;
    }
    starts[first + scores.length] = at;
    this.#sideRows.forEach(({ columns, coefficients }, place) => {
      for (let i = 0; i < columns.length; i++) entries[ends[columns[i]]++] = ((agents + place) << codes.COEFFICIENT_BITS) + (coefficients?.[i] ?? UNIT_ENTRY);
    });
    this.#factored = false;
  }
}

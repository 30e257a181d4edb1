// Column generation at one node: the master sets prices, and local searches find the coalitions that they undervalue.
import { MAX_WEIGHT } from "../../../../assembly/graph/layout.js";
import { Chance } from "../../../numeric/chance.js";
import { groupsOf } from "../../../numeric/disjoint-sets.js";
import type { Run } from "../../run/run.js";
import type { ItemGraph } from "../model/item-graph.js";
import type { Structure } from "../model/parts.js";
import { bestShares } from "../model/shares.js";
import { priceLocally } from "./local.js";
import { type Column, type Prices, ProximalMaster } from "./master.js";
import type { ScaledGraph } from "./scaled-graph.js";

/** Prices and columns to start from. */
export interface Start {
  prices: Prices;
  columns: readonly Pick<Column, "items" | "level">[];
}

/** The pool holds at most this many columns for each item, and members in all. */
const COLUMNS_PER_ITEM = 16;
const MAX_POOL_MEMBERS = 2 ** 22;
/** A price moves by about this part of itself in an iteration, of which a round has so many. */
const STEP = 0.1;
const ITERATIONS = 3;
/** For each item, how many searches a round starts from columns in use. Half as many start from single items. */
const STARTS = { usual: 0.5, thorough: 2 };
/** A search goes on for this many steps, and as many as a coalition has items. */
const PATIENCE = 12;

/** Each item's half of its weight within a good structure, or without one, its best share. */
export function firstStart(graph: ItemGraph, best: Structure | undefined): Start {
  const items = bestShares(graph);
  const columns = (best ? groupsOf(graph.labelsOf(best)) : []).filter((group) => graph.permits(group)).map((group) => ({ items: Uint16Array.from(group), level: 1 }));
  for (const column of columns) {
    for (const item of column.items) items[item] = column.items.reduce((sum, other) => (other === item ? sum : sum + graph.weight(item, other) / 2), 0);
  }
  return { prices: { items, charge: 0 }, columns };
}

export class ColumnGeneration {
  readonly master: ProximalMaster;
  /** The mean size of a price, in units. */
  readonly typicalPrice: number;
  readonly #graph: ItemGraph;
  readonly #chance: Chance;
  #pricingWork = 0;
  #reported = 0;

  constructor(
    readonly scaled: ScaledGraph,
    { prices, columns }: Start,
    readonly run: Run,
  ) {
    const graph = (this.#graph = scaled.graph);
    // A huge penalty in the start must not set the scale.
    const limit = MAX_WEIGHT / scaled.scale;
    const items = prices.items.map((price) => Math.max(-limit, Math.min(limit, price)));
    const mean = items.reduce((sum, price) => sum + Math.abs(price), 0) / graph.items;
    this.typicalPrice = Math.max(mean, limit / graph.items / 2 ** 10);
    const steps = items.map((price) => (STEP * (Math.abs(price) + this.typicalPrice)) / 2);
    this.master = new ProximalMaster({ items, charge: prices.charge }, steps, graph.limits.count);
    this.#chance = new Chance(run.counts.nodes ?? 0);
    for (const column of columns) this.#add(column.items, column.level);
    for (let item = 0; item < graph.items; item++) this.#add(Uint16Array.of(item), 0);
  }

  /** Rough nanoseconds so far. */
  get work(): number {
    return this.master.work + this.#pricingWork;
  }

  /** The solution so far, to start another from. */
  get start(): Start {
    return { prices: this.master.prices, columns: this.master.columns };
  }

  /** Returns how many of these coalitions are new and permitted. */
  addAll(coalitions: readonly Uint16Array[]): number {
    return coalitions.reduce((added, items) => added + Number(this.#add(items, 0)), 0);
  }

  #add(items: Uint16Array, level: number): boolean {
    const graph = this.#graph;
    const size = graph.sizeOf(items);
    if (size < graph.limits.minSize || size > graph.limits.maxSize || this.master.has(items)) return false;
    const score = graph.score(items);
    this.#pricingWork += 300 + items.length ** 2;
    // A coalition that the kernels take for a conflict would only throw the prices off.
    if (!(score * this.scaled.scale > -8 * MAX_WEIGHT)) return false;
    this.master.add({ items: items.slice(), score, level });
    return true;
  }

  /** Moves the prices, and looks for columns under them. Resolves with the work since the last round. */
  async round(thorough = false): Promise<number> {
    const { master } = this;
    const { items } = this.#graph;
    this.run.count("rounds");
    const mean = master.columns.reduce((sum, column) => sum + column.items.length, 0) / master.columns.length;
    const most = Math.min(COLUMNS_PER_ITEM * items + 100, Math.floor(MAX_POOL_MEMBERS / mean));
    if (master.columns.length > most) master.trim(Math.floor(0.7 * most));
    master.iterate(ITERATIONS);
    await this.price(this.scaled.toWhole(master.prices), thorough);
    const work = this.work - this.#reported;
    this.#reported = this.work;
    return work;
  }

  /** Searches for columns under these whole prices. Resolves with the number of new columns. */
  async price(prices: Prices, thorough: boolean): Promise<number> {
    const part = thorough ? STARTS.thorough : STARTS.usual;
    const { items } = this.#graph;
    const used = this.master.columns.filter(({ level }) => level > 0);
    const singles = Array.from({ length: items }, (_, item) => [item]);
    const starts = [...used.filter(() => this.#chance.fraction() * used.length < part * items).map((column) => column.items), ...singles.filter(() => this.#chance.fraction() < part / 2)];
    const mean = used.reduce((sum, column) => sum + column.level * column.items.length ** 2, 0) / items;
    const { found, work } = await priceLocally(this.scaled, prices, starts, Math.ceil(PATIENCE + Math.min(items, mean)), this.run);
    this.#pricingWork += work;
    return this.addAll(found);
  }

  /** The structure that the columns of highest level make, if they make one. */
  rounded(): Uint16Array[] | undefined {
    const { items, sizes, limits: { minSize } } = this.#graph;
    const covered = new Uint8Array(items);
    const chosen: Uint16Array[] = [];
    for (const column of this.master.columns.filter(({ level }) => level > 0).sort((a, b) => b.level - a.level)) {
      if (column.items.some((item) => covered[item])) continue;
      for (const item of column.items) covered[item] = 1;
      chosen.push(column.items);
    }
    for (let item = 0; item < items; item++) {
      if (!covered[item] && sizes[item] < minSize) return undefined;
      if (!covered[item]) chosen.push(Uint16Array.of(item));
    }
    return this.#graph.permitsCount(chosen.length) ? chosen : undefined;
  }
}

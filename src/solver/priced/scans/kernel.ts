// One thread's side of a scan: it drives the kernels, and gathers their hits.
import * as layout from "../../../../assembly/layout.js";
import { membersOf } from "../../../game/agents.js";
import { badValue } from "../../../game/values.js";
import type { Arena } from "../../../wasm/arena.js";
import { tableKernels } from "../../../wasm/table-kernels.js";
import { FilterImage } from "../../bounds/filter.js";
import { Collector } from "./collector.js";
import type { Query } from "./query.js";
import { RECORD } from "./records.js";
import type { SummaryUse } from "./skipping.js";

export class ScanKernel {
  readonly collector: Collector;
  readonly #image: FilterImage;
  #arena!: Arena;

  /** `summary` is that of the leaves. */
  constructor(
    readonly query: Query,
    readonly names: readonly string[],
    readonly summary: SummaryUse = { base: { prices: query.prices }, fresh: true },
  ) {
    this.collector = new Collector(query);
    this.#image = new FilterImage(query, summary.base);
  }

  /** Call it again after every `await`: another solve of the same table may have used the slot. */
  use(arena: Arena): void {
    this.#arena = arena;
    this.#image.writeTo(arena);
    tableKernels(arena).prepareLeafLimits(arena.slotPtr, this.query.prices.length);
  }

  /** Scans the 2^bits values at `ptr`, which start at mask `first`. If fresh, returns the least of their summary. */
  scanBlock(ptr: number, summaryPtr: number, first: number, bits: number): number {
    const { slotPtr, f64 } = this.#arena;
    const kernels = tableKernels(this.#arena);
    const leaves = 1 << (bits - layout.LEAF_BITS);
    let least = Infinity;
    for (let leaf = 0; leaf < leaves; ) {
      leaf = kernels.scanLeaves(slotPtr, ptr, summaryPtr, first, leaf, leaves, this.summary.fresh);
      const invalid = f64[(slotPtr + layout.SCAN_INVALID) / 8];
      if (invalid !== 0) throw badValue(f64[ptr / 8 + invalid - first], membersOf(invalid), this.names, this.query.sign);
      least = Math.min(least, f64[(slotPtr + layout.SCAN_LEAST) / 8]);
      this.#gather();
    }
    if (this.query.grain !== undefined) {
      const grained = Boolean(kernels.checkGrain(slotPtr, ptr, 1 << bits, this.query.grain));
      this.collector.addSurvey({ grained, worst: f64[(slotPtr + layout.SCAN_WORST) / 8] });
    }
    return least;
  }

  /** How many leaves of a block the summary leaves open. `openLeaf` gives their indices, until the next scan. */
  listOpenLeaves(summaryPtr: number, first: number, bits: number): number {
    return tableKernels(this.#arena).listOpenLeaves(this.#arena.slotPtr, summaryPtr, first, 1 << (bits - layout.LEAF_BITS));
  }

  openLeaf(at: number): number {
    return this.#arena.i32[(this.#arena.slotPtr + layout.SCAN_OPEN_LEAVES) / 4 + at];
  }

  scanColumns(columnsPtr: number, at: number, end: number): void {
    while (at < end) {
      at = tableKernels(this.#arena).scanColumns(this.#arena.slotPtr, columnsPtr, at, end);
      this.#gather();
    }
  }

  /** Takes the part of each size that this thread has scanned. */
  anticipate(scanned: readonly number[]): void {
    this.collector.anticipate(scanned);
    this.#lowerLimits();
  }

  #gather(): void {
    const { slotPtr, f64 } = this.#arena;
    const first = (slotPtr + layout.SCAN_HITS) / 8;
    const hits = f64[(slotPtr + layout.SCAN_HIT_COUNT) / 8];
    if (hits > 0 && this.collector.add(f64, first, first + RECORD * hits)) this.#lowerLimits();
  }

  #lowerLimits(): void {
    this.#image.setLimits(this.collector.limits);
    this.#image.writeLimitsTo(this.#arena);
    tableKernels(this.#arena).prepareLeafLimits(this.#arena.slotPtr, this.query.prices.length);
  }
}

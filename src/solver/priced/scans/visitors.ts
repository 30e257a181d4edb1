// How one thread gets the values of a block in front of the kernel: from a table, or from a source.
import { LEAF_BITS, LEAF_BYTES, SCAN_BLOCK, SCAN_BLOCK_SUMMARY } from "../../../../assembly/layout.js";
import { type BlockTerms, type Fill, openBlocks } from "../../../dcvc/blocks.js";
import { openSource, type SourceSpec } from "../../../game/source.js";
import { type Arena, DATA_PTR } from "../../../wasm/arena.js";
import type { Shards } from "../../../wasm/shards.js";
import { blockAt, type Blocks } from "./blocks.js";
import type { ScanKernel } from "./kernel.js";
import { Drift, type SummaryUse } from "./skipping.js";

/** Scans the blocks from index `from` up to `to`. Only a user's function can be stopped midway, and says so with false. */
export type Visitor = (from: number, to: number) => void | Promise<boolean>;

/** Adds up the milliseconds that go on computing or reading values. */
export interface LoadClock {
  ms: number;
}

export async function openFill(spec: SourceSpec, arena: Arena, filter: BlockTerms): Promise<Fill> {
  if (spec.kind === "function") return openBlocks(spec, arena, filter);
  const source = await openSource(spec, arena);
  return (ptr, first, bits) => (source.fill(ptr, first, bits), true);
}

/** If `summarised`, each shard has a summary by leaf after its values. */
export function tableVisitor(kernel: ScanKernel, blocks: Blocks, shards: Shards, summarised: boolean): Visitor {
  return (from, to) => {
    for (let i = from, current; i < to; i++) {
      const first = blockAt(blocks, i);
      const arena = shards.arenaOf(first);
      if (arena !== current) kernel.use((current = arena));
      kernel.scanBlock(shards.ptrOf(first), summarised ? shards.summaryPtrOf(first) : arena.slotPtr + SCAN_BLOCK_SUMMARY, first, blocks.bits);
    }
  };
}

/**
 * For a source that answers at once, in an arena whose data is a summary by leaf. A later scan fills only the leaves
 * that are open, where each costs `leafFactor` times its part of a block. Limits only fall, so the kernel looks into no other.
 */
export function leafVisitor(kernel: ScanKernel, blocks: Blocks, arena: Arena, fill: Fill, clock: LoadClock, leafFactor: number): Visitor {
  const blockPtr = arena.slotPtr + SCAN_BLOCK;
  kernel.use(arena);
  return (from, to) => {
    for (let i = from; i < to; i++) {
      const first = blockAt(blocks, i);
      const summaryPtr = DATA_PTR + 4 * (first / (1 << LEAF_BITS));
      const open = kernel.summary.fresh ? Infinity : kernel.listOpenLeaves(summaryPtr, first, blocks.bits);
      if (open === 0) continue;
      const start = performance.now();
      if (open * leafFactor > 1 << (blocks.bits - LEAF_BITS)) void fill(blockPtr, first, blocks.bits);
      else for (let at = 0; at < open; at++) void fill(blockPtr + kernel.openLeaf(at) * LEAF_BYTES, first + (kernel.openLeaf(at) << LEAF_BITS), LEAF_BITS);
      clock.ms += performance.now() - start;
      kernel.scanBlock(blockPtr, summaryPtr, first, blocks.bits);
    }
  };
}

/** For any source. A `summary` has one entry for each block. */
export function blockVisitor(
  kernel: ScanKernel,
  blocks: Blocks,
  arena: Arena,
  fill: Fill,
  clock: LoadClock,
  summary?: SummaryUse & { entries: Float32Array },
): Visitor {
  const drift = summary && !summary.fresh ? new Drift(kernel.query.prices, summary.base.prices, blocks.bits) : undefined;
  const { limits } = kernel.collector;
  kernel.use(arena);
  return async (from, to) => {
    for (let i = from; i < to; i++) {
      const first = blockAt(blocks, i);
      if (drift?.rulesOut(summary!.entries[first / (1 << blocks.bits)], first, limits)) continue;
      const start = performance.now();
      const filled = fill(arena.slotPtr + SCAN_BLOCK, first, blocks.bits);
      if (filled !== true && !(await filled)) return false;
      clock.ms += performance.now() - start;
      const least = kernel.scanBlock(arena.slotPtr + SCAN_BLOCK, arena.slotPtr + SCAN_BLOCK_SUMMARY, first, blocks.bits);
      if (summary?.fresh) summary.entries[first / (1 << blocks.bits)] = least;
    }
    return true;
  };
}

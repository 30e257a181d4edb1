// The memory that both kinds of pricing work in, for one graph and all that are contracted from it.
import { MAX_BOUNDED_SIZE, NODE_HEADER, STACK_HEADER, VIEW_HEADER } from "../../../../assembly/graph/layout.js";
import type { Arena } from "../../../wasm/arena.js";
import type { ItemGraph } from "../model/item-graph.js";
import { borrowRegions, rowBytes, threadsWithin, wholeLines } from "../regions.js";

export const HITS_BYTES = 2 ** 16;
/** Graphs of more items than this have no nested prices. */
export const MAX_NESTED_ITEMS = 160;

/** Each thread's scratch is:   | view | ups, a row | hits | stack | */
export interface WorkspaceRef {
  memory: WebAssembly.Memory;
  at: Record<"matrix" | "floats" | "sizes" | "halves" | "nested" | "levels" | "scratch", number>;
  scratch: { bytes: number; ups: number; hits: number; stack: number };
  threads: number;
  items: number;
  minSize: number;
  maxSize: number;
  /** Whether the largest size can bind, and whether it is small enough for a bound of its own. */
  capped: boolean;
  bySize: boolean;
}

/** Recycle the arena at the end. */
export function borrowWorkspace({ items, agents, limits: { minSize, maxSize } }: ItemGraph, wanted: number): { arena: Arena; ref: WorkspaceRef } {
  const row = rowBytes(items);
  const capped = maxSize < agents;
  const bySize = capped && maxSize <= MAX_BOUNDED_SIZE;
  const ups = VIEW_HEADER + 3 * row;
  const hits = ups + row;
  // Starting a subproblem can write a few hits before the room is first checked.
  const stack = hits + HITS_BYTES + 16 * row + 1024;
  // Each cut to half the items adds a node and a view, and all the views together are less than half a matrix.
  const bytes = wholeLines(stack + STACK_HEADER + (Math.min(items, maxSize) + 40) * (NODE_HEADER + 2 * row) + (items * row) / 2);
  const threads = threadsWithin(wanted, items * row);
  const nested = Math.min(items, MAX_NESTED_ITEMS) + 1;
  const { arena, at } = borrowRegions({
    matrix: items * row,
    floats: items * row,
    sizes: row,
    halves: bySize ? maxSize * row : 0,
    nested: nested * rowBytes(nested),
    levels: rowBytes(nested),
    scratch: threads * bytes,
  });
  return { arena, ref: { memory: arena.memory, at, scratch: { bytes, ups, hits, stack }, threads, items, minSize, maxSize, capped, bySize } };
}

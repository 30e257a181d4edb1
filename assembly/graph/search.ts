// What the exact pricing searches share. A coalition's gain is its weight less its price. For one head item, a search meets
// or rules out every coalition of the head and earlier items that gains more than `best`. All numbers are whole.
import { NODE_GAIN, NODE_ITEM, NODE_PARENT, NODE_SIZE, VIEW_HEADER, VIEW_MATRIX, VIEW_STRIDE } from "./layout";

/** An item that adds less than this is in conflict with a chosen one. */
export const HOPELESS = -(1 << 29);
/** In place of an item to branch on: the node is ruled out. */
export const NONE: usize = -1;

export let rootView: usize = 0;
export let stackPtr: usize = 0;
export let minSize = 1;
export let maxSize = 0;
/** Whether every coalition above the threshold is wanted, and not just the best. */
export let listing = false;
export let best = 0;

let hitsPtr: usize = 0;
let hitsEnd: usize = 0;
let hitPtr: usize = 0;

export function describeExact(view: usize, stack: usize, hits: usize, hitsBytes: usize, least: i32, most: i32, list: bool): void {
  rootView = view;
  stackPtr = stack;
  hitPtr = hitsPtr = hits;
  hitsEnd = hits + hitsBytes;
  minSize = least;
  maxSize = most;
  listing = list;
}

export function setExactBest(threshold: i32): void {
  best = threshold;
}

/** The most that a coalition was found to gain, or the threshold. */
export function exactBest(): i32 {
  return best;
}

/** Returns the bytes of the hits so far, and starts again. */
export function takeExactHits(): usize {
  const bytes = hitPtr - hitsPtr;
  hitPtr = hitsPtr;
  return bytes;
}

export function hitsAreFull(): bool {
  return hitPtr >= hitsEnd;
}

/** Items go by their offset in a row. */
export function rowOf(view: usize, item: usize): usize {
  return load<usize>(view, VIEW_MATRIX) + (item >> 2) * load<usize>(view, VIEW_STRIDE);
}

export function priceOf(view: usize, item: usize): i32 {
  return load<i32>(view + item, VIEW_HEADER);
}

export function sizeOf(view: usize, item: usize): i32 {
  return load<i32>(view + load<usize>(view, VIEW_STRIDE) + item, VIEW_HEADER);
}

/** Fills in a node, and records its chosen items if they gain enough. */
export function openNode(node: usize, parent: usize, item: i32, size: i32, gain: i32): void {
  store<usize>(node, parent, NODE_PARENT);
  store<i32>(node, item, NODE_ITEM);
  store<i32>(node, size, NODE_SIZE);
  store<i32>(node, gain, NODE_GAIN);
  if (gain > best && size >= minSize) record(node);
}

function record(node: usize): void {
  if (!listing) best = load<i32>(node, NODE_GAIN);
  const start = hitPtr;
  for (let step = node; step != 0; step = load<usize>(step, NODE_PARENT)) store<u16>((hitPtr += 2), load<i32>(step, NODE_ITEM));
  store<u16>(start, (hitPtr - start) >> 1);
  hitPtr += 2;
}

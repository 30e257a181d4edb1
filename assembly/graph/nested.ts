// The exact search for dense graphs. It decides the items in one order, from the head down, so the free items are always
// the first few. Such prefixes have proven prices of their own, far lower than those of the whole graph. With `adds` an
// item's weight to the chosen ones less its price, the free items add at most
//
//   the sum over the free items of max(0, adds + the prefix's price).
import { CONFLICT, NODE_BOUND, NODE_GAIN, NODE_HEADER, NODE_LEFT, NODE_PARENT, NODE_SIZE, VIEW_HEADER, VIEW_STRIDE } from "./layout";
import { best, hitsAreFull, HOPELESS, maxSize, openNode, priceOf, rootView, rowOf, sizeOf, stackPtr } from "./search";
import { sumLanes } from "./vectors";

let tablePtr: usize = 0;
let levelsPtr: usize = 0;
let stride: usize = 0;
let node: usize = 0;
/** The search ends when it is back at this node. */
let bottom: usize = 0;

/**
 * `table` has a row of prices for each length of prefix, with CONFLICT past its end. `levels` has a number for each length,
 * which is the same where the prices are.
 */
export function startNested(head: i32, table: usize, levels: usize): void {
  tablePtr = table;
  levelsPtr = levels;
  stride = load<usize>(rootView, VIEW_STRIDE);
  bottom = 0;
  // The empty coalition is the head's parent in all but name.
  for (let at: usize = 0; at < stride; at += 16) v128.store(stackPtr + at, i32x4.neg(v128.load(rootView + at, VIEW_HEADER)), NODE_HEADER);
  const item = <usize>head << 2;
  node = choose(stackPtr, 0, item, sizeOf(rootView, item), -priceOf(rootView, item));
}

/** Decides the last free item before the search begins, so that threads can share one head. */
export function decideNested(chosen: bool): void {
  if (node == 0) return;
  const item = load<usize>(node, NODE_LEFT) - 4;
  const size = load<i32>(node, NODE_SIZE) + sizeOf(rootView, item);
  const adds = load<i32>(node + item, NODE_HEADER);
  if (load<i32>(node, NODE_BOUND) <= best || (chosen && (size > maxSize || adds <= HOPELESS))) node = bottom = 0;
  else if (chosen) node = choose(node, (bottom = node), item, size, load<i32>(node, NODE_GAIN) + adds);
  else {
    store<usize>(node, item, NODE_LEFT);
    store<i32>(node, boundAt(node, item), NODE_BOUND);
  }
}

function pricesFor(left: usize): usize {
  return tablePtr + (left >> 2) * stride;
}

function boundAt(ptr: usize, left: usize): i32 {
  const zero = i32x4.splat(0);
  let sum = zero;
  for (let at: usize = 0, pricesPtr = pricesFor(left); at < left; at += 16) {
    sum = i32x4.add(sum, i32x4.max_s(i32x4.add(v128.load(ptr + at, NODE_HEADER), v128.load(pricesPtr + at)), zero));
  }
  return load<i32>(ptr, NODE_GAIN) + inline.always(sumLanes(sum));
}

/** Makes the node after `from` its child with this item, in which the items before that are free. */
function choose(from: usize, parent: usize, item: usize, size: i32, gain: i32): usize {
  const child = from + NODE_HEADER + stride;
  const zero = i32x4.splat(0);
  const conflict = i32x4.splat(CONFLICT);
  let sum = zero;
  for (let at: usize = 0, rowPtr = rowOf(rootView, item), pricesPtr = pricesFor(item); at < item; at += 16) {
    const adds = i32x4.max_s(i32x4.add(v128.load(from + at, NODE_HEADER), v128.load(rowPtr + at)), conflict);
    v128.store(child + at, adds, NODE_HEADER);
    sum = i32x4.add(sum, i32x4.max_s(i32x4.add(adds, v128.load(pricesPtr + at)), zero));
  }
  inline.always(openNode(child, parent, <i32>item >> 2, size, gain));
  store<usize>(child, item, NODE_LEFT);
  store<i32>(child, gain + inline.always(sumLanes(sum)), NODE_BOUND);
  return child;
}

/** Searches for about `work` vectors, or until the room for hits runs low. Returns the work done, negated if there is more to do. */
export function runNested(allowance: i32): i32 {
  let ptr = node;
  let work = 1;
  while (ptr != bottom && work < allowance && !hitsAreFull()) {
    const left = load<usize>(ptr, NODE_LEFT);
    const bound = load<i32>(ptr, NODE_BOUND);
    if (bound <= best || left == 0) {
      ptr = load<usize>(ptr, NODE_PARENT);
      continue;
    }
    const item = left - 4;
    const adds = load<i32>(ptr + item, NODE_HEADER);
    const term = adds + load<i32>(pricesFor(left) + item);
    const size = load<i32>(ptr, NODE_SIZE) + sizeOf(rootView, item);
    const sameLevel = load<i32>(levelsPtr + left) == load<i32>(levelsPtr + item);
    store<usize>(ptr, item, NODE_LEFT);
    store<i32>(ptr, sameLevel ? bound - max(term, 0) : inline.always(boundAt(ptr, item)), NODE_BOUND);
    work += 2;
    if (adds <= HOPELESS || bound + min(term, 0) <= best || size > maxSize) continue;
    ptr = inline.always(choose(ptr, ptr, item, size, load<i32>(ptr, NODE_GAIN) + adds));
    work += <i32>(item >> 5) + 2;
  }
  node = ptr;
  return ptr == bottom ? work : -work;
}

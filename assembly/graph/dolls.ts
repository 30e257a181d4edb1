// The exact search for sparse graphs and small coalitions, which branches on the most promising item. For each free item,
//
//   link   = its weight to the chosen items
//   charge = twice its price, less its positive weight to the free items
//
// A set T of free items adds link(T) + gain(T). That gain is at most -charge(T) / 2, and at most `doll`, which the
// searches of the earlier heads establish (Russian dolls). So for any t from 0 to 1, T adds at most
//
//   (1 - t) doll + the sum over the free items of max(0, link - t charge / 2).
import { boundBySize } from "./by-size";
import { CONFLICT, MAX_PRICES, NODE_GAIN, NODE_HEADER, NODE_PARENT, NODE_SIZE, NODE_VIEW, NODE_WIDTH, STACK_HEADER, VIEW_HEADER, VIEW_MATRIX, VIEW_STRIDE } from "./layout";
import { best, hitsAreFull, HOPELESS, listing, maxSize, minSize, NONE, openNode, priceOf, rootView, rowOf, sizeOf, stackPtr } from "./search";
import { firstLane, sumLanes } from "./vectors";

/** An item that is out has this charge, and a link near CONFLICT. It then adds to no bound, and is not dropped again. */
const OUT_CHARGE = -(11 << 27);
const AGAIN: usize = -2;
/** Rows of more bytes than this are cut down to the free items, once those are at most half. */
const COMPACT_WIDTH: usize = 256;

let halvesPtr: usize = 0;
/** Whether the largest size can bind, and whether `doll` is known. */
let capped = false;
let useDolls = false;
let doll = 0;
/** For a listing: the most that a coalition can gain, and whether only those are wanted that every split makes worse. */
let mostGain = 0;
let connected = false;

let node: usize = 0;
/** The search ends when it is back at this node. */
let bottom: usize = 0;
let work = 0;

/** `halves` is for the bound by size, or 0. */
export function describeDolls(halves: usize, isCapped: bool, dolls: bool, dollGain: i32, most: i32, onlyConnected: bool): void {
  halvesPtr = halves;
  capped = isCapped;
  useDolls = dolls;
  doll = dollGain;
  mostGain = most;
  connected = onlyConnected;
}

/** Starts at the head alone. `ups` has each item's positive weight to the items before the head. */
export function startDolls(head: i32, upsPtr: usize): void {
  const item = <usize>head << 2;
  const width = (item + 15) & ~15;
  const rowPtr = rowOf(rootView, item);
  node = stackPtr + STACK_HEADER;
  bottom = 0;
  for (let at: usize = 0; at < width; at += 4) {
    store<i32>(node + at, at < item ? load<i32>(rowPtr + at) : CONFLICT, NODE_HEADER);
    store<i32>(node + width + at, at < item ? 2 * priceOf(rootView, at) - load<i32>(upsPtr + at) : OUT_CHARGE, NODE_HEADER);
  }
  enter(0, head, sizeOf(rootView, item), -priceOf(rootView, item), width, rootView);
}

/** Decides an item before the search begins, so that threads can share one head. */
export function decideDolls(item: i32, chosen: bool): void {
  const at = <usize>item << 2;
  if (node == 0) return;
  if (!chosen) return putOut(node, at);
  bottom = node;
  if (load<i32>(node + at, NODE_HEADER) > HOPELESS) choose(at);
  // No bound has been checked, so the gain could fall until it overflows.
  if (node == bottom || load<i32>(node, NODE_GAIN) < HOPELESS - MAX_PRICES) node = bottom = 0;
}

/** Searches for about `allowance` vectors, or until the room for hits runs low. Returns the work done, negated if there is more to do. */
export function runDolls(allowance: i32): i32 {
  for (work = 1; node != bottom && work < allowance && !hitsAreFull(); ) {
    let item: usize = 0;
    if (halvesPtr != 0) {
      item = boundBySize(node, halvesPtr);
      work += (load<i32>(node, NODE_WIDTH) >> 3) + 12 * (maxSize - load<i32>(node, NODE_SIZE));
    }
    if (item != NONE && (useDolls || halvesPtr == 0)) item = boundByDolls();
    if (item == NONE) node = load<usize>(node, NODE_PARENT);
    else choose(item);
  }
  return node == bottom ? work : -work;
}

/** Opens the node, and bars the items that no longer fit. */
function enter(parent: usize, item: i32, size: i32, gain: i32, width: usize, view: usize): void {
  inline.always(openNode(node, parent, item, size, gain));
  store<usize>(node, width, NODE_WIDTH);
  store<usize>(node, view, NODE_VIEW);
  if (!capped) return;
  const sizesPtr = view + load<usize>(view, VIEW_STRIDE);
  const room = i32x4.splat(maxSize - size);
  for (let at: usize = 0, ptr = node; at < width; at += 16) {
    const tooLarge = i32x4.gt_s(v128.load(sizesPtr + at, VIEW_HEADER), room);
    v128.store(ptr + at, v128.bitselect(i32x4.splat(CONFLICT), v128.load(ptr + at, NODE_HEADER), tooLarge), NODE_HEADER);
  }
}

function markOut(ptr: usize, width: usize, at: usize): void {
  store<i32>(ptr + at, CONFLICT, NODE_HEADER);
  store<i32>(ptr + width + at, OUT_CHARGE, NODE_HEADER);
}

function putOut(ptr: usize, item: usize): void {
  const width = load<usize>(ptr, NODE_WIDTH);
  const rowPtr = rowOf(load<usize>(ptr, NODE_VIEW), item);
  const zero = i32x4.splat(0);
  for (let at: usize = 0, chargesPtr = ptr + width; at < width; at += 16) {
    v128.store(chargesPtr + at, i32x4.add(v128.load(chargesPtr + at, NODE_HEADER), i32x4.max_s(v128.load(rowPtr + at), zero)), NODE_HEADER);
  }
  markOut(ptr, width, item);
  work += <i32>(width >> 5) + 4;
}

/** Goes down to a child that has chosen the item. In the node that is left behind, the item is out. */
function choose(item: usize): void {
  const parent = node;
  const width = load<usize>(parent, NODE_WIDTH);
  const view = load<usize>(parent, NODE_VIEW);
  const stride = load<usize>(view, VIEW_STRIDE);
  const rowPtr = rowOf(view, item);
  const child = parent + NODE_HEADER + 2 * width;
  const size = load<i32>(parent, NODE_SIZE) + sizeOf(view, item);
  const gain = load<i32>(parent, NODE_GAIN) + load<i32>(parent + item, NODE_HEADER) - priceOf(view, item);
  const zero = i32x4.splat(0);
  const conflict = i32x4.splat(CONFLICT);
  for (let at: usize = 0; at < width; at += 16) {
    const weights = v128.load(rowPtr + at);
    const charges = i32x4.add(v128.load(parent + width + at, NODE_HEADER), i32x4.max_s(weights, zero));
    v128.store(parent + width + at, charges, NODE_HEADER);
    v128.store(child + width + at, charges, NODE_HEADER);
    v128.store(child + at, i32x4.max_s(i32x4.add(v128.load(parent + at, NODE_HEADER), weights), conflict), NODE_HEADER);
  }
  markOut(parent, width, item);
  markOut(child, width, item);
  node = child;
  enter(parent, load<i32>(view + 2 * stride + item, VIEW_HEADER), size, gain, width, view);
}

/** Returns the offset of the item to branch on, or NONE if no more items can make a coalition that gains enough. */
function boundByDolls(): usize {
  const zero = i32x4.splat(0);
  const room = best - load<i32>(node, NODE_GAIN);
  let branch = AGAIN;
  while (branch == AGAIN) {
    const linksPtr = node;
    const width = load<usize>(linksPtr, NODE_WIDTH);
    let none = zero, eighth = zero, half = zero, whole = zero;
    for (let at: usize = 0; at < width; at += 16) {
      const links = v128.load(linksPtr + at, NODE_HEADER);
      const charges = v128.load(linksPtr + width + at, NODE_HEADER);
      none = i32x4.add(none, i32x4.max_s(links, zero));
      eighth = i32x4.add(eighth, i32x4.max_s(i32x4.sub(links, i32x4.shr_s(charges, 4)), zero));
      half = i32x4.add(half, i32x4.max_s(i32x4.sub(links, i32x4.shr_s(charges, 2)), zero));
      whole = i32x4.add(whole, i32x4.max_s(i32x4.sub(links, i32x4.shr_s(charges, 1)), zero));
    }
    work += <i32>(width >> 3) + 16;
    const linked = inline.always(sumLanes(none));
    let bound = inline.always(sumLanes(whole));
    let shift = 1;
    if (useDolls) {
      const byHalf = inline.always(sumLanes(half)) + doll - (doll >> 1);
      const byEighth = inline.always(sumLanes(eighth)) + doll - (doll >> 3);
      shift = select<i32>(4, select<i32>(2, 1, byHalf < bound), byEighth < min(byHalf, bound));
      bound = min(bound, min(byHalf, byEighth));
    }
    if (bound <= room || (useDolls && linked + doll <= room) || (connected && linked == 0)) return NONE;
    branch = inline.always(dropOrBranch(shift, max(room - bound, HOPELESS)));
  }
  return branch;
}

/**
 * Puts out each item that would take at least `spare` off the bound for t = 2 / 2^shift, and each whose best case is a
 * loss, if the coalition may form without it. Returns AGAIN if the node has changed, and otherwise what to branch on.
 */
function dropOrBranch(shift: i32, spare: i32): usize {
  const linksPtr = node;
  const width = load<usize>(linksPtr, NODE_WIDTH);
  const view = load<usize>(linksPtr, NODE_VIEW);
  const loss = i32x4.splat(load<i32>(linksPtr, NODE_SIZE) < minSize ? HOPELESS : listing ? best - mostGain : 0);
  const spares = i32x4.splat(spare);
  const out = i32x4.splat(OUT_CHARGE >> 1);
  let dropped = false;
  let count = i32x4.splat(0);
  let top = i32x4.splat(i32.MIN_VALUE);
  let topAt = count;
  for (let at: usize = 0; at < width; at += 16) {
    const links = v128.load(linksPtr + at, NODE_HEADER);
    const charges = v128.load(linksPtr + width + at, NODE_HEADER);
    const isFree = i32x4.gt_s(charges, out);
    const bestCase = i32x4.add(i32x4.sub(links, charges), v128.load(view + at, VIEW_HEADER));
    const useful = v128.and(i32x4.gt_s(bestCase, loss), i32x4.gt_s(i32x4.sub(links, i32x4.shr_s(charges, shift)), spares));
    for (let mask = i32x4.bitmask(v128.andnot(isFree, useful)); mask != 0; mask &= mask - 1) {
      inline.always(putOut(linksPtr, at + firstLane(mask)));
      dropped = true;
    }
    count = i32x4.sub(count, isFree);
    const promise = i32x4.sub(links, i32x4.shr_s(charges, 2));
    topAt = v128.bitselect(i32x4.splat(<i32>at), topAt, i32x4.gt_s(promise, top));
    top = i32x4.max_s(top, promise);
  }
  if (dropped) return AGAIN;
  const items = inline.always(sumLanes(count));
  if (items == 0) return NONE;
  if (width <= COMPACT_WIDTH || <usize>items << 3 > width || halvesPtr != 0) return inline.always(bestLane(top, topAt));
  compact(items);
  return AGAIN;
}

function bestLane(top: v128, topAt: v128): usize {
  let most = i32x4.max_s(top, v128.shuffle<i32>(top, top, 2, 3, 0, 1));
  most = i32x4.max_s(most, v128.shuffle<i32>(most, most, 1, 0, 3, 2));
  const lane = firstLane(i32x4.bitmask(i32x4.eq(top, most)));
  v128.store(stackPtr, topAt);
  return load<usize>(stackPtr + lane) + lane;
}

/** Puts in place of the node one that sees only its free items. */
function compact(items: i32): void {
  const old = node;
  const oldWidth = load<usize>(old, NODE_WIDTH);
  const oldView = load<usize>(old, NODE_VIEW);
  const oldStride = load<usize>(oldView, VIEW_STRIDE);
  const end = <usize>items << 2;
  const width = (end + 15) & ~15;
  const view = old + NODE_HEADER + 2 * oldWidth;
  const matrixPtr = view + VIEW_HEADER + 3 * width;
  node = matrixPtr + <usize>items * width;
  store<usize>(view, width, VIEW_STRIDE);
  store<usize>(view, matrixPtr, VIEW_MATRIX);
  memory.copy(node, old, NODE_HEADER);
  store<usize>(node, width, NODE_WIDTH);
  store<usize>(node, view, NODE_VIEW);
  let to: usize = 0;
  for (let at: usize = 0; at < oldWidth; at += 4) {
    const charge = load<i32>(old + oldWidth + at, NODE_HEADER);
    if (charge <= OUT_CHARGE >> 1) continue;
    store<i32>(node + to, load<i32>(old + at, NODE_HEADER), NODE_HEADER);
    store<i32>(node + width + to, charge, NODE_HEADER);
    for (let row: usize = 0; row < 3; row++) store<i32>(view + row * width + to, load<i32>(oldView + row * oldStride + at, VIEW_HEADER), VIEW_HEADER);
    // The old links are spent, and make room for the offsets of the free items.
    store<usize>(old + to, at, NODE_HEADER);
    to += 4;
  }
  for (; to < width; to += 4) markOut(node, width, to);
  for (let from: usize = 0, ptr = matrixPtr; from < end; from += 4, ptr += width) {
    const rowPtr = rowOf(oldView, load<usize>(old + from, NODE_HEADER));
    for (to = 0; to < width; to += 4) store<i32>(ptr + to, to < end ? load<i32>(rowPtr + load<usize>(old + to, NODE_HEADER)) : CONFLICT);
  }
  work += (items * items) >> 1;
}

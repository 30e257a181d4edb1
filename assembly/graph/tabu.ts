// Pricing by local search: a short tabu search that adds or drops one item at a time, in f32. It proves nothing.
import { firstLane, largestFloat, randomBelow, seedRandom } from "./vectors";

let matrixPtr: usize = 0;
let stride: usize = 0;
let pricesPtr: usize = 0;
let sizesPtr: usize = 0;
let minSize = 1;
let maxSize = 0;
/** Rows: what each item adds to the coalition; 0 where it may be added, and where it may be dropped, or else -Infinity. */
let addsPtr: usize = 0;
let mayAddPtr: usize = 0;
let mayDropPtr: usize = 0;
/** The members, u16, and for each step the item that stops being tabu then. */
let membersPtr: usize = 0;
let releasesPtr: usize = 0;
let count = 0;

/** A tenure is shorter than this. */
const RING = 16;

/** `scratch` has room for four rows and RING numbers. Padding has a price of Infinity. */
export function describeTabu(matrix: usize, rowBytes: usize, prices: usize, sizes: usize, scratch: usize, least: i32, most: i32, seed: u32): void {
  matrixPtr = matrix;
  stride = rowBytes;
  pricesPtr = prices;
  sizesPtr = sizes;
  minSize = least;
  maxSize = most;
  addsPtr = scratch;
  mayAddPtr = scratch + stride;
  mayDropPtr = scratch + 2 * stride;
  membersPtr = scratch + 3 * stride;
  releasesPtr = scratch + 4 * stride;
  seedRandom(seed);
}

function addRow(item: usize, sign: f32): void {
  const rowPtr = matrixPtr + (item >> 2) * stride;
  const signs = f32x4.splat(sign);
  for (let at: usize = 0, adds = addsPtr, end = stride; at < end; at += 16) {
    v128.store(adds + at, f32x4.add(v128.load(adds + at), f32x4.mul(signs, v128.load(rowPtr + at))));
  }
}

function dropMember(item: usize): void {
  let ptr = membersPtr;
  while (<usize>load<u16>(ptr) != item >> 2) ptr += 2;
  store<u16>(ptr, load<u16>(membersPtr + (--count << 1)));
}

function addScores(at: usize, room: v128): v128 {
  const scores = f32x4.add(v128.load(addsPtr + at), v128.load(mayAddPtr + at));
  return v128.bitselect(f32x4.splat(-Infinity), scores, i32x4.gt_s(v128.load(sizesPtr + at), room));
}

/**
 * Walks from the coalition at `startPtr` until `patience` steps have not improved on the best. Writes the best permitted
 * coalition to `outPtr` if it gains more than `threshold`, and otherwise a length of 0. Returns the number of steps.
 */
export function runTabu(startPtr: usize, patience: i32, threshold: f32, outPtr: usize): i32 {
  const never = f32x4.splat(-Infinity);
  for (let at: usize = 0; at < stride; at += 16) {
    v128.store(addsPtr + at, f32x4.neg(v128.load(pricesPtr + at)));
    v128.store(mayAddPtr + at, f32x4.splat(0));
    v128.store(mayDropPtr + at, never);
  }
  memory.fill(releasesPtr, 0, 4 * RING);
  count = load<u16>(startPtr);
  memory.copy(membersPtr, startPtr + 2, count << 1);
  let gain: f32 = 0;
  let size = 0;
  for (let i = 0; i < count; i++) {
    const item = <usize>load<u16>(membersPtr + (i << 1)) << 2;
    gain += load<f32>(addsPtr + item);
    size += load<i32>(sizesPtr + item);
    store<f32>(mayAddPtr + item, -Infinity);
    store<f32>(mayDropPtr + item, 0);
    addRow(item, 1);
  }
  store<u16>(outPtr, 0);
  let best = -f32.MAX_VALUE;
  let step = count;
  for (let end = step + patience; step < end; step++) {
    if (gain > best && size >= minSize) {
      // Rounding alone must not keep the walk going.
      if (gain - best > 1e-4 * abs(gain) + 1) end = max(end, step + (patience >> 1));
      best = gain;
      if (gain > threshold) {
        store<u16>(outPtr, count);
        memory.copy(outPtr + 2, membersPtr, count << 1);
      }
    }
    const release = load<usize>(releasesPtr + (step % RING << 2));
    if (release != 0) store<f32>(release, 0);
    store<usize>(releasesPtr + (step % RING << 2), 0);

    const room = i32x4.splat(maxSize - size);
    let adds = never;
    for (let at: usize = 0, last = stride; at < last; at += 16) adds = f32x4.pmax(adds, inline.always(addScores(at, room)));
    let score = inline.always(largestFloat(adds));
    let item: usize = -1;
    for (let i = 0; i < count && count > 1 && (size >= minSize || score == -Infinity); i++) {
      const member = <usize>load<u16>(membersPtr + (i << 1)) << 2;
      const drop = load<f32>(mayDropPtr + member) - load<f32>(addsPtr + member);
      if (!(drop > score)) continue;
      score = drop;
      item = member;
    }
    if (!(score > -Infinity)) break;
    const adding = item == -1;
    if (adding) {
      // Starting anywhere breaks ties at random.
      let at = <usize>randomBelow(<u32>stride >> 4) << 4;
      let mask: i32;
      while ((mask = i32x4.bitmask(f32x4.eq(inline.always(addScores(at, room)), f32x4.splat(score)))) == 0) at = at + 16 == stride ? 0 : at + 16;
      item = at + firstLane(mask);
      store<u16>(membersPtr + (count++ << 1), item >> 2);
    } else {
      dropMember(item);
    }
    gain += score;
    size += adding ? load<i32>(sizesPtr + item) : -load<i32>(sizesPtr + item);
    addRow(item, adding ? 1 : -1);
    store<f32>((adding ? mayAddPtr : mayDropPtr) + item, -Infinity);
    let until = step + 2 + (adding ? randomBelow(min(count, 5)) : 2 + randomBelow(4));
    while (load<usize>(releasesPtr + (until % RING << 2)) != 0) until++;
    store<usize>(releasesPtr + (until % RING << 2), (adding ? mayDropPtr : mayAddPtr) + item);
  }
  return step;
}

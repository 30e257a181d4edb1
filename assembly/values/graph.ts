// Graph games. The coalitions of a block share their higher members, and a coalition's lower members pick a leaf and a
// column in it, so
//
//   value = scale * (inside[leaf, column] + columnSums[column] + leafSums[leaf])
//
// where `inside` is the same for every block, and the sums hold all the weight that touches the higher members.
// The weights may come in several limbs, whose sums are added in order before they are scaled.
import {
  BLOCK_BITS, GRAPH_COLUMN_SUMS, GRAPH_INSIDE, GRAPH_LEAF_SUMS, GRAPH_LIMB_BYTES, GRAPH_LINKS, GRAPH_ROW_BYTES, GRAPH_WEIGHTS, LEAF_BITS,
} from "../layout";
import { sumOver, sumSubsets } from "./sums";

const IN_BLOCK: u64 = (1 << BLOCK_BITS) - 1;
const IN_LEAF: u64 = (1 << LEAF_BITS) - 1;
const LEAF_BYTES: usize = 8 << LEAF_BITS;
const LEAF_LINKS = GRAPH_LINKS + 8 * LEAF_BITS;

/** Call it once the weights are written. */
export function prepareGraph(limbPtr: usize, agents: i32): void {
  const insidePtr = limbPtr + GRAPH_INSIDE;
  store<f64>(insidePtr, 0);
  for (let agent = 0; agent < min(agents, BLOCK_BITS); agent++) {
    const rowPtr = limbPtr + GRAPH_WEIGHTS + agent * GRAPH_ROW_BYTES;
    const half = <usize>8 << agent;
    sumSubsets(insidePtr + half, rowPtr, agent, load<f64>(rowPtr + 8 * agent));
    for (let ptr = insidePtr; ptr != insidePtr + half; ptr += 8) store<f64>(ptr + half, load<f64>(ptr + half) + load<f64>(ptr));
  }
}

/** Writes the links of the BLOCK_BITS = 12 lowest agents to the higher members, and returns the weight among those. */
function linkHigher(limbPtr: usize, higher: u64): f64 {
  let inside: f64 = 0;
  let a = f64x2.splat(0), b = a, c = a, d = a, e = a, f = a;
  for (let rest = higher; rest != 0; rest &= rest - 1) {
    const rowPtr = limbPtr + GRAPH_WEIGHTS + <usize>ctz(rest) * GRAPH_ROW_BYTES;
    inside += inline.always(sumOver(rowPtr, higher & (rest ^ (rest - 1)), 0));
    a = f64x2.add(a, v128.load(rowPtr));
    b = f64x2.add(b, v128.load(rowPtr, 16));
    c = f64x2.add(c, v128.load(rowPtr, 32));
    d = f64x2.add(d, v128.load(rowPtr, 48));
    e = f64x2.add(e, v128.load(rowPtr, 64));
    f = f64x2.add(f, v128.load(rowPtr, 80));
  }
  v128.store(limbPtr, a, GRAPH_LINKS);
  v128.store(limbPtr, b, GRAPH_LINKS + 16);
  v128.store(limbPtr, c, GRAPH_LINKS + 32);
  v128.store(limbPtr, d, GRAPH_LINKS + 48);
  v128.store(limbPtr, e, GRAPH_LINKS + 64);
  v128.store(limbPtr, f, GRAPH_LINKS + 80);
  return inside;
}

export function graphValue(sourcePtr: usize, limbs: i32, coalition: f64, scale: f64): f64 {
  const mask = <u64><i64>coalition;
  const lower = mask & IN_BLOCK;
  let value: f64 = 0;
  for (let limbPtr = sourcePtr; limbs > 0; limbs--, limbPtr += GRAPH_LIMB_BYTES) {
    const leafSum = sumOver(limbPtr + LEAF_LINKS, lower >> LEAF_BITS, linkHigher(limbPtr, mask ^ lower));
    const columnSum = sumOver(limbPtr + GRAPH_LINKS, lower & IN_LEAF, 0);
    value += load<f64>(limbPtr + (<usize>lower << 3), GRAPH_INSIDE) + columnSum + leafSum;
  }
  return value * scale;
}

function fillPair(valuesPtr: usize, insidePtr: usize, columnPtr: usize, leafSum: v128, scale: v128, adds: bool): void {
  const sum = f64x2.add(f64x2.add(v128.load(insidePtr), v128.load(columnPtr)), leafSum);
  v128.store(valuesPtr, f64x2.mul(adds ? f64x2.add(v128.load(valuesPtr), sum) : sum, scale));
}

function fillLimb(limbPtr: usize, valuesPtr: usize, mask: u64, count: i32, scale: f64, adds: bool): void {
  const lower = mask & IN_BLOCK;
  sumSubsets(limbPtr + GRAPH_LEAF_SUMS, limbPtr + LEAF_LINKS, BLOCK_BITS - LEAF_BITS, linkHigher(limbPtr, mask ^ lower));
  sumSubsets(limbPtr + GRAPH_COLUMN_SUMS, limbPtr + GRAPH_LINKS, LEAF_BITS, 0);
  const scales = f64x2.splat(scale);
  let insidePtr = limbPtr + GRAPH_INSIDE + (<usize>lower << 3);
  let leafPtr = limbPtr + GRAPH_LEAF_SUMS + (<usize>(lower >> LEAF_BITS) << 3);
  for (const end = valuesPtr + (<usize>count << 3); valuesPtr != end; leafPtr += 8) {
    const leafSum = v128.load64_splat(leafPtr);
    let columnPtr = limbPtr + GRAPH_COLUMN_SUMS;
    for (const leafEnd = valuesPtr + LEAF_BYTES; valuesPtr != leafEnd; valuesPtr += 64, insidePtr += 64, columnPtr += 64) {
      inline.always(fillPair(valuesPtr, insidePtr, columnPtr, leafSum, scales, adds));
      inline.always(fillPair(valuesPtr + 16, insidePtr + 16, columnPtr + 16, leafSum, scales, adds));
      inline.always(fillPair(valuesPtr + 32, insidePtr + 32, columnPtr + 32, leafSum, scales, adds));
      inline.always(fillPair(valuesPtr + 48, insidePtr + 48, columnPtr + 48, leafSum, scales, adds));
    }
  }
}

/** Writes the values of `count` masks: a power of two from one leaf to one block, of which `first` is a multiple. */
export function fillGraph(sourcePtr: usize, limbs: i32, valuesPtr: usize, first: f64, count: i32, scale: f64): void {
  inline.always(fillLimb(sourcePtr, valuesPtr, <u64><i64>first, count, limbs == 1 ? scale : 1, false));
  for (let limb = 1; limb < limbs; limb++) {
    inline.always(fillLimb(sourcePtr + limb * GRAPH_LIMB_BYTES, valuesPtr, <u64><i64>first, count, limb == limbs - 1 ? scale : 1, true));
  }
}

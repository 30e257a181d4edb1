// The LP with a variable x from 0 to 1 for each pair, and the rows x[left] + x[right] - x[base] <= 1, by a proximal method:
//
//   x = clip(level),   level = centre + step * (weight - the duals of its rows)
//
// A sweep raises or lowers each row's dual until the row holds. Any duals of 0 or more give a valid bound.
import {
  PAIR_BYTES, PAIR_CENTRE, PAIR_LEVEL, PAIR_STEP, PAIR_WEIGHT, TRIANGLE_BASE, TRIANGLE_BYTES, TRIANGLE_DUAL, TRIANGLE_LEFT, TRIANGLE_RATE, TRIANGLE_RIGHT,
} from "./layout";
import { firstLane } from "./vectors";

function clip(level: f64): f64 {
  const lanes = f64x2.pmin(f64x2.pmax(f64x2.splat(level), f64x2.splat(0)), f64x2.splat(1));
  return f64x2.extract_lane(lanes, 0);
}

function levelOf(pair: usize): f64 {
  return clip(load<f64>(pair, PAIR_LEVEL));
}

function shift(pair: usize, dual: f64): void {
  store<f64>(pair, load<f64>(pair, PAIR_LEVEL) - dual * load<f64>(pair, PAIR_STEP), PAIR_LEVEL);
}

function relax(triangle: usize): void {
  const left = load<usize>(triangle, TRIANGLE_LEFT);
  const right = load<usize>(triangle, TRIANGLE_RIGHT);
  const base = load<usize>(triangle, TRIANGLE_BASE);
  const dual = load<f64>(triangle, TRIANGLE_DUAL);
  const wanted = dual + (levelOf(left) + levelOf(right) - levelOf(base) - 1) * load<f32>(triangle, TRIANGLE_RATE);
  const next = f64x2.extract_lane(f64x2.pmax(f64x2.splat(wanted), f64x2.splat(0)), 0);
  store<f64>(triangle, next, TRIANGLE_DUAL);
  shift(left, next - dual);
  shift(right, next - dual);
  shift(base, dual - next);
}

export function sweepTriangles(start: usize, end: usize): void {
  for (let triangle = start; triangle < end; triangle += TRIANGLE_BYTES) inline.always(relax(triangle));
}

/** Makes the present x the centre of the next proximal step. */
export function recentrePairs(start: usize, end: usize): void {
  for (let pair = start; pair < end; pair += PAIR_BYTES) {
    const x = levelOf(pair);
    store<f64>(pair, load<f64>(pair, PAIR_LEVEL) + x - load<f64>(pair, PAIR_CENTRE), PAIR_LEVEL);
    store<f64>(pair, x, PAIR_CENTRE);
  }
}

/** Writes x as a square matrix of f32, and returns the weight that it collects. */
export function squarePairs(pairsPtr: usize, items: i32, matrixPtr: usize, stride: usize): f64 {
  let sum: f64 = 0;
  for (let i = 0, pair = pairsPtr; i < items; i++) {
    for (let j = 0; j < i; j++, pair += PAIR_BYTES) {
      const x = levelOf(pair);
      store<f32>(matrixPtr + <usize>i * stride + (j << 2), <f32>x);
      store<f32>(matrixPtr + <usize>j * stride + (i << 2), <f32>x);
      if (x > 0) sum += x * load<f64>(pair, PAIR_WEIGHT);
    }
  }
  return sum;
}

function pairAt(pairsPtr: usize, i: i32, j: i32): usize {
  return pairsPtr + <usize>(((max(i, j) * (max(i, j) - 1)) >> 1) + min(i, j)) * PAIR_BYTES;
}

let heldPtr: usize = 0;
let heldEnd: usize = 0;
let outPtr: usize = 0;
let outEnd: usize = 0;

/** The rows from `held` on are in order of apex and then of base. A separation merges new ones in, writing from `out` on. */
export function startSeparation(held: usize, end: usize, out: usize, limit: usize): void {
  heldPtr = held;
  heldEnd = end;
  outPtr = out;
  outEnd = limit;
}

/** Copies the held rows of this apex whose base comes before `base`, except those whose dual is 0. */
function keepBefore(apexEnd: usize, base: usize): void {
  for (; heldPtr < apexEnd && load<usize>(heldPtr, TRIANGLE_BASE) < base; heldPtr += TRIANGLE_BYTES) {
    if (load<f64>(heldPtr, TRIANGLE_DUAL) == 0) continue;
    v128.store(outPtr, v128.load(heldPtr));
    store<f64>(outPtr, load<f64>(heldPtr, TRIANGLE_DUAL), TRIANGLE_DUAL);
    outPtr += TRIANGLE_BYTES;
  }
}

/**
 * Adds the rows with this apex that x breaks by more than `least`, at most `most` of them. `held` is the number that the
 * apex has so far. Returns where its rows now end.
 */
export function separateTriangles(pairsPtr: usize, items: i32, matrixPtr: usize, stride: usize, apex: i32, held: i32, least: f32, most: i32): usize {
  const apexEnd = heldPtr + held * TRIANGLE_BYTES;
  const apexRow = matrixPtr + <usize>apex * stride;
  for (let i = 1; i < items && most > 0; i++) {
    const toApex = load<f32>(apexRow + (i << 2));
    if (toApex <= least) continue;
    const left = pairAt(pairsPtr, apex, i);
    const limit = f32x4.splat(1 + least - toApex);
    for (let at: usize = 0, rowPtr = matrixPtr + <usize>i * stride; at < <usize>i << 2; at += 16) {
      for (let mask = i32x4.bitmask(f32x4.gt(f32x4.sub(v128.load(apexRow + at), v128.load(rowPtr + at)), limit)); mask != 0; mask &= mask - 1) {
        const j = <i32>(at + firstLane(mask)) >> 2;
        if (j >= i) break;
        const right = pairAt(pairsPtr, apex, j);
        const base = pairAt(pairsPtr, i, j);
        // The matrix is older than the levels, which the rows before this one have moved.
        if (levelOf(left) + levelOf(right) - levelOf(base) - 1 <= least) continue;
        keepBefore(apexEnd, base);
        if (heldPtr < apexEnd && load<usize>(heldPtr, TRIANGLE_BASE) == base) continue;
        if (outPtr + heldEnd - heldPtr >= outEnd || most-- <= 0) break;
        store<usize>(outPtr, left, TRIANGLE_LEFT);
        store<usize>(outPtr, right, TRIANGLE_RIGHT);
        store<usize>(outPtr, base, TRIANGLE_BASE);
        store<f32>(outPtr, <f32>(1 / (load<f64>(left, PAIR_STEP) + load<f64>(right, PAIR_STEP) + load<f64>(base, PAIR_STEP))), TRIANGLE_RATE);
        store<f64>(outPtr, 0, TRIANGLE_DUAL);
        relax(outPtr);
        outPtr += TRIANGLE_BYTES;
      }
    }
  }
  keepBefore(apexEnd, -1);
  return outPtr;
}

/**
 * Writes each pair's weight less the duals of its rows, f64, and returns the sum of the duals and of the positive
 * results: a bound on any structure. The duals are rounded to whole numbers, so that every sum is exact.
 */
export function reducePairs(pairsPtr: usize, pairs: i32, start: usize, end: usize, reducedPtr: usize): f64 {
  for (let i = 0; i < pairs; i++) store<f64>(reducedPtr + (i << 3), load<f64>(pairsPtr + i * PAIR_BYTES, PAIR_WEIGHT));
  let bound: f64 = 0;
  for (let triangle = start; triangle < end; triangle += TRIANGLE_BYTES) {
    const dual = nearest(load<f64>(triangle, TRIANGLE_DUAL));
    bound += dual;
    for (let side: usize = TRIANGLE_LEFT; side <= <usize>TRIANGLE_BASE; side += 4) {
      const ptr = reducedPtr + (load<usize>(triangle + side) - pairsPtr) / (PAIR_BYTES >> 3);
      store<f64>(ptr, load<f64>(ptr) + (side == TRIANGLE_BASE ? dual : -dual));
    }
  }
  for (let i = 0; i < pairs; i++) if (load<f64>(reducedPtr + (i << 3)) > 0) bound += load<f64>(reducedPtr + (i << 3));
  return bound;
}

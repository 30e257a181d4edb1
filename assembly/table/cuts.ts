// Rounding cuts, as src/solver/bounds/rounding-cuts.ts defines them. With w the summed weight of a coalition and q = floor(w / divisor),
//
//   coefficient = max((divisor - remainder) q, w - remainder (q + 1)),   and the cut charges its price times that.
//
// All but the price are whole numbers, and the price is on the grid of the agents' prices, so every charge is exact.
import {
  CUT_BYTES, CUT_DIVISOR, CUT_PRICE, CUT_REMAINDER, CUT_WEIGHTS, CUTS, CUTS_LEAF_PRICES, LEAF_BYTES, FILTER_CUT_COUNT, FILTER_PRICES,
} from "../layout";
import { price } from "./filter";

export function cutAt(slot: usize, index: i32): usize {
  return slot + CUTS + <usize>index * CUT_BYTES;
}

export function chargeOfCut(cutPtr: usize, mask: u64): f64 {
  const weight = inline.always(price(cutPtr + CUT_WEIGHTS, mask));
  const divisor = load<f64>(cutPtr, CUT_DIVISOR);
  const remainder = load<f64>(cutPtr, CUT_REMAINDER);
  const wholes = floor(weight / divisor);
  return load<f64>(cutPtr, CUT_PRICE) * max((divisor - remainder) * wholes, weight - remainder * (wholes + 1));
}

/** What all the cuts of the terms charge a coalition. */
export function cutCharge(slot: usize, mask: u64): f64 {
  let sum: f64 = 0;
  for (let cut = 0; cut < load<i32>(slot, FILTER_CUT_COUNT); cut++) sum += chargeOfCut(cutAt(slot, cut), mask);
  return sum;
}

/** Points to what each coalition of a leaf pays beside the price of the leaf's `first`: for its other members, and to the cuts. */
export function leafPrices(slot: usize, first: u64): usize {
  let fromPtr = slot + FILTER_PRICES;
  for (let cut = 0; cut < load<i32>(slot, FILTER_CUT_COUNT); cut++) {
    chargeLeaf(cutAt(slot, cut), first, fromPtr, slot + CUTS_LEAF_PRICES);
    fromPtr = slot + CUTS_LEAF_PRICES;
  }
  return fromPtr;
}

function chargeLeaf(cutPtr: usize, first: u64, fromPtr: usize, toPtr: usize): void {
  const firstWeight = f64x2.splat(inline.always(price(cutPtr + CUT_WEIGHTS, first)));
  const remainder = v128.load_splat<f64>(cutPtr, CUT_REMAINDER);
  const step = f64x2.sub(v128.load_splat<f64>(cutPtr, CUT_DIVISOR), remainder);
  const cutPrice = v128.load_splat<f64>(cutPtr, CUT_PRICE);
  // Raised by more than the product can be rounded down, so that a multiple of the divisor gives its quotient.
  const perDivisor = f64x2.splat((1 + 4 * f64.EPSILON) / load<f64>(cutPtr, CUT_DIVISOR));
  for (let offset: usize = 0; offset < <usize>LEAF_BYTES; offset += 16) {
    const weights = f64x2.add(firstWeight, v128.load(cutPtr + offset, CUT_WEIGHTS));
    const wholes = f64x2.floor(f64x2.mul(weights, perDivisor));
    const coefficients = f64x2.pmax(f64x2.mul(step, wholes), f64x2.sub(f64x2.sub(weights, remainder), f64x2.mul(remainder, wholes)));
    v128.store(toPtr + offset, f64x2.add(v128.load(fromPtr + offset), f64x2.mul(cutPrice, coefficients)));
  }
}

// Prices and rules, as the scan, the search and the DP apply them.
import { GROUP_BITS, GROUP_BYTES, FILTER_RULED, FILTER_WITH, FILTER_WITHOUT } from "../layout";

/** The summed price of a coalition. The host puts prices on a grid that makes every such sum exact. */
export function price(tablePtr: usize, mask: u64): f64 {
  let sum: f64 = 0;
  for (; mask != 0; mask >>= GROUP_BITS, tablePtr += GROUP_BYTES) sum += load<f64>(tablePtr + ((<usize>mask & ((1 << GROUP_BITS) - 1)) << 3));
  return sum;
}

/** Whether some coalition that agrees with `mask` on the `known` agents may keep the together and apart rules. */
export function permitted(slot: usize, mask: u64, known: u64 = ~0): bool {
  for (let rest = mask & load<u64>(slot, FILTER_RULED); rest != 0; rest &= rest - 1) {
    const agentPtr = slot + (<usize>ctz(rest) << 3);
    if ((load<u64>(agentPtr, FILTER_WITH) & known & ~mask) | (load<u64>(agentPtr, FILTER_WITHOUT) & mask)) return false;
  }
  return true;
}

export function doubleAt(ptr: usize, index: i32): f64 {
  return load<f64>(ptr + (<usize>index << 3));
}

export function sizeOf(mask: u64): i32 {
  return <i32>popcnt(mask);
}

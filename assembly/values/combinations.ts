// The lists of DCVC (see src/dcvc/lists.ts) as masks, for up to 53 agents.
//
// A list changes its last agents fastest. A mirrored list numbers the agents from the other end, which puts its masks
// in ascending order, so that a walk through it moves steadily through a table.

function binomial(n: i32, k: i32): u64 {
  let result: u64 = 1;
  for (let i = 1; i <= k; i++) result = (result * <u64>(n - i + 1)) / <u64>i;
  return result;
}

function maskAt(agents: i32, size: i32, index: u64, mirrored: bool): u64 {
  let mask: u64 = 0;
  // Of the coalitions that start with `mask`, those without the next agent come first.
  let without = binomial(agents - 1, size);
  for (let later = agents - 1, wanted = size; wanted > 0; later--) {
    let factor = later - wanted;
    if (index > without) {
      mask |= (<u64>1) << <u64>(mirrored ? later : agents - 1 - later);
      index -= without;
      factor = wanted--;
    }
    without = (without * <u64>factor) / <u64>max(later, 1);
  }
  return mask;
}

/** The last member that can move up does so, and those packed against the top line up behind it. */
function before(mask: u64, unused: u64): u64 {
  const packed = clz(~(mask << unused));
  const rest = mask & (u64.MAX_VALUE >> (unused + packed));
  const mover = (<u64>1) << (63 - clz(rest));
  return rest + ((mover << (packed + 2)) - 3 * mover);
}

/** The next smaller mask with as many bits. */
function beforeMirrored(mask: u64): u64 {
  const rest = mask & (mask + 1);
  return rest - ((rest & (0 - rest)) >> (ctz(~mask) + 1));
}

/** Writes, as u64, the masks of the `count` coalitions at index `last`, `last - 1` and so on of the list of one size. */
export function listCoalitions(masksPtr: usize, agents: i32, size: i32, last: f64, count: i32, mirrored: bool): void {
  let mask = maskAt(agents, size, <u64>last, mirrored);
  const end = masksPtr + (<usize>count << 3);
  if (mirrored) {
    for (let ptr = masksPtr; ptr != end; ptr += 8) {
      store<u64>(ptr, mask);
      mask = inline.always(beforeMirrored(mask));
    }
  } else {
    for (let ptr = masksPtr; ptr != end; ptr += 8) {
      store<u64>(ptr, mask);
      mask = inline.always(before(mask, <u64>(64 - agents)));
    }
  }
}

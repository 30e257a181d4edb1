// Cyclation with branch and bound: the structures of one sub-space, each met once, and no invalid one.
//
// A level picks one coalition from the agents that are free. Coalitions of one size come in descending order of their
// highest member, the leader. The other members are high agents, stepped in a register, with each entry of a list of
// low agents, so that the inner loop is two loads and a comparison within 8 KiB of the table.
import { value } from "../table/host";
import {
  CYCLE_DONE, CYCLE_FOUND, CYCLE_LAST_PTR, CYCLE_LEVEL_BYTES, CYCLE_LEVEL_PTR, CYCLE_LEVELS, CYCLE_LISTS, CYCLE_LOW_BITS,
  CYCLE_NODES, CYCLE_PART, CYCLE_PAUSED, CYCLE_ROUNDING, CYCLE_STARTS, CYCLE_STARTS_ROW, LEVEL_BEGIN, LEVEL_CURSOR,
  LEVEL_END, LEVEL_FIRST, LEVEL_FREE, LEVEL_GROUP, LEVEL_HIGH, LEVEL_LEADER, LEVEL_MASK, LEVEL_MOST, LEVEL_POOL,
  LEVEL_SIEVE, LEVEL_SIZE, LEVEL_SUM, LEVEL_TAIL,
} from "../layout";

export * from "./survey";

const LOW: u32 = (1 << CYCLE_LOW_BITS) - 1;

function roundedUp(score: f64): f64 {
  return score * (1 + copysign(CYCLE_ROUNDING, score));
}

function roundedDown(score: f64): f64 {
  return score * (1 - copysign(CYCLE_ROUNDING, score));
}

function highest(mask: u32): u32 {
  return (<u32>1) << (31 - clz(mask));
}

/** Appends one list, with these agents added to each entry. */
function extend(toPtr: usize, startPtr: usize, agents: u32): usize {
  for (let ptr = load<usize>(startPtr); ptr != load<usize>(startPtr, 4); ptr += 2, toPtr += 2) {
    store<u16>(toPtr, load<u16>(ptr) | agents);
  }
  return toPtr;
}

/** Lists the subsets of each set of low agents: those without its highest agent, then those with it. */
export function listSubsets(scratchPtr: usize, agents: i32): void {
  let toPtr = scratchPtr + CYCLE_LISTS;
  for (let set: u32 = 0; set < <u32>(1 << min(agents, CYCLE_LOW_BITS)); set++) {
    const withoutPtr = scratchPtr + CYCLE_STARTS + (set ^ highest(set)) * CYCLE_STARTS_ROW;
    for (let size: u32 = 0; size < <u32>CYCLE_LOW_BITS + 2; size++) {
      store<usize>(scratchPtr + set * CYCLE_STARTS_ROW + 4 * size, toPtr, CYCLE_STARTS);
      if (size == 0) {
        store<u16>(toPtr, 0);
        toPtr += 2;
      } else if (size <= popcnt(set)) {
        toPtr = extend(toPtr, withoutPtr + 4 * size, 0);
        toPtr = extend(toPtr, withoutPtr + 4 * size - 4, highest(set));
      }
    }
  }
}

/** Whether these high members belong to another thread's part of the sub-space. */
function sievedOut(scratchPtr: usize, sieve: u32, members: u32): bool {
  return sieve != 0 && (((members * 0x9e3779b1) >> 24) & sieve) != load<u32>(scratchPtr, CYCLE_PART);
}

/** Starts on the candidates with `least` high agents, or with the fewest that the low agents leave room for. */
function startRun(scratchPtr: usize, level: usize, least: i32): void {
  const pool = load<u32>(level, LEVEL_POOL);
  const leader = load<u32>(level, LEVEL_LEADER);
  const others = load<i32>(level, LEVEL_SIZE) - i32(leader != 0);
  const count = max(least, others - <i32>popcnt(pool & LOW));
  let high: u32 = 0;
  for (let i = 1, rest = pool & ~LOW; i <= count; i++, rest &= rest - 1) {
    high |= rest & -rest;
    store<u32>(level + 4 * i, high, LEVEL_FIRST);
  }
  const startPtr = scratchPtr + (pool & LOW) * CYCLE_STARTS_ROW + 4 * (others - count);
  const begin = load<usize>(startPtr, CYCLE_STARTS);
  const end = load<usize>(startPtr, CYCLE_STARTS + 4);
  store<u32>(level, high, LEVEL_HIGH);
  store<usize>(level, begin, LEVEL_BEGIN);
  store<usize>(level, end, LEVEL_END);
  store<usize>(level, inline.always(sievedOut(scratchPtr, load<u32>(level, LEVEL_SIEVE), leader | high)) ? end : begin, LEVEL_CURSOR);
}

/** The last coalition of its size needs no leader. */
function takeLeader(level: usize, pool: u32): void {
  const leader = load<i32>(level, LEVEL_GROUP) > load<i32>(level, LEVEL_SIZE) ? highest(pool) : 0;
  store<u32>(level, leader, LEVEL_LEADER);
  store<u32>(level, pool ^ leader, LEVEL_POOL);
}

/**
 * Starts on part `part` of `parts`, a power of two up to 256, of a sub-space of two or more coalitions. Each level
 * holds its SIZE and MOST, equal sizes are neighbours, and `listSubsets` has run.
 */
export function startCyclation(scratchPtr: usize, agents: i32, coalitions: i32, part: u32, parts: u32): void {
  const root = scratchPtr + CYCLE_LEVELS;
  let tail: f64 = 0;
  for (let depth = coalitions - 1, group = 0, later = 0; depth >= 0; depth--) {
    const level = root + depth * CYCLE_LEVEL_BYTES;
    const size = load<i32>(level, LEVEL_SIZE);
    group = size == later ? group + size : size;
    later = size;
    store<i32>(level, group, LEVEL_GROUP);
    store<f64>(level, tail, LEVEL_TAIL);
    store<u32>(level, depth == 0 ? parts - 1 : 0, LEVEL_SIEVE);
    store<u32>(level, 0, LEVEL_FIRST);
    tail += roundedUp(load<f64>(level, LEVEL_MOST));
  }
  store<usize>(scratchPtr, root, CYCLE_LEVEL_PTR);
  store<usize>(scratchPtr, root + (coalitions - 2) * CYCLE_LEVEL_BYTES, CYCLE_LAST_PTR);
  store<u32>(scratchPtr, part, CYCLE_PART);
  store<f64>(root, 0, LEVEL_SUM);
  store<u32>(root, (1 << agents) - 1, LEVEL_FREE);
  takeLeader(root, (1 << agents) - 1);
  startRun(scratchPtr, root, 0);
}

function valueAt(direct: bool, valuesPtr: usize, mask: u32): f64 {
  return direct ? load<f64>(valuesPtr + (mask << 3)) : value(mask);
}

/** Whether a coalition may lead to a better structure. With `free`, the last coalition is whoever remains of it. */
function promises(direct: bool, valuesPtr: usize, sign: f64, mask: u32, need: f64, free: u32, pairNeed: f64): bool {
  const score = sign * inline.always(valueAt(direct, valuesPtr, mask));
  return score > need && (!free || score + sign * inline.always(valueAt(direct, valuesPtr, mask ^ free)) > pairNeed);
}

/** How many more coalitions this call may look at. */
let allowance = 0;

/** Whether a level steps through its pool bit by bit, which for one or two agents is quicker than starting on lists. */
function isSmall(direct: bool, scratchPtr: usize, level: usize): bool {
  return direct && load<u32>(level, LEVEL_SIZE) <= 2 && level != scratchPtr + CYCLE_LEVELS;
}

/** The next coalition of a small level that promises, or 0 if there is none. */
function nextSmall(level: usize, valuesPtr: usize, sign: f64, need: f64, free: u32, pairNeed: f64): u32 {
  let pool = load<u32>(level, LEVEL_POOL);
  let leader = load<u32>(level, LEVEL_LEADER);
  let partners = load<u32>(level, LEVEL_HIGH);
  for (;;) {
    if (partners == 0) {
      if (popcnt(pool) < load<u32>(level, LEVEL_GROUP)) return 0;
      leader = highest(pool);
      pool ^= leader;
      partners = load<u32>(level, LEVEL_SIZE) == 1 ? leader : pool;
    }
    const mask = leader | (partners & -partners);
    partners &= partners - 1;
    allowance--;
    if (!inline.always(promises(true, valuesPtr, sign, mask, need, free, pairNeed))) continue;
    store<u32>(level, pool, LEVEL_POOL);
    store<u32>(level, leader, LEVEL_LEADER);
    store<u32>(level, partners, LEVEL_HIGH);
    return mask;
  }
}

/** The next coalition of a level's run that promises, or 0 at the end of the run or of the allowance. */
function nextInRun(direct: bool, scratchPtr: usize, level: usize, valuesPtr: usize, sign: f64, need: f64, free: u32, pairNeed: f64): u32 {
  const highPool = load<u32>(level, LEVEL_POOL) & ~LOW;
  const leader = load<u32>(level, LEVEL_LEADER);
  const end = load<usize>(level, LEVEL_END);
  let high = load<u32>(level, LEVEL_HIGH);
  let cursor = load<usize>(level, LEVEL_CURSOR);
  let left = allowance;
  let mask: u32 = 0;
  for (;;) {
    const members = high | leader;
    left -= <i32>(end - cursor) >> 1;
    for (; cursor != end; cursor += 2) {
      mask = members | load<u16>(cursor);
      if (inline.always(promises(direct, valuesPtr, sign, mask, need, free, pairNeed))) break;
    }
    if (cursor != end || left < 0) break;
    // Gosper's step within the pool: carry the lowest run of members up, and put the rest of it at the bottom.
    const carried = ((high | ~highPool) + (high & -high)) & highPool;
    if (carried == 0) break;
    high = carried | load<u32>(level + 4 * (popcnt(high) - popcnt(carried)), LEVEL_FIRST);
    if (!inline.always(sievedOut(scratchPtr, load<u32>(level, LEVEL_SIEVE), high | leader))) cursor = load<usize>(level, LEVEL_BEGIN);
  }
  if (cursor == end) mask = 0;
  else cursor += 2;
  allowance = left + (<i32>(end - cursor) >> 1);
  store<u32>(level, high, LEVEL_HIGH);
  store<usize>(level, cursor, LEVEL_CURSOR);
  return mask;
}

/** Starts on the run with one more high agent, or on the next leader. Returns false if there is neither. */
function startNextRun(scratchPtr: usize, level: usize): bool {
  const pool = load<u32>(level, LEVEL_POOL);
  const leader = load<u32>(level, LEVEL_LEADER);
  const high = load<u32>(level, LEVEL_HIGH);
  let least = 0;
  if (high != (pool & ~LOW) && popcnt(high | leader) < load<u32>(level, LEVEL_SIZE)) least = popcnt(high) + 1;
  else if (leader && popcnt(pool) >= load<u32>(level, LEVEL_GROUP)) inline.always(takeLeader(level, pool));
  else return false;
  inline.always(startRun(scratchPtr, level, least));
  return true;
}

/** Starts the level after this one, on the agents that are still free. */
function startBelow(direct: bool, scratchPtr: usize, level: usize, free: u32, sum: f64): void {
  const below = level + CYCLE_LEVEL_BYTES;
  const pool = load<u32>(level, LEVEL_GROUP) > load<u32>(level, LEVEL_SIZE) ? load<u32>(level, LEVEL_POOL) & free : free;
  store<f64>(below, sum, LEVEL_SUM);
  store<u32>(below, free, LEVEL_FREE);
  if (inline.always(isSmall(direct, scratchPtr, below))) {
    store<u32>(below, pool, LEVEL_POOL);
    store<u32>(below, 0, LEVEL_HIGH);
  } else {
    inline.always(takeLeader(below, pool));
    inline.always(startRun(scratchPtr, below, 0));
  }
}

/**
 * Goes on until a structure may score above `cutoff` (its coalitions are then the levels' MASKs), until it has looked
 * at about `budget` coalitions, or to the end. With a `valuesPtr` of 0, the values come from the host.
 */
export function cyclate(scratchPtr: usize, valuesPtr: usize, sign: f64, cutoff: f64, budget: i32): i32 {
  const direct = valuesPtr != 0;
  let level = load<usize>(scratchPtr, CYCLE_LEVEL_PTR);
  let found = false;
  for (allowance = budget; level >= scratchPtr + CYCLE_LEVELS && allowance >= 0 && !found; ) {
    const sum = load<f64>(level, LEVEL_SUM);
    const need = roundedDown(cutoff - sum - load<f64>(level, LEVEL_TAIL));
    if (!(need < load<f64>(level, LEVEL_MOST))) {
      level -= CYCLE_LEVEL_BYTES;
      continue;
    }
    const free = load<u32>(level, LEVEL_FREE);
    const pairFree = level == load<usize>(scratchPtr, CYCLE_LAST_PTR) ? free : 0;
    const pairNeed = roundedDown(cutoff - sum);
    const small = inline.always(isSmall(direct, scratchPtr, level));
    let mask: u32;
    if (small) mask = inline.always(nextSmall(level, valuesPtr, sign, need, pairFree, pairNeed));
    else if (direct) mask = inline.always(nextInRun(true, scratchPtr, level, valuesPtr, sign, need, pairFree, pairNeed));
    else mask = inline.always(nextInRun(false, scratchPtr, level, 0, sign, need, pairFree, pairNeed));
    if (mask == 0) {
      if (small || (allowance >= 0 && !inline.always(startNextRun(scratchPtr, level)))) level -= CYCLE_LEVEL_BYTES;
      continue;
    }
    store<u32>(level, mask, LEVEL_MASK);
    if (pairFree) {
      store<u32>(level + CYCLE_LEVEL_BYTES, free ^ mask, LEVEL_MASK);
      found = true;
    } else {
      inline.always(startBelow(direct, scratchPtr, level, free ^ mask, sum + roundedUp(sign * inline.always(valueAt(direct, valuesPtr, mask)))));
      level += CYCLE_LEVEL_BYTES;
    }
  }
  store<usize>(scratchPtr, level, CYCLE_LEVEL_PTR);
  store<i32>(scratchPtr, budget - allowance, CYCLE_NODES);
  return found ? CYCLE_FOUND : level < scratchPtr + CYCLE_LEVELS ? CYCLE_DONE : CYCLE_PAUSED;
}

// Simulated annealing on a whole structure, in f32. A fragment moves to another coalition, or where the sizes do not allow
// that, swaps with a fragment there. No step makes the structure break the limits on sizes and their number by more.
import {
  FRAGMENT_BYTES, FRAGMENT_COALITION, FRAGMENT_END, FRAGMENT_FIRST, FRAGMENT_INSIDE, FRAGMENT_NEXT, FRAGMENT_PREVIOUS, FRAGMENT_SIZE, NEIGHBOURS,
} from "./layout";
import { randomBelow, seedRandom } from "./vectors";

/** A swap looks at this many fragments of the other coalition. */
const SWAP_CHOICES = 6;
/** With more coalitions than this, looking for the best costs more than it gains. */
const GREEDY_CHOICES = 48;

let items = 0;
let stride: usize = 0;
let matrixPtr: usize = 0;
let neighboursPtr: usize = 0;
let sizesPtr: usize = 0;
let minSize = 1;
let maxSize = 0;
let minCount = 0;
let maxCount = 0;
let limited = false;

/** By item, its coalition and its fragment; and the items in order of fragment. */
let labelsPtr: usize = 0;
let fragmentOfPtr: usize = 0;
let orderPtr: usize = 0;
/** By coalition, its size and any one of its fragments; and all labels, of which the first `unused` are not in use. */
let loadsPtr: usize = 0;
let headsPtr: usize = 0;
let unusedPtr: usize = 0;
let fragmentsPtr: usize = 0;
/** A row for each coalition: each item's weight to it. */
let linksPtr: usize = 0;

let unused = 0;
let fragments = 0;
let cursor = 0;
let work: f64 = 0;

export function describeAnnealing(count: i32, rowBytes: usize, matrix: usize, neighbours: usize, sizes: usize, scratch: usize, seed: u32): void {
  items = count;
  stride = rowBytes;
  matrixPtr = matrix;
  neighboursPtr = neighbours;
  sizesPtr = sizes;
  labelsPtr = scratch;
  fragmentOfPtr = scratch + stride;
  orderPtr = scratch + 2 * stride;
  loadsPtr = scratch + 3 * stride;
  headsPtr = scratch + 4 * stride;
  unusedPtr = scratch + 5 * stride;
  fragmentsPtr = scratch + 6 * stride;
  linksPtr = fragmentsPtr + stride * (FRAGMENT_BYTES >> 2);
  work = 0;
  seedRandom(seed);
}

export function limitAnnealing(leastSize: i32, mostSize: i32, leastCount: i32, mostCount: i32, binding: bool): void {
  limited = binding;
  minSize = leastSize;
  maxSize = mostSize;
  minCount = leastCount;
  maxCount = mostCount;
}

function get(rowPtr: usize, index: i32): i32 {
  return load<i32>(rowPtr + (<usize>index << 2));
}

function set(rowPtr: usize, index: i32, value: i32): void {
  store<i32>(rowPtr + (<usize>index << 2), value);
}

function entry(matrix: usize, row: i32, column: i32): f32 {
  return load<f32>(matrix + <usize>row * stride + (<usize>column << 2));
}

/** Takes up the structure whose labels, from 0 to `used`, the host has written. Call `regroup` next. */
export function startAnnealing(used: i32): void {
  memory.fill(loadsPtr, 0, stride);
  memory.fill(linksPtr, 0, <usize>used * stride);
  for (let item = 0; item < items; item++) {
    const label = get(labelsPtr, item);
    set(loadsPtr, label, get(loadsPtr, label) + get(sizesPtr, item));
    const rowPtr = matrixPtr + <usize>item * stride;
    for (let at: usize = 0, ptr = linksPtr + <usize>label * stride; at < stride; at += 16) v128.store(ptr + at, f32x4.add(v128.load(ptr + at), v128.load(rowPtr + at)));
  }
  unused = items - used;
  for (let label = 0; label < items; label++) set(unusedPtr, items - 1 - label, label);
  work += <f64>items * <f64>(stride >> 4);
}

/** Takes up the `count` fragments that the host has written, by item and in order. */
export function regroupAnnealing(count: i32): void {
  fragments = count;
  cursor = 0;
  memory.fill(headsPtr, 0, stride);
  for (let first = 0, end = 0; first < items; first = end) {
    const index = get(fragmentOfPtr, get(orderPtr, first));
    const fragment = fragmentsPtr + index * FRAGMENT_BYTES;
    let size = 0;
    for (; end < items && get(fragmentOfPtr, get(orderPtr, end)) == index; end++) size += get(sizesPtr, get(orderPtr, end));
    store<i32>(fragment, first, FRAGMENT_FIRST);
    store<i32>(fragment, end, FRAGMENT_END);
    store<i32>(fragment, size, FRAGMENT_SIZE);
    store<f32>(fragment, weightBetween(fragment, fragment), FRAGMENT_INSIDE);
    join(fragment, get(labelsPtr, get(orderPtr, first)));
  }
}

function join(fragment: usize, label: i32): void {
  const head = <usize>get(headsPtr, label);
  const next = head == 0 ? fragment : load<usize>(head, FRAGMENT_NEXT);
  const previous = head == 0 ? fragment : head;
  store<usize>(fragment, next, FRAGMENT_NEXT);
  store<usize>(fragment, previous, FRAGMENT_PREVIOUS);
  store<usize>(next, fragment, FRAGMENT_PREVIOUS);
  store<usize>(previous, fragment, FRAGMENT_NEXT);
  store<i32>(fragment, label, FRAGMENT_COALITION);
  set(headsPtr, label, <i32>fragment);
}

function weightBetween(one: usize, other: usize): f32 {
  let sum: f32 = 0;
  for (let i = load<i32>(one, FRAGMENT_FIRST); i < load<i32>(one, FRAGMENT_END); i++) {
    for (let j = load<i32>(other, FRAGMENT_FIRST); j < load<i32>(other, FRAGMENT_END); j++) sum += entry(matrixPtr, get(orderPtr, i), get(orderPtr, j));
  }
  return sum;
}

/** What the structure gains if the fragment moves to the coalition `to`, or with -1 to one of its own. */
function moveGain(fragment: usize, from: i32, to: i32): f32 {
  let sum = load<f32>(fragment, FRAGMENT_INSIDE);
  for (let i = load<i32>(fragment, FRAGMENT_FIRST); i < load<i32>(fragment, FRAGMENT_END); i++) {
    const item = get(orderPtr, i);
    sum += (to < 0 ? 0 : entry(linksPtr, to, item)) - entry(linksPtr, from, item);
  }
  return sum;
}

function move(fragment: usize, from: i32, to: i32): void {
  const fromPtr = linksPtr + <usize>from * stride;
  const toPtr = linksPtr + <usize>to * stride;
  for (let i = load<i32>(fragment, FRAGMENT_FIRST); i < load<i32>(fragment, FRAGMENT_END); i++) {
    const item = get(orderPtr, i);
    for (let at: usize = 0, rowPtr = matrixPtr + <usize>item * stride, end = stride; at < end; at += 16) {
      const weights = v128.load(rowPtr + at);
      v128.store(fromPtr + at, f32x4.sub(v128.load(fromPtr + at), weights));
      v128.store(toPtr + at, f32x4.add(v128.load(toPtr + at), weights));
    }
    set(labelsPtr, item, to);
    work += <f64>(stride >> 3) + 40;
  }
  const next = load<usize>(fragment, FRAGMENT_NEXT);
  const previous = load<usize>(fragment, FRAGMENT_PREVIOUS);
  store<usize>(previous, next, FRAGMENT_NEXT);
  store<usize>(next, previous, FRAGMENT_PREVIOUS);
  set(headsPtr, from, next == fragment ? 0 : <i32>next);
  join(fragment, to);
  set(loadsPtr, from, get(loadsPtr, from) - load<i32>(fragment, FRAGMENT_SIZE));
  set(loadsPtr, to, get(loadsPtr, to) + load<i32>(fragment, FRAGMENT_SIZE));
}

function retire(label: i32): void {
  let at = unused;
  while (get(unusedPtr, at) != label) at++;
  set(unusedPtr, at, get(unusedPtr, unused));
  set(unusedPtr, unused++, label);
}

/** The other coalition that the item has most weight to, or -1 if it is better off alone. */
function bestCoalition(item: i32, from: i32): i32 {
  let best = -1;
  let most: f32 = 0;
  for (let at = unused; at < items; at++) {
    const label = get(unusedPtr, at);
    const link = entry(linksPtr, label, item);
    const better = (link > most) & (label != from);
    best = select<i32>(label, best, better);
    most = select<f32>(link, most, better);
  }
  work += <f64>(3 * (items - unused));
  return best;
}

function outside(value: i32, least: i32, most: i32): i32 {
  return max(0, max(least - value, value - most));
}

/** How much further the limits are broken once `amount` agents have gone from a coalition of one size to one of another. */
function addedViolation(from: i32, to: i32, amount: i32): i32 {
  const count = items - unused;
  const before = outside(from, minSize, maxSize) + (to == 0 ? 0 : outside(to, minSize, maxSize)) + outside(count, minCount, maxCount);
  const after = (from == amount ? 0 : outside(from - amount, minSize, maxSize)) + outside(to + amount, minSize, maxSize);
  return after + outside(count + <i32>(to == 0) - <i32>(from == amount), minCount, maxCount) - before;
}

/** A loss is taken with a chance of about exp(-loss / temperature). The logarithm is read from the bits of a float. */
function accepts(gain: f32, temperature: f32): bool {
  if (gain >= 0) return true;
  const minusLog2 = <f32>((151 << 23) - reinterpret<i32>(<f32>(randomBelow(1 << 24) + 1))) / <f32>(1 << 23);
  return gain + temperature * minusLog2 > 0;
}

/**
 * Makes so many tries, and returns how many steps it took at a loss that is more than rounding. Of every NEIGHBOURS tries,
 * about `greed` go to the best coalition, which keeps a hot structure from crumbling into many small ones.
 */
export function anneal(tries: i32, temperature: f32, greed: i32): i32 {
  let losses = 0;
  work += 25 * <f64>tries;
  for (; tries > 0; tries--) {
    if (++cursor >= fragments) cursor = 0;
    const fragment = fragmentsPtr + cursor * FRAGMENT_BYTES;
    const first = load<i32>(fragment, FRAGMENT_FIRST);
    const members = load<i32>(fragment, FRAGMENT_END) - first;
    const from = load<i32>(fragment, FRAGMENT_COALITION);
    const size = load<i32>(fragment, FRAGMENT_SIZE);
    // Mostly the coalition of a neighbour, and now and then any coalition, or a new one.
    const draw = <i32>randomBelow(NEIGHBOURS + NEIGHBOURS / 8);
    const item = get(orderPtr, members == 1 ? first : first + randomBelow(members));
    const other = draw < NEIGHBOURS ? <i32>load<u16>(neighboursPtr + ((item * NEIGHBOURS + draw) << 1)) : <i32>randomBelow(items);
    let to = draw >= NEIGHBOURS + NEIGHBOURS / 16 && minSize == 1 ? -1 : get(labelsPtr, other);
    if (draw < greed && items - unused <= GREEDY_CHOICES) to = bestCoalition(item, from);
    if (to == from || (to < 0 && size == get(loadsPtr, from))) continue;
    work += <f64>(2 * members);

    let violation = limited ? addedViolation(get(loadsPtr, from), to < 0 ? 0 : get(loadsPtr, to), size) : 0;
    let gain = inline.always(moveGain(fragment, from, to));
    let partner: usize = 0;
    if (violation > 0 && to >= 0) {
      const alone = gain;
      let candidate = get(labelsPtr, other) == to ? fragmentsPtr + get(fragmentOfPtr, other) * FRAGMENT_BYTES : <usize>get(headsPtr, to);
      const start = candidate;
      for (let i = 0; i < SWAP_CHOICES; i++) {
        candidate = load<usize>(candidate, FRAGMENT_NEXT);
        const amount = size - load<i32>(candidate, FRAGMENT_SIZE);
        const added = amount == 0 ? 0 : addedViolation(get(loadsPtr, from), get(loadsPtr, to), amount);
        if (added <= min(violation, 0)) {
          const both = alone + moveGain(candidate, to, from) - 2 * weightBetween(fragment, candidate);
          if (added < violation || both > gain) {
            violation = added;
            gain = both;
            partner = candidate;
          }
        }
        work += <f64>(16 * members);
        if (candidate == start) break;
      }
    }
    if (violation > 0 || (violation == 0 && !inline.always(accepts(gain, temperature)))) continue;
    if (gain < -0.1 * temperature) losses++;
    if (to < 0) {
      to = get(unusedPtr, --unused);
      memory.fill(linksPtr + <usize>to * stride, 0, stride);
    }
    move(fragment, from, to);
    if (partner != 0) move(partner, to, from);
    else if (get(loadsPtr, from) == 0) retire(from);
  }
  return losses;
}

/** The weight inside the coalitions, or -Infinity if the structure breaks a limit. */
export function annealingScore(): f64 {
  let sum: f64 = 0;
  let violation = outside(items - unused, minCount, maxCount);
  for (let item = 0; item < items; item++) {
    sum += entry(linksPtr, get(labelsPtr, item), item);
    violation |= outside(get(loadsPtr, get(labelsPtr, item)), minSize, maxSize);
  }
  return violation == 0 ? sum / 2 : -Infinity;
}

/** In rough nanoseconds. */
export function annealingWork(): f64 {
  return work;
}

// Work on the records that scans return: to price them again, tally, thin out, choose among and sort them.
import {
  COLUMN_BYTES, COLUMN_SCORE, FILTER_LIMITS, FILTER_PRICES, HIT_BYTES, HIT_HIGH, HIT_LOW, HIT_SCORE, HIT_SLACK, MASK_BITS, RADIX_COUNTS, RECORDS_BY_SIZE,
  RECORDS_ENDS, SIZE_BEST, SIZE_BYTES, SIZE_COUNT, SIZE_TALLIES, SIZE_WORST,
} from "../layout";
import { cutCharge } from "./cuts";
import { doubleAt, price, sizeOf } from "./filter";

export function maskAt(ptr: usize): u64 {
  return <u64>(<i64>load<f64>(ptr, HIT_LOW) | (<i64>load<f64>(ptr, HIT_HIGH) << 32));
}

function sizeAt(ptr: usize): i32 {
  return sizeOf(inline.always(maskAt(ptr)));
}

function copyRecord(toPtr: usize, fromPtr: usize): void {
  const mask = v128.load(fromPtr), numbers = v128.load(fromPtr, 16);
  v128.store(toPtr, mask);
  v128.store(toPtr, numbers, 16);
}

/** Gives each record its slack under the prices and cuts of the filter. */
export function repriceRecords(slot: usize, ptr: usize, end: usize): void {
  for (; ptr != end; ptr += HIT_BYTES) {
    const mask = inline.always(maskAt(ptr));
    store<f64>(ptr, inline.always(price(slot + FILTER_PRICES, mask)) + inline.always(cutCharge(slot, mask)) - load<f64>(ptr, HIT_SCORE), HIT_SLACK);
  }
}

/** Writes SIZE_TALLIES. */
export function tallyRecords(slot: usize, ptr: usize, end: usize): void {
  for (let at = slot + SIZE_TALLIES, size = 0; size <= MASK_BITS; size++, at += SIZE_BYTES) {
    v128.store(at, f64x2.splat(0), SIZE_COUNT);
    v128.store(at, f64x2.splat(Infinity), SIZE_WORST);
    v128.store(at, f64x2.splat(-Infinity), SIZE_BEST);
  }
  // Each vector of a tally holds something of the scores, and the same of the slacks.
  for (; ptr != end; ptr += HIT_BYTES) {
    const at = slot + SIZE_TALLIES + <usize>inline.always(sizeAt(ptr)) * SIZE_BYTES;
    const numbers = v128.load(ptr, HIT_SCORE);
    v128.store(at, f64x2.add(v128.load(at, SIZE_COUNT), f64x2.replace_lane(numbers, 0, 1)), SIZE_COUNT);
    v128.store(at, f64x2.pmin(v128.load(at, SIZE_WORST), numbers), SIZE_WORST);
    v128.store(at, f64x2.pmax(v128.load(at, SIZE_BEST), numbers), SIZE_BEST);
  }
}

/** The number that would be at index `rank` if these were sorted (quickselect, without branches in its passes). It reorders them. */
function selectRank(ptr: usize, count: i32, rank: i32): f64 {
  const wanted = ptr + (<usize>rank << 3);
  let pivot: f64 = 0;
  for (let end = ptr + (<usize>count << 3), draw: u32 = 1; ptr <= wanted; ) {
    draw = draw * 1664525 + 1013904223;
    pivot = doubleAt(ptr, <i32>((<u64>draw * <u64>((end - ptr) >> 3)) >> 32));
    const below = moveDown(ptr, end, pivot, false);
    if (wanted < below) end = below;
    else ptr = moveDown(below, end, pivot, true);
  }
  return pivot;
}

/** Moves the numbers below the pivot to the front, or with `ties` those that are not above it, and returns where they end. */
function moveDown(ptr: usize, end: usize, pivot: f64, ties: bool): usize {
  let to = ptr;
  for (; ptr != end; ptr += 8) {
    const number = load<f64>(ptr);
    store<f64>(ptr, load<f64>(to));
    store<f64>(to, number);
    to += <usize>(<i32>(number < pivot) | (<i32>ties & <i32>!(number > pivot))) << 3;
  }
  return to;
}

function endOfSize(slot: usize, size: i32): usize {
  return slot + RECORDS_ENDS + (<usize>size << 2);
}

/** Neighbours in a scan share most of their members, so ties are taken from all along the list (selection sampling). */
function takesTie(slot: usize, size: i32): bool {
  const room = load<i32>(endOfSize(slot, size));
  const left = doubleAt(slot + RECORDS_BY_SIZE, size);
  const takes = (<f64>(<u32>left * 0x9e3779b9) / 4294967296) * left < room;
  store<f64>(slot + RECORDS_BY_SIZE + (<usize>size << 3), left - 1);
  store<i32>(endOfSize(slot, size), room - <i32>takes);
  return takes;
}

/**
 * Drops the records above the limit of their size. Where more are left than RECORDS_BY_SIZE says to keep, it lowers that limit
 * to leave so many, and keeps ties with it while there is room. Returns where the records end. It needs 8 bytes of `spare` for each.
 */
export function thinOutRecords(slot: usize, start: usize, end: usize, spare: usize): usize {
  memory.fill(endOfSize(slot, 0), 0, 4 * (MASK_BITS + 1));
  for (let ptr = start; ptr != end; ptr += HIT_BYTES) {
    const at = endOfSize(slot, inline.always(sizeAt(ptr)));
    store<usize>(at, load<usize>(at) + 8);
  }
  for (let size = 0, next = spare; size <= MASK_BITS; size++) {
    const bytes = load<usize>(endOfSize(slot, size));
    store<usize>(endOfSize(slot, size), next);
    next += bytes;
  }
  for (let ptr = start; ptr != end; ptr += HIT_BYTES) {
    const at = endOfSize(slot, inline.always(sizeAt(ptr)));
    store<f64>(load<usize>(at), load<f64>(ptr, HIT_SLACK));
    store<usize>(at, load<usize>(at) + 8);
  }
  // From here on, RECORDS_ENDS holds the room that each size has for ties, and RECORDS_BY_SIZE the ties that are yet to come.
  for (let size = 0, from = spare; size <= MASK_BITS; size++) {
    const to = load<usize>(endOfSize(slot, size));
    const count = <i32>((to - from) >> 3);
    const keep = <i32>min(doubleAt(slot + RECORDS_BY_SIZE, size), count);
    const limitPtr = slot + FILTER_LIMITS + (<usize>size << 3);
    if (keep < count) store<f64>(limitPtr, min(load<f64>(limitPtr), selectRank(from, count, keep)));
    let room = keep, ties = 0;
    for (; from != to; from += 8) {
      room -= <i32>(load<f64>(from) < load<f64>(limitPtr));
      ties += <i32>(load<f64>(from) == load<f64>(limitPtr));
    }
    store<f64>(slot + RECORDS_BY_SIZE + (<usize>size << 3), ties);
    store<i32>(endOfSize(slot, size), room);
  }
  let to = start;
  for (let ptr = start; ptr != end; ptr += HIT_BYTES) {
    const size = inline.always(sizeAt(ptr));
    const slack = load<f64>(ptr, HIT_SLACK), limit = doubleAt(slot + FILTER_LIMITS, size);
    const stays = slack == limit ? <i32>takesTie(slot, size) : <i32>(slack < limit);
    inline.always(copyRecord(to, ptr));
    to += <usize>stays * HIT_BYTES;
  }
  return to;
}

/** A record's slack above the base of its size, in RECORDS_BY_SIZE, for each member or in all. */
function excessAt(slot: usize, ptr: usize, perMember: bool): f64 {
  const size = inline.always(sizeAt(ptr));
  return (load<f64>(ptr, HIT_SLACK) - doubleAt(slot + RECORDS_BY_SIZE, size)) / (perMember ? size : 1);
}

/**
 * Writes as columns at most `most` records of least excess for each member, and below `bar`. Where ties are too many, it takes
 * them from all along the list. Returns how many. It needs 8 bytes of `spare` for each record.
 */
export function chooseColumns(slot: usize, start: usize, end: usize, bar: f64, most: i32, columnsPtr: usize, spare: usize): i32 {
  let count = 0;
  for (let ptr = start; ptr != end; ptr += HIT_BYTES) {
    const excess = inline.always(excessAt(slot, ptr, true));
    store<f64>(spare + (<usize>count << 3), excess);
    count += <i32>(excess < bar);
  }
  let ties = 0, room = 0;
  if (count > most) {
    bar = selectRank(spare, count, most);
    room = most;
    for (let i = 0; i < count; i++) {
      room -= <i32>(doubleAt(spare, i) < bar);
      ties += <i32>(doubleAt(spare, i) == bar);
    }
  }
  let chosen = 0;
  for (let ptr = start, due = 0; ptr != end; ptr += HIT_BYTES) {
    const excess = inline.always(excessAt(slot, ptr, true));
    if (!(excess < bar)) {
      if (excess != bar || room == 0 || (due += room) < ties) continue;
      due -= ties;
    }
    const columnPtr = columnsPtr + <usize>(chosen++) * COLUMN_BYTES;
    store<u64>(columnPtr, inline.always(maskAt(ptr)));
    store<f64>(columnPtr, load<f64>(ptr, HIT_SCORE), COLUMN_SCORE);
  }
  return chosen;
}

/** One pass of a stable radix sort of 8-byte keys, by the byte at `offset`. */
function distribute(countsPtr: usize, from: usize, end: usize, to: usize, offset: usize): void {
  memory.fill(countsPtr, 0, 4 * 256);
  for (let ptr = from; ptr != end; ptr += 8) {
    const at = countsPtr + (<usize>load<u8>(ptr + offset) << 2);
    store<usize>(at, load<usize>(at) + 8);
  }
  for (let at = countsPtr; at != countsPtr + 4 * 256; at += 4) {
    const bytes = load<usize>(at);
    store<usize>(at, to);
    to += bytes;
  }
  for (let ptr = from; ptr != end; ptr += 8) {
    const at = countsPtr + (<usize>load<u8>(ptr + offset) << 2);
    store<u64>(load<usize>(at), load<u64>(ptr));
    store<usize>(at, load<usize>(at) + 8);
  }
}

/**
 * Copies to `to` the records below the limit of their size, in ascending order of the leading 32 bits of their excess, which is
 * not negative. Returns where they end. It needs 16 bytes of `spare` for each record.
 */
export function sortRecords(slot: usize, start: usize, end: usize, perMember: bool, to: usize, spare: usize): usize {
  let keysEnd = spare;
  for (let ptr = start; ptr != end; ptr += HIT_BYTES) {
    // A record's pointer takes the place of the lower half of its key.
    store<f64>(keysEnd, abs(inline.always(excessAt(slot, ptr, perMember))));
    store<usize>(keysEnd, ptr);
    keysEnd += <usize>(load<f64>(ptr, HIT_SLACK) < doubleAt(slot + FILTER_LIMITS, inline.always(sizeAt(ptr)))) << 3;
  }
  for (let offset: usize = 4; offset < 8; offset += 2) {
    distribute(slot + RADIX_COUNTS, spare, keysEnd, keysEnd, offset);
    distribute(slot + RADIX_COUNTS, keysEnd, keysEnd + (keysEnd - spare), spare, offset + 1);
  }
  for (; spare != keysEnd; spare += 8, to += HIT_BYTES) inline.always(copyRecord(to, load<usize>(spare)));
  return to;
}

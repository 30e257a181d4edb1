// Depth-first search for the structures whose total slack is below a budget.
//
// The candidates are the listed coalitions, in a fixed order. A coalition that is not listed has at least the slack
// that the terms give as the limit for its size. A frame covers the agents left (`rest`) in four stages:
//
//   WHOLE     `rest` itself, if it is not listed, by one look-up.
//   OPEN      Filter the parent's candidates, and choose how to branch.
//   LISTED    Either on which listed part comes first in the order, or, where no unlisted part fits the budget, on the
//             part of the agent that has fewest candidates.
//   UNLISTED  The structures with no listed part, by enumerating the part of the lowest agent.
//
// need[level][row][r] is the least slack that covers r agents, with the parts that `row` still allows, each unlisted or
// at that level of the order or later. The table at `splitOffset` is the same for two or more parts, one unlisted.
//
// Threads share the top of the tree. There all walk the same frames, under the budget they started with, and each
// branch out of it is a chunk of the job, which one thread claims.
import { filter, filterWork, tally } from "./candidates";
import { cutCharge } from "./cuts";
import { nextChunk, value } from "./host";
import {
  CANDIDATE_BYTES, CANDIDATE_LEVEL, CANDIDATE_MASK, CANDIDATE_SCORE, CANDIDATE_SLACK, CANDIDATE_STEP, FRAME_AT, FRAME_BYTES,
  FRAME_COMBINATION, FRAME_COMPLETE, FRAME_DENSITIES, FRAME_END, FRAME_ERROR, FRAME_FANOUT, FRAME_LEVEL, FRAME_LIST, FRAME_PIVOT,
  FRAME_REST, FRAME_ROW, FRAME_SCORE, FRAME_SIZE, FRAME_SPENT, FRAME_STAGE, PATH_BYTES, PATH_CHOICE, SEARCH_COUNTS, SEARCH_DONE,
  SEARCH_FOUND, SEARCH_FRAMES, SEARCH_OUT_OF_ROOM, SEARCH_PATH, SEARCH_PAUSED, SEARCH_SHORT, FILTER_CUT_COUNT, FILTER_LIMITS,
  FILTER_PRICES, FILTER_SIGN,
} from "../layout";
import { dominated, roundingError } from "./memo";
import { doubleAt, permitted, price, sizeOf } from "./filter";

export { doubleMemo, startMemo } from "./memo";

const WHOLE = 0;
const OPEN = 1;
const LISTED = 2;
const UNLISTED = 3;

/** Work is counted in rough nanoseconds. */
const FRAME_WORK = 60;
const FORFEIT_WORK = 30;

let slot: usize = 0;
let candidatesPtr: usize = 0;
/** From an entry of a list to the pointer to its candidate. */
let pointerOffset: usize = 0;
let listsEnd: usize = 0;
let needPtr: usize = 0;
let splitOffset: usize = 0;
let unlistedLevel: usize = 0;
/** From a row of the knapsack table to the row with one part fewer. 0 when their number is free. */
let rowStep: usize = 0;
/** The most agents whose splits into unlisted parts are enumerated. With 0, such splits are passed over. */
let mostEnumerated = 0;
let lookupWork = 0;
let sharedFanout = 0;
let sharedBudget: f64 = 0;

let depth = 0;
let budget: f64 = 0;
let work = 0;
let nodes: f64 = 0;
/** The chunk that this thread has claimed, and how many it has walked past. */
let chunk = 0;
let chunksPassed = 0;

export function describeCandidates(candidates: usize, pointers: usize, need: usize, split: usize, unlisted: usize, step: usize): void {
  candidatesPtr = candidates;
  pointerOffset = pointers;
  needPtr = need;
  splitOffset = split;
  unlistedLevel = unlisted;
  rowStep = step;
}

export function describeThread(slotPtr: usize, end: usize, fanout: i32, enumerated: i32, lookup: i32): void {
  slot = slotPtr;
  listsEnd = end;
  sharedFanout = fanout;
  mostEnumerated = enumerated;
  lookupWork = lookup;
}

/** Starts on the agents of a mask, given in two halves. Frame 0 stands for the root's parent, and has the whole list. */
export function startSearch(low: u32, high: u32, spent: f64, row: usize, listPtr: usize, listEnd: usize, ownListsPtr: usize, firstBudget: f64): void {
  store<usize>(frameAt(0), listEnd, FRAME_END);
  enter(frameAt(1), ((<u64>high) << 32) | low, spent, 0, 0, 0, row, listPtr, ownListsPtr, sharedFanout > 0 ? 1 : 0);
  sharedBudget = firstBudget;
  depth = 1;
  nodes = 0;
  chunk = -1;
  chunksPassed = 0;
}

function frameAt(index: i32): usize {
  return slot + SEARCH_FRAMES + <usize>index * FRAME_BYTES;
}

/** Until the frame is opened, AT is where it starts to read its parent's list. A fanout of 0 means it is not shared. */
function enter(frame: usize, rest: u64, spent: f64, score: f64, error: f64, level: usize, row: usize, from: usize, list: usize, fanout: i32): void {
  store<u64>(frame, rest, FRAME_REST);
  store<f64>(frame, spent, FRAME_SPENT);
  store<f64>(frame, score, FRAME_SCORE);
  store<f64>(frame, error, FRAME_ERROR);
  store<usize>(frame, level, FRAME_LEVEL);
  store<usize>(frame, row, FRAME_ROW);
  store<usize>(frame, from, FRAME_AT);
  store<usize>(frame, list, FRAME_LIST);
  store<i32>(frame, fanout, FRAME_FANOUT);
  store<i32>(frame, WHOLE, FRAME_STAGE);
}

function need(level: usize, row: usize, agents: i32): f64 {
  return doubleAt(needPtr + level + row, agents);
}

/** The slack that the frame's agents may still take. */
function roomOf(frame: usize): f64 {
  return (load<i32>(frame, FRAME_FANOUT) ? sharedBudget : budget) - load<f64>(frame, FRAME_SPENT);
}

function isMyChunk(): bool {
  if (chunk < chunksPassed) chunk = nextChunk();
  return chunksPassed++ == chunk;
}

/** The part of the cuts' limits that no structure can use once a part is split from the rest. It costs what slack does. */
function forfeit(mask: u64, rest: u64): f64 {
  work -= FORFEIT_WORK;
  return cutCharge(slot, mask | rest) - cutCharge(slot, mask) - cutCharge(slot, rest);
}

/** Takes a part, and enters a frame for the agents left if they may fit. Returns whether it completes a structure. */
function take(frame: usize, mask: u64, slack: f64, score: f64, choice: i32, level: usize, row: usize, from: usize): bool {
  const rest = load<u64>(frame, FRAME_REST) ^ mask;
  let spent = load<f64>(frame, FRAME_SPENT) + slack;
  if (load<i32>(slot, FILTER_CUT_COUNT) != 0) spent += forfeit(mask, rest);
  const least = spent + need(level, row, sizeOf(rest));
  let fanout = load<i32>(frame, FRAME_FANOUT);
  if (fanout != 0 && rest != 0) {
    if (!(least < sharedBudget)) return false;
    if (fanout >= sharedFanout) {
      if (!isMyChunk()) return false;
      fanout = 0;
    }
  }
  if ((fanout == 0 || rest == 0) && !(least < budget)) return false;
  const pathPtr = slot + SEARCH_PATH + <usize>(depth - 1) * PATH_BYTES;
  store<u64>(pathPtr, mask);
  store<i32>(pathPtr, choice, PATH_CHOICE);
  if (rest == 0) return true;
  const sum = score + load<f64>(frame, FRAME_SCORE);
  const lost = inline.always(roundingError(score, load<f64>(frame, FRAME_SCORE)));
  const lostBefore = load<f64>(frame, FRAME_ERROR);
  const error = inline.always(roundingError(lost, lostBefore)) == 0 ? lost + lostBefore : NaN;
  if (fanout == 0 && dominated(rest, sum + error, inline.always(roundingError(sum, error)), row)) return false;
  inline.always(enter(frame + FRAME_BYTES, rest, spent, sum, error, level, row, from, load<usize>(frame, FRAME_END), fanout));
  depth++;
  nodes++;
  work -= FRAME_WORK;
  return false;
}

function takeUnlisted(frame: usize, mask: u64): bool {
  if (!permitted(slot, mask)) return false;
  work -= lookupWork;
  const score = load<f64>(slot, FILTER_SIGN) * value(<f64>mask);
  const slack = price(slot + FILTER_PRICES, mask) + cutCharge(slot, mask) - score;
  if (slack < doubleAt(slot + FILTER_LIMITS, sizeOf(mask))) return false;
  const row = load<usize>(frame, FRAME_ROW) - rowStep;
  return take(frame, mask, slack, score, -1, unlistedLevel, row, load<usize>(frame, FRAME_END));
}

/**
 * Where every part must be a candidate, each agent adds at least its least density to the slack. Returns the number of
 * candidates of the agent with fewest, which becomes the pivot, or 0 if the room is too small.
 */
function choosePivot(frame: usize, list: usize, end: usize, rest: u64, room: f64): i32 {
  const countsPtr = slot + SEARCH_COUNTS;
  inline.always(tally(list, end, pointerOffset, rest, countsPtr, frame + FRAME_DENSITIES));
  work -= <i32>(end - list) * 2;
  let fewest = i32.MAX_VALUE;
  let sum = f64x2.splat(0);
  for (let left = rest; left != 0; left &= left - 1) {
    const count = load<i32>(countsPtr + (<usize>ctz(left) << 2));
    sum = f64x2.add(sum, v128.load(frame + (<usize>ctz(left) << 4), FRAME_DENSITIES));
    if (count >= fewest) continue;
    fewest = count;
    store<u64>(frame, left & -left, FRAME_PIVOT);
  }
  return densitiesFit(sum, load<usize>(frame, FRAME_ROW), sizeOf(rest), room) ? fewest : 0;
}

function densitiesFit(sum: v128, row: usize, agents: i32, room: f64): bool {
  return f64x2.extract_lane(sum, 0) < room && f64x2.extract_lane(sum, 1) + need(0, row, agents) < room;
}

/** Returns false if the lists have no room. */
function open(frame: usize): bool {
  const rest = load<u64>(frame, FRAME_REST);
  const agents = sizeOf(rest);
  const room = roomOf(frame);
  const level = load<usize>(frame, FRAME_LEVEL);
  const row = load<usize>(frame, FRAME_ROW);
  const list = load<usize>(frame, FRAME_LIST);
  const from = load<usize>(frame, FRAME_AT);
  const parentEnd = load<usize>(frame - FRAME_BYTES, FRAME_END);
  if (list + (parentEnd - from) >= listsEnd) return false;

  // Levels only rise along a list, so the parts that may come first are a prefix. Without one, the rest is of no use.
  let prefixEnd = from;
  for (let above = parentEnd; prefixEnd < above; ) {
    const middle = prefixEnd + (((above - prefixEnd) >> 3) << 2);
    const fits = need(load<usize>(load<usize>(middle + pointerOffset), CANDIDATE_LEVEL), row, agents) < room;
    prefixEnd = select(middle + 4, prefixEnd, fits);
    above = select(above, middle, fits);
  }
  let end = filter(from, prefixEnd, list, pointerOffset, rest, room, needPtr + level + row);
  work -= filterWork;
  let branches = <i32>(end - list) >> 2;
  if (branches > 0) {
    end = filter(prefixEnd, parentEnd, end, pointerOffset, rest, room, needPtr + level + row);
    work -= filterWork;
  }

  const complete = branches > 0 && !(need(splitOffset + level, row, agents) < room);
  const fewest = complete ? choosePivot(frame, list, end, rest, room) : branches;
  if (fewest >= branches) store<u64>(frame, 0, FRAME_PIVOT);
  else branches = fewest;

  const fanout = load<i32>(frame, FRAME_FANOUT);
  if (fanout != 0) store<i32>(frame, fanout * max(1, min(branches, sharedFanout)), FRAME_FANOUT);
  store<bool>(frame, complete, FRAME_COMPLETE);
  store<usize>(frame, end, FRAME_END);
  store<usize>(frame, branches > 0 ? list : end, FRAME_AT);
  store<i32>(frame, LISTED, FRAME_STAGE);
  return true;
}

/** Tries the frame's next listed part. Returns whether it completes a structure. */
function nextListed(frame: usize): bool {
  const rest = load<u64>(frame, FRAME_REST);
  const pivot = load<u64>(frame, FRAME_PIVOT);
  const row = load<usize>(frame, FRAME_ROW);
  const end = load<usize>(frame, FRAME_END);
  const room = roomOf(frame);
  let entry = load<usize>(frame, FRAME_AT);
  const lowPivot = <u32>pivot;
  if (lowPivot != 0) while (entry < end && (load<u32>(entry) & lowPivot) == 0) entry += 4;
  else if (pivot != 0) while (entry < end && (load<u64>(load<usize>(entry + pointerOffset), CANDIDATE_MASK) & pivot) == 0) entry += 4;
  work -= 10 + <i32>((entry - load<usize>(frame, FRAME_AT)) >> 3);

  const candidate = entry < end ? load<usize>(entry + pointerOffset) : 0;
  const level = pivot != 0 || entry >= end ? load<usize>(frame, FRAME_LEVEL) : load<usize>(candidate, CANDIDATE_LEVEL);
  if (entry >= end || !(need(level, row, sizeOf(rest)) < room)) {
    startUnlisted(frame, room);
    return false;
  }
  store<usize>(frame, entry + 4, FRAME_AT);

  const mask = load<u64>(candidate, CANDIDATE_MASK);
  const slack = load<f64>(candidate, CANDIDATE_SLACK);
  const nextRow = row - load<usize>(candidate, CANDIDATE_STEP);
  if (load<bool>(frame, FRAME_COMPLETE)) {
    // Summed afresh: taking the part's share off the frame's sum could cancel a huge density against itself.
    let sum = f64x2.splat(0);
    for (let left = rest ^ mask; left != 0; left &= left - 1) sum = f64x2.add(sum, v128.load(frame + (<usize>ctz(left) << 4), FRAME_DENSITIES));
    if (!densitiesFit(sum, nextRow, sizeOf(rest ^ mask), room - slack)) return false;
  }
  const choice = <i32>((candidate - candidatesPtr) / CANDIDATE_BYTES);
  const from = pivot != 0 ? load<usize>(frame, FRAME_LIST) : entry + 4;
  return take(frame, mask, slack, load<f64>(candidate, CANDIDATE_SCORE), choice, level, nextRow, from);
}

/** In a shared frame, the whole stage is one chunk. */
function startUnlisted(frame: usize, room: f64): void {
  const fits = mostEnumerated > 0 && need(splitOffset + unlistedLevel, load<usize>(frame, FRAME_ROW), sizeOf(load<u64>(frame, FRAME_REST))) < room;
  if (!fits || (load<i32>(frame, FRAME_FANOUT) != 0 && !isMyChunk())) {
    depth--;
    return;
  }
  store<i32>(frame, 0, FRAME_FANOUT);
  store<i32>(frame, 0, FRAME_SIZE);
  store<u64>(frame, ~(<u64>0), FRAME_COMBINATION);
  store<i32>(frame, UNLISTED, FRAME_STAGE);
}

/** Tries the next coalition of the lowest agent. Bit i of a combination stands for the i-th of the other agents. */
function nextUnlisted(frame: usize): bool {
  const rest = load<u64>(frame, FRAME_REST);
  const agents = sizeOf(rest);
  const nextRow = load<usize>(frame, FRAME_ROW) - rowStep;
  let size = load<i32>(frame, FRAME_SIZE);
  let combination = load<u64>(frame, FRAME_COMBINATION);
  while (combination >> (agents - 1) != 0 || !(doubleAt(slot + FILTER_LIMITS, size) + need(unlistedLevel, nextRow, agents - size) < roomOf(frame))) {
    if (++size >= agents) {
      depth--;
      return false;
    }
    combination = ((<u64>1) << (size - 1)) - 1;
  }
  const carried = combination + (combination & -combination);
  store<u64>(frame, size == 1 ? ~(<u64>0) : carried | (((combination ^ carried) >> 2) >> ctz(combination)), FRAME_COMBINATION);
  store<i32>(frame, size, FRAME_SIZE);
  let mask = rest & -rest;
  for (let others = rest ^ mask; combination != 0; combination >>= 1, others &= others - 1) mask |= others & -others & -(combination & 1);
  work -= 20;
  return takeUnlisted(frame, mask);
}

/** Searches on for about `allowance` of work. After SEARCH_FOUND, the path has `searchDepth` parts. */
export function search(currentBudget: f64, allowance: i32): i32 {
  budget = currentBudget;
  for (work = allowance; depth > 0; ) {
    if (work <= 0) return SEARCH_PAUSED;
    const frame = frameAt(depth);
    const stage = load<i32>(frame, FRAME_STAGE);
    if (stage == LISTED) {
      if (nextListed(frame)) return SEARCH_FOUND;
    } else if (stage == UNLISTED) {
      if (sizeOf(load<u64>(frame, FRAME_REST)) > mostEnumerated) return SEARCH_SHORT;
      if (nextUnlisted(frame)) return SEARCH_FOUND;
    } else {
      if (stage == WHOLE) {
        store<i32>(frame, OPEN, FRAME_STAGE);
        const rest = load<u64>(frame, FRAME_REST);
        if (doubleAt(slot + FILTER_LIMITS, sizeOf(rest)) < budget - load<f64>(frame, FRAME_SPENT) && takeUnlisted(frame, rest)) return SEARCH_FOUND;
      }
      if (!open(frame)) return SEARCH_OUT_OF_ROOM;
    }
  }
  return SEARCH_DONE;
}

export function searchDepth(): i32 {
  return depth;
}

export function searchWorkLeft(): i32 {
  return work;
}

export function searchNodes(): f64 {
  return nodes;
}

/** Threads that have finished have all walked past the same number, if they cut the tree alike. */
export function searchChunks(): i32 {
  return chunksPassed;
}

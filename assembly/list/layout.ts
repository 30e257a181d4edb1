// The regions of an arena that holds the LP of one list:
//
//   maximise  sum score(j) x(j)   so that  A x = limits  and  0 <= x <= uppers.
//
// The first rows are the agents. Variable i, for each row i that there is room for, is that row's logical, a unit column.
// The list's columns follow. The addresses are globals, which belong to one instance and so to one arena.
import { BLOCK_BITS, Bytes, Doubles, Ints, Vector } from "./arrays";
import { MAX_INTAKE } from "./codes";

export const MAX_UPDATES = 1000;
const SHARED_REGIONS = 16;

export let agents = 0;
export let maxRows = 0;
export let variables = 0;
export let poolSize = 0;

// ---- By variable

/** An agent's logical is fixed at 0, so its score is free to be the agent's first price. */
export let scores = changetype<Doubles>(0);
/** At most the true slack under `prices`, whatever the rounding. */
export let provenSlacks = changetype<Doubles>(0);
/** Where each variable's entries start. */
export let starts = changetype<Ints>(0);
/** 0 for a column that is closed. */
export let uppers = changetype<Ints>(0);
/** 1 for a variable that the simplex sees. The others wait at 0 until sifting brings them in. */
export let working = changetype<Bytes>(0);
/** The way a variable can move: 1 from 0, -1 from its upper bound, and 0 if it is basic or closed. */
export let directions = changetype<Bytes>(0);
/** Lists: the variables that are working and open, and the columns that were last closed by slack. */
export let gathered = changetype<Ints>(0);
export let closed = changetype<Ints>(0);
/** The scores as the simplex has perturbed and shifted them, and the slacks under those. */
export let costs = changetype<Doubles>(0);
export let slacks = changetype<Doubles>(0);
/** The steepest-edge weight of a basic variable. */
export let weights = changetype<Doubles>(0);
/** The pivot row, a mark for each variable in it, a list of those, and a list of the ones that may enter. */
export let alphas = changetype<Doubles>(0);
export let isTouched = changetype<Bytes>(0);
export let touched = changetype<Ints>(0);
export let candidates = changetype<Ints>(0);

// ---- By row, or by rank: the place of a row, and of a basic variable, in the order of elimination

export let limits = changetype<Doubles>(0);
export let prices = changetype<Doubles>(0);
/** The values of the basic variables. Only a marked block can hold one that is out of bounds. */
export let levels = changetype<Vector>(0);
export let basis = changetype<Ints>(0);
export let savedBasis = changetype<Ints>(0);
export let savedWeights = changetype<Doubles>(0);
/** The most that a column of each agent gains for each member. */
export let shares = changetype<Doubles>(0);
/** For each place of the intake, the best column so far and its slack. */
export let intake = changetype<Ints>(0);
export let intakeSlacks = changetype<Doubles>(0);
export let rowStarts = changetype<Ints>(0);
export let rankOfRow = changetype<Ints>(0);
export let rowOfRank = changetype<Ints>(0);
export let inverseRow = changetype<Vector>(0);
export let enteringColumn = changetype<Vector>(0);
export let scratch = changetype<Vector>(0);
export let nonzeros = changetype<Ints>(0);

// ---- The factors. Each list is a stretch of the pool, from `listStarts` up to `listEnds`.

export let inversePivots = changetype<Doubles>(0);
export let listStarts = changetype<Ints>(0);
export let listEnds = changetype<Ints>(0);
/** While factoring, for columns and then rows: where a list's room ends, and how many of its entries are active. */
export let listRooms = changetype<Ints>(0);
export let counts = changetype<Ints>(0);
export let singletons = changetype<Ints>(0);
export let rankOfColumn = changetype<Ints>(0);
export let remaining = changetype<Ints>(0);
export let multipliers = changetype<Doubles>(0);
export let seenIn = changetype<Ints>(0);
/** An update is a list that starts with its pivot. */
export let updateStarts = changetype<Ints>(0);

// ---- Not zeroed

/** The matrix by variable, and its gathered part by row. */
export let entries = changetype<Ints>(0);
export let rowEntries = changetype<Ints>(0);
export let poolIndices = changetype<Ints>(0);
export let poolValues = changetype<Doubles>(0);

let table = changetype<Ints>(0);
let shared = 0;
let cursor: f64 = 0;

function take<T>(count: i32, bytes: i32): T {
  return changetype<T>(advance(count, bytes));
}

function advance(count: i32, bytes: i32): usize {
  const ptr = <usize>cursor;
  cursor += 8 * Math.ceil((<f64>count * bytes) / 8);
  return ptr;
}

/** Lists a region for the host, in the order of codes.ts. */
function share<T>(region: T): T {
  table[shared++] = changetype<i32>(region);
  return region;
}

function takeVector(): Vector {
  advance((maxRows >> BLOCK_BITS) + 16, 1);
  return take<Vector>(maxRows + (1 << BLOCK_BITS), 8);
}

export function listRegion(code: i32): f64 {
  return <u32>table[code];
}

/** Returns where the regions end. They are ready for use only if that is within `end`. */
export function listLayOut(ptr: f64, end: f64, agentCount: i32, rowRoom: i32, columns: i32, entryRoom: i32, poolRoom: i32): f64 {
  agents = agentCount;
  maxRows = rowRoom;
  variables = rowRoom + columns;
  poolSize = poolRoom;
  cursor = ptr;
  shared = 0;
  table = take<Ints>(SHARED_REGIONS, 4);
  const zeroed = cursor;
  const all = variables + 1;
  const rows = rowRoom + 1;

  scores = share(take<Doubles>(all, 8));
  provenSlacks = share(take<Doubles>(all, 8));
  starts = share(take<Ints>(all, 4));
  uppers = share(take<Ints>(all, 4));
  working = share(take<Bytes>(all, 1));
  directions = share(take<Bytes>(all, 1));
  gathered = share(take<Ints>(all, 4));
  closed = touched = share(take<Ints>(all, 4));
  costs = take<Doubles>(all, 8);
  slacks = take<Doubles>(all, 8);
  weights = take<Doubles>(all, 8);
  alphas = take<Doubles>(all, 8);
  isTouched = take<Bytes>(all, 1);
  candidates = take<Ints>(all, 4);

  limits = share(take<Doubles>(rows, 8));
  prices = share(take<Doubles>(rows, 8));
  levels = share(takeVector());
  basis = share(take<Ints>(rows, 4));
  savedBasis = share(take<Ints>(rows, 4));
  savedWeights = share(take<Doubles>(rows, 8));
  shares = take<Doubles>(rows, 8);
  intake = take<Ints>(rows, 4 * MAX_INTAKE);
  intakeSlacks = take<Doubles>(rows, 8 * MAX_INTAKE);
  rowStarts = take<Ints>(rows, 4);
  rankOfRow = take<Ints>(rows, 4);
  rowOfRank = take<Ints>(rows, 4);
  inverseRow = takeVector();
  enteringColumn = takeVector();
  scratch = takeVector();
  nonzeros = take<Ints>(rows, 4);

  inversePivots = take<Doubles>(rows, 8);
  listStarts = take<Ints>(6 * rows, 4);
  listEnds = take<Ints>(6 * rows, 4);
  listRooms = take<Ints>(2 * rows, 4);
  counts = take<Ints>(2 * rows, 4);
  singletons = take<Ints>(4 * rows, 4);
  rankOfColumn = take<Ints>(rows, 4);
  remaining = take<Ints>(rows, 4);
  multipliers = take<Doubles>(rows, 8);
  seenIn = take<Ints>(rows, 4);
  updateStarts = take<Ints>(MAX_UPDATES + 1, 4);
  const zeroedBytes = cursor - zeroed;

  entries = share(take<Ints>(entryRoom, 4));
  rowEntries = take<Ints>(entryRoom, 4);
  poolIndices = take<Ints>(poolRoom, 4);
  poolValues = take<Doubles>(poolRoom, 8);
  if (cursor <= end) memory.fill(<usize>zeroed, 0, <usize>zeroedBytes);
  return cursor;
}

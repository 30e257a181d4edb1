// Gives computed values back to their coalitions.
import { formatBytes, InputError } from "../errors.js";
import { ListBuilder, MAX_LISTED, MAX_LISTED_MEMBERS } from "../game/listed.js";
import type { Sign } from "../game/values.js";
import { compileKernels, sharesMemory } from "../wasm/kernels.js";
import { breathe, machineMemory } from "../wasm/platform.js";
import type { Shards } from "../wasm/shards.js";
import { openCursor } from "./cursor.js";
import type { Sizes, SubList } from "./lists.js";

/** A table, by mask, or a list. */
export type Store = Pick<Shards, "set"> | ListBuilder;

/** Writing pauses for the event loop after about this many members or values. */
const STRIDE = 2 ** 16;

/** A computed value, and its entry in a list that is copied as it grows. */
const BYTES_PER_ENTRY = 8 + 2 * 12;
const BYTES_PER_MEMBER = 2 * 2;

/** Zeroed memory that the threads of a task all see, where there are any. */
export function sharedBuffer(bytes: number): ArrayBufferLike {
  return sharesMemory() ? new SharedArrayBuffer(bytes) : new ArrayBuffer(bytes);
}

/** In doubles, which are exact near the limits and take no time far past them. */
function listLength(agents: number, { minSize, maxSize }: Sizes): { count: number; members: number } {
  const row = [1];
  for (let size = 1; 2 * size <= agents; size++) row.push((row[size - 1] * (agents - size + 1)) / size);
  const length = { count: 0, members: 0 };
  for (let size = minSize; size <= maxSize; size++) {
    length.count += row[Math.min(size, agents - size)];
    length.members += size * row[Math.min(size, agents - size)];
  }
  return length;
}

/** Whether a listed game can hold every coalition of these sizes. */
export function listFits(agents: number, sizes: Sizes): boolean {
  const { count, members } = listLength(agents, sizes);
  return count <= MAX_LISTED && members <= MAX_LISTED_MEMBERS;
}

export function requireListFits(agents: number, sizes: Sizes): void {
  if (listFits(agents, sizes)) return;
  const { count } = listLength(agents, sizes);
  throw new InputError(
    `${agents} agents have ${count < 1e12 ? count : "over 10^12"} coalitions of sizes ${sizes.minSize} to ${sizes.maxSize}, ` +
      `but a list holds at most ${MAX_LISTED}, with ${MAX_LISTED_MEMBERS} members in all. Set a lower maxSize.`,
  );
}

export function listBytes(agents: number, sizes: Sizes): number {
  const { count, members } = listLength(agents, sizes);
  return count * BYTES_PER_ENTRY + members * BYTES_PER_MEMBER;
}

export function requireListMemory(agents: number, sizes: Sizes, maxMemory = machineMemory()): void {
  const { count } = listLength(agents, sizes);
  const bytes = listBytes(agents, sizes);
  if (bytes <= maxMemory) return;
  throw new InputError(
    `The ${count} coalitions of sizes ${sizes.minSize} to ${sizes.maxSize} need ${formatBytes(bytes)} as a list, ` +
      `but the limit is ${formatBytes(maxMemory)}. Set a lower maxSize or a higher maxMemory.`,
  );
}

/** Forbids every coalition but the empty one. Resolves with false if it was stopped. */
export async function forbidAll(table: { values: readonly Float64Array[] }, sign: Sign, stopped: () => boolean): Promise<boolean> {
  for (const values of table.values) {
    for (let first = 0; first < values.length; first += STRIDE) {
      await breathe();
      if (stopped()) return false;
      values.fill(-sign * Infinity, first, first + STRIDE);
    }
  }
  table.values[0][0] = 0;
  return true;
}

/**
 * Writes the values of these sub-lists, in the order of `evaluateSubLists`, to a table or a list. A list leaves out
 * those that are NaN. Resolves with false if it was stopped.
 */
export async function storeValues(
  target: Store,
  agents: number,
  subLists: readonly SubList[],
  values: Float64Array,
  stopped: () => boolean = () => false,
): Promise<boolean> {
  await compileKernels();
  const cursor = openCursor(agents);
  const write = (from: number, to: number): void => {
    for (let i = from; i < to; i++) {
      cursor.advance();
      if (!(target instanceof ListBuilder)) target.set(cursor.mask, values[i]);
      else if (!Number.isNaN(values[i])) target.add(cursor.members(), values[i]);
    }
  };
  let start = 0;
  for (const subList of subLists) {
    const end = start + Number(subList.count);
    const stride = Math.ceil(STRIDE / subList.size);
    cursor.seek(subList);
    for (let from = start; from < end; from += stride) {
      await breathe();
      if (stopped()) return false;
      write(from, Math.min(from + stride, end));
    }
    start = end;
  }
  return true;
}

// The pass behind the Shapley and Banzhaf values: for each member of a coalition, a weighted sum over the subsets that hold it.
// Subsets go by index, in which bit i stands for the coalition's member i.
import {
  LEAF_BITS, SCRATCH, SHAPLEY_BITS, SHAPLEY_LEAF, SHAPLEY_SUMS, SHAPLEY_VALUES, SHAPLEY_WEIGHTS,
} from "../../assembly/layout.js";
import { maskOf, membersOf } from "../game/agents.js";
import { openSource, type SourceSpec } from "../game/source.js";
import { Sum } from "../numeric/sum.js";
import type { Arena } from "../wasm/arena.js";
import { Shards, type ShardsRef } from "../wasm/shards.js";
import { tableKernels } from "../wasm/table-kernels.js";
import type { TaskContext, Task } from "../wasm/task.js";

const BLOCK = 2 ** SHAPLEY_BITS;
/** The subsets are split into at most this many chunks, whatever the threads, so that sums always round alike. */
const MAX_CHUNKS = 1024;
/** The subsets between two pauses, unless each is a call of a user's function. */
const STRIDE = 2 ** 16;

export interface SumInput {
  values: { table: ShardsRef } | { spec: SourceSpec; memory: WebAssembly.Memory };
  members: readonly number[];
  /** By size, up to SHAPLEY_BITS at least. */
  weights: Float64Array;
}

/** A subset whose value is not finite. */
export interface Hole {
  members: number[];
  value: number;
}

export interface ChunkSums {
  chunk: number;
  /** One for each member, and then one over all subsets. */
  sums: number[];
  /** The value of the chunk's last subset, which in the last chunk is the coalition itself. */
  last: number;
}

export function chunkCount(members: number): number {
  return Math.min(MAX_CHUNKS, Math.ceil(2 ** members / STRIDE));
}

interface Block {
  arena: Arena;
  ptr: number;
}

/** Where the values of the BLOCK subsets from index `first` on lie, until the next call or pause. */
type BlockReader = (first: number) => Block;

const pick = (members: readonly number[], index: number): number[] => membersOf(index).map((i) => members[i]);

/** Reads any subsets, one value at a time. The empty coalition is 0, and so is the padding of a short block. */
function gather(arena: Arena, members: readonly number[], get: (mask: number) => number): BlockReader {
  const ptr = arena.slotPtr + SCRATCH + SHAPLEY_VALUES;
  const block = arena.doubles(ptr, BLOCK);
  const lows = new Float64Array(Math.min(BLOCK, 2 ** members.length));
  for (let i = 1; i < lows.length; i++) lows[i] = lows[i & (i - 1)] + 2 ** members[31 - Math.clz32(i & -i)];
  return (first) => {
    const high = maskOf(pick(members, first));
    for (let i = 0; i < lows.length; i++) block[i] = get(high + lows[i]);
    block.fill(0, lows.length);
    if (first === 0) block[0] = 0;
    return { arena, ptr };
  };
}

async function openReader({ values, members }: SumInput, context: TaskContext<Hole | undefined>): Promise<BlockReader> {
  // A block's values lie side by side when its members are the lowest agents.
  const adjacent = members[SHAPLEY_BITS - 1] === SHAPLEY_BITS - 1;
  if ("table" in values) {
    const shards = Shards.open(values.table, context);
    const gathered = gather(shards.arenas[0], members, (mask) => shards.get(mask));
    if (!adjacent || shards.bits < SHAPLEY_BITS) return gathered;
    return (first) => {
      const mask = maskOf(pick(members, first));
      return first === 0 ? gathered(0) : { arena: shards.arenaOf(mask), ptr: shards.ptrOf(mask) };
    };
  }
  const arena = context.open(values.memory);
  const source = await openSource(values.spec, arena);
  if (adjacent) {
    const ptr = arena.slotPtr + SCRATCH + SHAPLEY_VALUES;
    return (first) => (source.fill(ptr, maskOf(pick(members, first)), SHAPLEY_BITS), { arena, ptr });
  }
  // A whole leaf costs little more than one value, and this way no coalition costs more than a pass over the game.
  const leafPtr = arena.slotPtr + SCRATCH + SHAPLEY_LEAF;
  const bits = Math.min(LEAF_BITS, values.spec.agents);
  let filled = -1;
  return gather(arena, members, (mask) => {
    const column = mask & ((1 << bits) - 1);
    if (mask - column !== filled) source.fill(leafPtr, (filled = mask - column), bits);
    return arena.f64[leafPtr / 8 + column];
  });
}

/** Adds one block to the sums, or returns a hole in it. */
function addBlock(sums: Sum[], { arena, ptr }: Block, first: number, { members, weights }: SumInput): Hole | undefined {
  const scratchPtr = arena.slotPtr + SCRATCH;
  const shared = membersOf(first);
  arena.f64.set(weights, (scratchPtr + SHAPLEY_WEIGHTS) / 8);
  const total = tableKernels(arena).sumByAgent(scratchPtr, ptr, shared.length);
  if (!Number.isFinite(total)) {
    const block = arena.doubles(ptr, BLOCK);
    const at = block.findIndex((value) => !Number.isFinite(value));
    if (at >= 0) return { members: pick(members, first + at), value: block[at] };
  }
  for (let i = 0; i < Math.min(SHAPLEY_BITS, members.length); i++) sums[i].add(arena.f64[(scratchPtr + SHAPLEY_SUMS) / 8 + i]);
  for (const i of [...shared, members.length]) sums[i].add(total);
}

/** Posts a message after each chunk, and a hole as soon as it meets one. */
export const sumTask: Task<SumInput, ChunkSums[], Hole | undefined> = {
  name: "shapley",
  async run(input, context) {
    const { values, members } = input;
    const read = await openReader(input, context);
    const chunks = chunkCount(members.length);
    const length = 2 ** members.length / chunks;
    const stride = "spec" in values && values.spec.kind === "function" ? BLOCK : STRIDE;
    const done: ChunkSums[] = [];
    for (let chunk: number; (chunk = context.nextChunk()) < chunks; ) {
      const sums = Array.from({ length: members.length + 1 }, () => new Sum());
      let last = 0;
      for (let first = chunk * length; first < (chunk + 1) * length; first += BLOCK) {
        if (first % stride === 0 && !(await context.proceed())) return done;
        const block = read(first);
        const hole = addBlock(sums, block, first, input);
        if (hole) return context.post(hole), done;
        last = block.arena.f64[block.ptr / 8 + Math.min(BLOCK, length) - 1];
      }
      done.push({ chunk, sums: sums.map(({ total }) => total), last });
      context.post(undefined);
    }
    return done;
  },
};

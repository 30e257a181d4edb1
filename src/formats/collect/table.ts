// A sequence of values into a table, which is never held twice.
import { formatBytes, InputError } from "../../errors.js";
import type { Agents } from "../../game/agents.js";
import { type TableGame, tableGame } from "../../game/table.js";
import { machineMemory } from "../../wasm/platform.js";
import { MAX_TABLE_AGENTS, tableBytes, tableFits } from "../../wasm/shards.js";
import { reorderBySize } from "./order.js";
import { option } from "../messages.js";
import type { Reading } from "../reading.js";

/** Up to this many values are kept while they are counted. More are read a second time, where that is possible. */
export const MAX_KEPT_VALUES = 2 ** 22;
const SPOOL_BLOCK = 2 ** 20;
/** From this many agents on, threads read a binary file on disk. */
const MIN_ARRAY_AGENTS = 16;

/** Goes through all the values of the content, and hands them over in batches. */
export type Pass = (take: (values: Float64Array) => void) => Promise<void>;

export interface Sequence {
  pass: Pass;
  /** How many values there are, if that is known ahead. */
  count?: number;
  /** Whether the empty coalition may be left out, and the order may be by size. */
  flexible: boolean;
  names?: readonly string[];
  /** Where the content is a binary array: NumPy's name for its type, and its first byte. */
  array?: { type: string; offset: number };
}

export function requireRoom(agents: number, { options }: Reading, atLeast = ""): void {
  if (tableFits(agents, options.maxMemory)) return;
  const cause =
    agents > MAX_TABLE_AGENTS
      ? `a table holds at most ${MAX_TABLE_AGENTS} agents`
      : `the memory limit is ${formatBytes(options.maxMemory ?? machineMemory())}`;
  const size = agents > MAX_TABLE_AGENTS ? "" : `, which takes ${formatBytes(tableBytes(agents))}`;
  throw new InputError(`the values need a table of ${atLeast}${agents} agents${size}, but ${cause}.`);
}

/** Makes a table and has it filled. It is released if that fails. */
export async function filledTable(agents: Agents, reading: Reading, fill: (table: TableGame) => Promise<void>): Promise<TableGame> {
  requireRoom(typeof agents === "number" ? agents : agents.length, reading);
  const table = tableGame({ agents, maxMemory: reading.options.maxMemory });
  try {
    await fill(table);
    return table;
  } catch (error) {
    table.release();
    throw error;
  }
}

interface ShrinkableBuffer extends ArrayBuffer {
  resize?(bytes: number): void;
}
const ShrinkableBuffer = ArrayBuffer as new (bytes: number, options: { maxByteLength: number }) => ShrinkableBuffer;

/**
 * Holds values until their count is known. Shrinking a buffer gives its pages back at once, and a table's pages are
 * not resident before they are written, so draining the spool into a table takes the memory of only one of them.
 */
class Spool {
  #blocks: Float64Array<ShrinkableBuffer>[] = [];
  #used = SPOOL_BLOCK;

  add(values: Float64Array): void {
    for (let rest = values; rest.length > 0; ) {
      if (this.#used === SPOOL_BLOCK) {
        const buffer = new ShrinkableBuffer(8 * SPOOL_BLOCK, { maxByteLength: 8 * SPOOL_BLOCK });
        this.#blocks.push(new Float64Array(buffer, 0, SPOOL_BLOCK));
        this.#used = 0;
      }
      const part = rest.subarray(0, SPOOL_BLOCK - this.#used);
      this.#blocks.at(-1)!.set(part, this.#used);
      this.#used += part.length;
      rest = rest.subarray(part.length);
    }
  }

  *drain(): Generator<Float64Array> {
    for (let block; (block = this.#blocks.shift()); block.buffer.resize?.(0)) {
      yield this.#blocks.length > 0 ? block : block.subarray(0, this.#used);
    }
  }
}

/** Counts the values, which also checks them, and returns a pass that gives them again. */
async function counted(reading: Reading, pass: Pass): Promise<{ count: number; pass: Pass }> {
  const { content } = reading;
  let spool: Spool | undefined = new Spool();
  let count = 0;
  await pass((values) => {
    count += values.length;
    if (count > 1) requireRoom(Math.ceil(Math.log2(count)), reading, "at least ");
    if (count > MAX_KEPT_VALUES && !content.once) spool = undefined;
    spool?.add(values);
  });
  const kept: Spool | undefined = spool;
  if (!kept) return { count, pass };
  return {
    count,
    async pass(take) {
      for (const values of kept.drain()) {
        take(values);
        await content.pause();
      }
    },
  };
}

function agentsFor(count: number, flexible: boolean, { options }: Reading): number {
  if (count === 0) throw new InputError("found no values.");
  const agents = Math.max(1, Math.ceil(Math.log2(count)));
  const lacksEmpty = flexible && count === 2 ** agents - 1;
  if (count !== 2 ** agents && !lacksEmpty) {
    const below = Math.max(1, agents - 1);
    throw new InputError(
      `found ${count} values, but a complete game has ${flexible ? "2^n or 2^n - 1" : "2^n"} ` +
        `(${2 ** below} for ${below} agents, ${2 ** (below + 1)} for ${below + 1}). The file may be cut short.\n` +
        "To list only some coalitions, use a CSV file with the columns coalition,value.",
    );
  }
  // The two orders differ from three agents on.
  if (lacksEmpty && agents > 2 && options.order === undefined) {
    throw new InputError(
      `found ${count} values, for ${agents} agents without the empty coalition. Such files come in two orders that ` +
        "look alike, so say which this is. For three agents:\n" +
        `  ${option("order", "binary")}   {1} {2} {1,2} {3} {1,3} {2,3} {1,2,3}\n` +
        `  ${option("order", "size")}     {1} {2} {3} {1,2} {1,3} {2,3} {1,2,3}\n` +
        "If the file does start with the empty coalition, then one value is missing.",
    );
  }
  return agents;
}

export async function readTable(reading: Reading, sequence: Sequence): Promise<TableGame> {
  const { count, pass } = sequence.count === undefined ? await counted(reading, sequence.pass) : { ...sequence, count: sequence.count };
  const agents = agentsFor(count, sequence.flexible, reading);
  const { names, array } = sequence;
  const { content, options } = reading;
  if (array && content.input.readArray && content.size !== undefined && agents >= MIN_ARRAY_AGENTS && options.order !== "size") {
    if (!options.inPlace) requireRoom(agents, reading);
    return content.input.readArray({ ...array, agents, firstMask: count < 2 ** agents ? 1 : 0 }, options, reading.warn);
  }
  if (names && names.length !== agents) throw new InputError(`${count} values are for ${agents} agents, but ${names.length} agents are given.`);
  return filledTable(names ?? agents, reading, async (table) => {
    const { shards } = table;
    const shardLength = shards[0].length;
    const total = 2 ** table.agents;
    let next = total - count;
    await pass((values) => {
      if (next + values.length > total) throw new InputError(`expected ${count} values, but there are more.`);
      for (let rest = values; rest.length > 0; ) {
        const part = rest.subarray(0, shardLength - (next % shardLength));
        shards[Math.floor(next / shardLength)].set(part, next % shardLength);
        next += part.length;
        rest = rest.subarray(part.length);
      }
    });
    if (next < total) throw new InputError(`the file is cut short: it has ${count - (total - next)} of its ${count} values.`);
    const empty = shards[0][0];
    if (empty !== 0 && Number.isFinite(empty)) reading.warn(`the first value, ${empty}, is the empty coalition's, and is ignored.`);
    shards[0][0] = 0;
    if (options.order === "size") await reorderBySize(table, content);
  });
}

/** Makes a pass from a function that gives its values one at a time. */
export function batched(each: (add: (value: number) => void) => Promise<void>): Pass {
  return async (take) => {
    const batch = new Float64Array(2 ** 12);
    let length = 0;
    await each((value) => {
      batch[length++] = value;
      if (length < batch.length) return;
      take(batch);
      length = 0;
    });
    take(batch.subarray(0, length));
  };
}

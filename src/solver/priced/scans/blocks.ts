// Which blocks of coalitions a scan visits. A block is the 2^bits coalitions that differ only in their lowest agents.
import { BLOCK_BITS, LEAF_BITS } from "../../../../assembly/layout.js";
import { countBits } from "../../../game/agents.js";
import { Chance } from "../../../numeric/chance.js";
import { countsBySize } from "./collector.js";

/** Either every block of a range, or some blocks given by their first masks. */
export type Blocks = { bits: number; first: number; count: number } | { bits: number; firsts: Float64Array };

/** Blocks are handed out in chunks of at most this many coalitions, which take a fraction of a millisecond. */
export const CHUNK_BITS = 18;
/** A sample has about 2^this blocks: more would make it more varied, and slower to read. */
const SAMPLE_BLOCKS_BITS = 9;
/** A scan first judges its limits after one part in 2^this. */
const FIRST_LOOK_BITS = 6;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

export function countBlocks(blocks: Blocks): number {
  return "firsts" in blocks ? blocks.firsts.length : blocks.count;
}

/** The first mask of the i-th block. */
export function blockAt(blocks: Blocks, i: number): number {
  return "firsts" in blocks ? blocks.firsts[i] : blocks.first + i * (1 << blocks.bits);
}

/** Reorders chunks so that the first few are spread over the game, which tightens the limits early. */
export function scatter(chunkIndex: number, chunks: number): number {
  const isPowerOfTwo = (chunks & (chunks - 1)) === 0;
  return isPowerOfTwo ? Math.imul(chunkIndex, Math.floor(chunks * GOLDEN) | 1) & (chunks - 1) : chunkIndex;
}

/** Masks over `agents` bits with `size` of them set: all there are if that is at most `most`, or else so many at random. */
export function someMasks(agents: number, size: number, most: number, chance: Chance): number[] {
  const all = countsBySize(agents)[size];
  const masks: number[] = [];
  const bits = Array.from({ length: agents }, (_, agent) => 2 ** agent);
  const extend = (mask: number, from: number, left: number): void => {
    if (left === 0) masks.push(mask);
    else for (let agent = from; agent <= agents - left; agent++) extend(mask + bits[agent], agent + 1, left - 1);
  };
  if (all <= most) extend(0, 0, size);
  while (all > most && masks.length < most) {
    let mask = 0;
    for (let i = 0; i < size; i++) {
      const other = i + chance.below(agents - i);
      const bit = bits[other];
      bits[other] = bits[i];
      mask += bits[i] = bit;
    }
    masks.push(mask);
  }
  return masks;
}

/** As many blocks for each number of higher members, since a plain sample would hold no small or large coalition. */
export function sampleBlocks(agents: number, mostBits: number, coalitions: number): Blocks {
  const bits = Math.min(mostBits, BLOCK_BITS, Math.max(LEAF_BITS, Math.round(Math.log2(coalitions)) - SAMPLE_BLOCKS_BITS));
  const higher = agents - bits;
  const quota = Math.ceil(coalitions / 2 ** bits / (higher + 1));
  const chance = new Chance(0);
  const masks = Array.from({ length: higher + 1 }, (_, size) => someMasks(higher, size, quota, chance)).flat();
  return { bits, firsts: new Float64Array(masks).map((mask) => mask * 2 ** bits) };
}

/** The part of each size that one thread has scanned of a whole game, which comes in chunks of 2^bits coalitions. */
export class Coverage {
  /** The chunks so far, in all and by their number of higher members. */
  #chunks = 0;
  readonly #byMembers: Int32Array;
  /** A look is due whenever the chunks have doubled. */
  #due: number;

  constructor(
    readonly agents: number,
    readonly bits: number,
  ) {
    this.#byMembers = new Int32Array(agents - bits + 1);
    this.#due = Math.max(2, 2 ** (agents - bits - FIRST_LOOK_BITS));
  }

  /** Takes note of a chunk, by its index in the game. Now and then it returns the parts. */
  add(chunk: number): number[] | undefined {
    this.#byMembers[countBits(chunk)]++;
    if (++this.#chunks < this.#due) return undefined;
    this.#due *= 2;
    const within = countsBySize(this.bits);
    const scanned = Array<number>(this.agents + 1).fill(0);
    this.#byMembers.forEach((chunks, higher) => {
      for (let lower = 0; chunks > 0 && lower <= this.bits; lower++) scanned[higher + lower] += chunks * within[lower];
    });
    return countsBySize(this.agents).map((all, size) => scanned[size] / all);
  }
}

// Which blocks of coalitions a scan visits. A block is the 2^bits coalitions that differ only in their lowest agents.
import { BLOCK_BITS, LEAF_BITS } from "../../../../assembly/layout.js";
import { Chance } from "../../../numeric/chance.js";

/** Either every block of a range, or some blocks given by their first masks. */
export type Blocks = { bits: number; first: number; count: number } | { bits: number; firsts: Float64Array };

/** Blocks are handed out in chunks of at most this many coalitions, which take a fraction of a millisecond. */
export const CHUNK_BITS = 18;
/** A sample has about 2^this blocks: more would make it more varied, and slower to read. */
const SAMPLE_BLOCKS_BITS = 11;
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
  let all = 1;
  for (let i = 0; i < size; i++) all = (all * (agents - i)) / (i + 1);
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

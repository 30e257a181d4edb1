// Seeded repetition, and the switches that send small games down every path of the solver.
import { functionGame, listedGame } from "../../src/index.js";
import { seeded } from "../games.js";
import { bits, maskFrom } from "../oracle.js";

/** The 2^n values of a table, as another kind of game. */
export const asFunction = (values) => functionGame({ agents: Math.log2(values.length), value: (members) => values[maskFrom(members)] });
export const asList = (values) => listedGame(values.slice(1).map((value, i) => ({ members: bits(i + 1), value })), { agents: Math.log2(values.length) });

/** More seeds, for a change to the solver: COALITION_SEEDS=50 runs fifty times as many. */
const times = Number(process.env.COALITION_SEEDS ?? 1);
export const timeout = 300_000 * times;
const HANG_MS = 120_000;

/** Runs `check` for each seed, and names the seed that fails. */
export async function forSeeds(first, count, check) {
  for (let i = 0; i < count * times; i++) {
    const seed = first + 1000003 * i;
    let timer;
    try {
      await Promise.race([check(seeded(seed)), new Promise((_, reject) => (timer = setTimeout(reject, HANG_MS, new Error("It hangs."))))]);
    } catch (error) {
      error.message = `seed ${seed}: ${error.message}`;
      throw error;
    } finally {
      clearTimeout(timer);
    }
  }
}

export function someTuning(random, more = {}) {
  return {
    handOver: "never",
    keep: random.pick([undefined, 1, 2, 8]),
    shardBits: random.pick([undefined, 6, 7]),
    alwaysSample: random() < 0.3,
    neverRescan: random() < 0.3,
    alwaysPolish: random() < 0.2,
    alwaysCut: random() < 0.2,
    noHeuristics: random() < 0.3,
    everyChange: true,
    ...more,
  };
}

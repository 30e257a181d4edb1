// The random games of Benedek, Fliege and Nguyen (2021), and their published nucleoli where COALITION_DATA has them.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { countBits } from "../../src/game/agents.js";
import { tableGame } from "../../src/index.js";

/** Masks ascend. A single agent is worth 0 and draws nothing. */
export function publishedGame(type: number, agents: number, seed: number) {
  const draw = (range: number) => (((seed = (Math.imul(214013, seed) + 2531011) | 0) >> 16) & 32767) % range;
  const game = tableGame({ agents });
  const grand = 2 ** agents - 1;
  const grandFirst = type === 1 ? draw(201) + 100 * (agents - 2) : undefined;
  let mask = 0;
  for (const shard of game.shards) {
    for (let i = 0; i < shard.length; i++, mask++) {
      if ((mask & (mask - 1)) !== 0) shard[i] = draw(type === 1 ? 100 * countBits(mask) : type === 2 ? 50 * agents : agents) + 1;
    }
  }
  if (grandFirst !== undefined) game.set(grand, grandFirst);
  return game;
}

export function publishedNucleoli() {
  const path = join(process.env.COALITION_DATA ?? "", "nucleolus", "benedek.tsv");
  if (!process.env.COALITION_DATA || !existsSync(path)) return [];
  return readFileSync(path, "utf8").trim().split(/\r?\n/).slice(1).map((line) => {
    const [type, agents, seed, ...payoffs] = line.trim().split(/\s+/).map(Number);
    return { type, agents, seed, payoffs };
  });
}

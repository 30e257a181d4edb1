// The random games of Benedek, Fliege and Nguyen (2021), and their published nucleoli where COALITION_DATA has them.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { countBits } from "../../src/game/agents.js";
import { type TableGame, tableGame } from "../../src/index.js";

const advance = (state: number) => (Math.imul(214013, state) + 2531011) | 0;
const drawn = (state: number, range: number) => ((state >> 16) & 32767) % range;

/** Draws from 1 up to `perMember` times the size plus `most`, and returns the new state. A single agent is worth 0 and draws nothing. */
function fillShard(shard: Float64Array, first: number, state: number, perMember: number, most: number): number {
  for (let i = 0; i < shard.length; i++) {
    const size = countBits(first + i);
    if (size > 1) shard[i] = drawn((state = advance(state)), perMember * size + most) + 1;
  }
  return state;
}

export function publishedGame(type: number, agents: number, seed: number): TableGame {
  const game = tableGame({ agents });
  let state = type === 1 ? advance(seed) : seed;
  const grand = drawn(state, 201) + 100 * (agents - 2);
  const [perMember, most] = type === 1 ? [100, 0] : [0, type === 2 ? 50 * agents : agents];
  game.shards.forEach((shard, i) => (state = fillShard(shard, i * shard.length, state, perMember, most)));
  if (type === 1) game.set(2 ** agents - 1, grand);
  return game;
}

export function publishedNucleoli(): { type: number; agents: number; seed: number; payoffs: number[] }[] {
  const path = join(process.env.COALITION_DATA ?? "", "nucleolus", "benedek.tsv");
  if (!process.env.COALITION_DATA || !existsSync(path)) return [];
  return readFileSync(path, "utf8").trim().split(/\r?\n/).slice(1).map((line) => {
    const [type, agents, seed, ...payoffs] = line.trim().split(/\s+/).map(Number);
    return { type, agents, seed, payoffs };
  });
}

// Seeded lists for the suite: clusters that do not divide into teams, and very wide sparse lists.
import { Chance } from "../../src/numeric/chance.js";
import { type ListedCoalition, type ListedGame, listedGame } from "../../src/index.js";

function* combinations(agents: number, size: number, chosen: number[] = []): Iterable<number[]> {
  if (chosen.length === size) return yield chosen;
  for (let next = (chosen.at(-1) ?? -1) + 1; next < agents; next++) yield* combinations(agents, size, [...chosen, next]);
}

/** Teams of one size among people who live in towns far apart. A team costs the summed distances between its members. */
export function towns(populations: number[], size: number, seed: number): ListedGame {
  const chance = new Chance(seed);
  const homes = populations.flatMap((count, town) => Array.from({ length: count }, () => [100 * town + 10 * chance.fraction(), 10 * chance.fraction()]));
  const distance = (a: number, b: number): number => Math.hypot(homes[a][0] - homes[b][0], homes[a][1] - homes[b][1]);
  const cost = (team: number[]): number => team.reduce((sum, a, i) => team.slice(0, i).reduce((more, b) => more + distance(a, b), sum), 0);
  return listedGame(Array.from(combinations(homes.length, size), (members) => ({ members, value: cost(members) })));
}

/** Pairs within classes. */
export function classes(count: number, pupils: number, seed: number): ListedGame {
  const chance = new Chance(seed);
  const pairs = [...combinations(count * pupils, 2)].filter(([a, b]) => a % count === b % count);
  return listedGame(pairs.map((members) => ({ members, value: chance.fraction() })));
}

/** Runs of up to four neighbours on a line, with the optimum by a dynamic program along it. */
export function line(agents: number, seed: number): { game: ListedGame; optimum: number } {
  const chance = new Chance(seed);
  const coalitions: ListedCoalition[] = [];
  const best = [0];
  for (let end = 1; end <= agents; end++) {
    for (let size = 1; size <= Math.min(4, end); size++) {
      const value = size * chance.fraction();
      coalitions.push({ members: Array.from({ length: size }, (_, i) => end - size + i), value });
      best[end] = Math.max(best[end] ?? 0, best[end - size] + value);
    }
  }
  return { game: listedGame(coalitions, { agents }), optimum: best[agents] };
}

/** Blocks of three that share no agent, each with its seven coalitions, and the optimum by trying a block's five structures. */
export function blocks(count: number, seed: number): { game: ListedGame; optimum: number } {
  const chance = new Chance(seed);
  const coalitions: ListedCoalition[] = [];
  let optimum = 0;
  for (let block = 0; block < count; block++) {
    const values = [0];
    for (let mask = 1; mask < 8; mask++) {
      const members = [0, 1, 2].filter((bit) => (mask >> bit) & 1).map((bit) => 3 * block + bit);
      coalitions.push({ members, value: (values[mask] = members.length * chance.fraction()) });
    }
    optimum += Math.max(values[1] + values[2] + values[4], ...[0, 1, 2, 4].map((alone) => values[alone] + values[7 - alone]));
  }
  return { game: listedGame(coalitions, { agents: 3 * count }), optimum };
}

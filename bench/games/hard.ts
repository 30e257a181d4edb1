// Structured games, in which the LP says little, values tie, or the best size does not fit. Each fills a table.
import { countBits } from "../../src/game/agents.js";
import type { TableGame } from "../../src/index.js";
import { ADVERSE_GAMES } from "./adverse.js";
import { draw, graph, type HardGame, noiseOf, type Random, summer, threshold, type Value, whole } from "./parts.js";

export { seededRandom } from "./parts.js";

function kMeans(agents: number, random: Random): Value {
  const [xs, ys] = [draw(agents, random), draw(agents, random)];
  const [x, y, squares] = [xs, ys, xs.map((at, i) => at ** 2 + ys[i] ** 2)].map(summer);
  return (mask) => (x(mask) ** 2 + y(mask) ** 2) / countBits(mask) - squares(mask) - 0.25;
}

/** A van serves its stops in the order of their bearing from the depot, and a second load costs a second van. */
function routing(agents: number, random: Random): Value {
  const stops = draw(agents, () => 2 * Math.PI * random()).sort((a, b) => a - b).map((angle) => ({ angle, radius: Math.sqrt(random()) }));
  const points = [...stops.map(({ angle, radius }) => [radius * Math.cos(angle), radius * Math.sin(angle)]), [0, 0]];
  const distance = new Float64Array(points.flatMap(([x, y]) => points.map(([u, v]) => Math.hypot(x - u, y - v))));
  const load = summer(draw(agents, () => whole(random, 1, 9)));
  return (mask) => {
    let length = 0;
    let at = agents;
    for (let rest = mask; rest !== 0; rest &= rest - 1) {
      const next = 31 - Math.clz32(rest & -rest);
      length += distance[at * points.length + next];
      at = next;
    }
    return -Math.ceil(load(mask) / 30) * (0.5 + length + distance[at * points.length + agents]);
  };
}

function bySize(name: string, worth: (size: number, agents: number) => number): HardGame[] {
  return [0, 1e-3].map((faint) => ({
    name: `size: ${name}${faint ? ", noisy" : ""}`,
    make(agents, random) {
      const worths = draw(agents + 1, (size) => worth(size, agents));
      const jitter = noiseOf(random);
      return (mask) => worths[countBits(mask)] + faint * jitter(mask);
    },
  }));
}

/** The size nearest to `wanted`, from 3 on, that does or does not divide the number of agents. */
function sizeNear(wanted: number, agents: number, divides: boolean): number {
  const sizes = draw(agents - 2, (i) => i + 3).filter((size) => (agents % size === 0) === divides);
  return sizes.sort((a, b) => Math.abs(a - wanted) - Math.abs(b - wanted))[0];
}

const peak = (size: number, best: number): number => size * Math.exp(-(((size - best) / 2) ** 2));

export const HARD_GAMES: HardGame[] = [
  { name: "signed graph", make: (agents, random) => graph(agents, () => 2 * random() - 1) },
  { name: "signed graph, ±1", make: (agents, random) => graph(agents, () => (random() < 0.5 ? -1 : 1)) },
  { name: "k-means", make: kMeans },
  { name: "shared routing", make: routing },
  { name: "threshold", make: threshold },
  { name: "integers 0 to 9", make: (_, random) => ((jitter) => (mask) => Math.floor(10 * jitter(mask)))(noiseOf(random)) },
  { name: "integers 0 to 3s", make: (_, random) => ((jitter) => (mask) => Math.floor((3 * countBits(mask) + 1) * jitter(mask)))(noiseOf(random)) },
  { name: "all equal", make: () => () => Math.PI },
  { name: "additive", make: (agents, random) => summer(draw(agents, random)) },
  ...bySize("peak that divides n", (size, agents) => peak(size, sizeNear(5, agents, true))),
  ...bySize("peak that does not", (size, agents) => peak(size, sizeNear(5, agents, false))),
  ...bySize("peak above n/2", (size, agents) => peak(size, Math.floor(0.6 * agents))),
  ...bySize("step at 7", (size) => Number(size >= 7)),
  ...bySize("even sizes only", (size) => size - (size % 2)),
  ...bySize("concave", (size) => Math.sqrt(size)),
  ...ADVERSE_GAMES,
];

export function fillTable(table: TableGame, value: Value): void {
  let mask = 0;
  for (const shard of table.shards) {
    for (let i = 0; i < shard.length; i++, mask++) shard[i] = mask === 0 ? 0 : value(mask);
  }
}

// Games that were built against this solver. In most, the LP forms a fraction of one more coalition than a structure can.
import { countBits } from "../../src/game/agents.js";
import { draw, folder, graph, type HardGame, noiseOf, type Random, summer, threshold, type Value, whole } from "./parts.js";

/** Faint noise leaves no grain to round the bound to, and no ties. */
function noisy(name: string, make: HardGame["make"]): HardGame {
  return {
    name: `${name}, noisy`,
    make(agents, random) {
      const [value, jitter] = [make(agents, random), noiseOf(random)];
      return (mask) => value(mask) + 1e-3 * jitter(mask);
    },
  };
}

const weights = (agents: number, random: Random, least: number, most: number): Value => summer(draw(agents, () => whole(random, least, most)));

function binPacking(agents: number, random: Random): Value {
  const weight = weights(agents, random, 10, 45);
  return (mask) => (weight(mask) <= 150 ? -1 : -100);
}

/** The summed distances between the members of a coalition, who live in towns ten times as far apart as they are wide. */
export function distancesInTowns(agents: number, towns: number, random: Random): Value {
  const homes = draw(agents, (i) => i).map((i) => [10 * (i % towns) + random(), random()]);
  return graph(agents, (i, j) => Math.hypot(homes[i][0] - homes[j][0], homes[i][1] - homes[j][1]));
}

export const ADVERSE_GAMES: HardGame[] = [
  { name: "bin packing", make: binPacking },
  {
    name: "balanced loads",
    make(agents, random) {
      const weight = summer(draw(agents, random));
      return (mask) => -((weight(mask) - 2.5) ** 2);
    },
  },
  noisy("threshold", threshold),
  noisy("two kinds of agent", (agents) => {
    const firsts = summer(draw(agents, (i) => Number(i < 0.45 * agents)));
    return (mask) => Math.min(Math.floor(firsts(mask) / 2), Math.floor((countBits(mask) - firsts(mask)) / 3));
  }),
  {
    name: "skills",
    make(agents, random) {
      const skills = folder(draw(agents, () => draw(3, () => 1 << whole(random, 0, 7)).reduce((a, b) => a | b)), (a, b) => a | b, 0);
      const wages = summer(draw(agents, random));
      return (mask) => (skills(mask) === 255 ? 10 - wages(mask) : 0);
    },
  },
  {
    name: "weakest link",
    make(agents, random) {
      const weakest = folder(draw(agents, random), Math.min, Infinity);
      return (mask) => weakest(mask) * countBits(mask) - 0.3;
    },
  },
  noisy("bin packing", binPacking),
  noisy("threshold with wages", (agents, random) => {
    const [wins, wages] = [threshold(agents, random), summer(draw(agents, random))];
    return (mask) => wins(mask) - wages(mask);
  }),
  noisy("two quotas", (agents, random) => {
    const [one, other] = [threshold(agents, random), threshold(agents, random)];
    return (mask) => one(mask) * other(mask);
  }),
  noisy("two prizes", (agents, random) => {
    const weight = weights(agents, random, 20, 80);
    return (mask) => (weight(mask) >= 260 ? 1.75 : Number(weight(mask) >= 150));
  }),
  noisy("multiples of 11", (agents, random) => {
    const weight = weights(agents, random, 1, 1000);
    return (mask) => (weight(mask) % 11 === 0 ? countBits(mask) : 0);
  }),
  {
    name: "balanced loads, two resources",
    make(agents, random) {
      const [one, other] = [summer(draw(agents, random)), summer(draw(agents, random))];
      return (mask) => -((one(mask) - 2.5) ** 2) - (other(mask) - 2.5) ** 2;
    },
  },
  noisy("distance from a load", (agents, random) => {
    const weight = summer(draw(agents, random));
    return (mask) => -Math.abs(weight(mask) - 2.5);
  }),
  {
    name: "economies of scale",
    make(agents, random) {
      const weight = summer(draw(agents, random));
      return (mask) => (weight(mask) <= 3 ? weight(mask) ** 2 : -100);
    },
  },
  {
    name: "three towns",
    make(agents, random) {
      const distances = distancesInTowns(agents, 3, random);
      return (mask) => -distances(mask) - 50 * (countBits(mask) - 4) ** 2;
    },
  },
];

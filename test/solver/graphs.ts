// Seeded graphs with every kind of weight that tends to break a solver.
import { graphValue } from "../../src/game/graph.js";
import { graphGame } from "../../src/index.js";
import { bits } from "../oracle.js";

const WEIGHTS = {
  whole: (random) => random.int(-9, 9),
  ties: (random) => random.pick([-1, 1]),
  ones: () => 1,
  mostlyPositive: (random) => random.int(-2, 5),
  negative: (random) => -random.int(0, 9),
  decimal: (random) => random.int(-30, 30) / 10,
  thirds: (random) => (random.int(-4, 4) * Math.PI) / 3,
  real: (random) => random() - 0.5,
  distance: (random) => -random(),
  nearTies: (random) => random.pick([-1, 1]) + 1e-9 * random(),
  wide: (random) => random.pick([-1, 1]) * 10 ** (16 * random() - 8),
  penalties: (random) => (random() < 0.3 ? -random.pick([9999, 1e9, 1e18, 1e280]) : random.int(-3, 9) / random.pick([1, 1, 7])),
  cancelling: (random) => (random() < 0.25 ? random.pick([-1e15, 1e15]) : random.int(-9, 9) / 8),
};
export const KINDS = Object.keys(WEIGHTS);

export function someGraph(random, agents, { kind = random.pick(KINDS), minimize = false } = {}) {
  const density = random.pick([0.2, 0.5, 1, 1]);
  const scale = (minimize ? -1 : 1) * random.pick([1, 1, 1, 1, 0.1, 1e-9, 1e12, 1e-300]);
  const loops = random() < 0.2;
  const edges = [];
  for (let i = 0; i < agents; i++) {
    for (let j = 0; j < i + Number(loops); j++) if (random() < density) edges.push([i, j, scale * WEIGHTS[kind](random)]);
  }
  const modularity = ["whole", "ones", "real"].includes(kind) && edges.some(([, , weight]) => weight !== 0) && random() < 0.3;
  if (!modularity) return graphGame({ agents, edges });
  return graphGame({ agents, edges: edges.map(([i, j, weight]) => [i, j, Math.abs(weight)]), modularity, resolution: random.pick([1, 1, 0.7, 2]) });
}

export const valuesOf = (game) => Array.from({ length: 2 ** game.agents }, (_, mask) => graphValue(game.spec, bits(mask)));

/** Sends a small graph down the paths of branch and price. */
export function someGraphTuning(random) {
  return {
    wide: true,
    everyChange: true,
    noHeuristics: random() < 0.6,
    noListing: random() < 0.5,
    noTriangles: random() < 0.5,
    nested: random() < 0.5,
    alwaysThreads: random() < 0.1,
  };
}

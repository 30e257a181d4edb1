// Seeded small games and constraints, with everything that tends to break a solver.
import { bits } from "./oracle.js";

/** A seeded source of numbers in [0, 1), with `int(least, most)` and `pick(list)`. */
export function seeded(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  const random = () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32 + (state >>> 0) / 2 ** 65;
  };
  random.int = (least, most) => least + Math.floor(random() * (most - least + 1));
  random.pick = (list) => list[random.int(0, list.length - 1)];
  return random;
}

const sum = (members, weights) => members.reduce((total, i) => total + weights[i], 0);

const SHAPES = [
  (random) => (members) => members.length * random(),
  (random) => (members) => members.length + Math.sqrt(members.length) * (random() + random() + random() - 1.5),
  (random) => () => random() - 0.5,
  (random) => (members) => -members.length * random(),
  (random) => () => random.int(0, 1),
  (random) => (members) => random.int(-2, 2 * members.length),
  () => () => 1,
  () => () => 0,
  (random, weights) => (members) => sum(members, weights),
  (random, weights) => (members) => sum(members, weights) + 1e-9 * random(),
  (random, weights) => (members) => Number(sum(members, weights) >= 1.2),
  (random, weights) => (members) => members.length * weights[members.length - 1],
  (random, weights) => (members) => members.length * weights[members.length - 1] + 1e-6 * random(),
  (random, weights) => (members) => -Math.sqrt(sum(members, weights)) - 0.1 * members.length ** 2,
  (random) => (members) => members.length * 10 ** (8 * random() - 4),
];

/** The 2^n values of a game, with ties, negatives, forbidden coalitions, huge penalties and scales from 1e-9 to 1e12. */
export function awkwardValues(random, agents, minimize = false) {
  const shape = random.pick(SHAPES)(random, Array.from({ length: agents }, random));
  const scale = random.pick([1, 1, 1, 1e-9, 1e-3, 0.1, 7, 1e6, 1e12]);
  const penalty = random.pick([-Infinity, -Infinity, -1e9 * scale, -1e18 * scale, -1e300]);
  const penalised = random.pick([0, 0, 0, 0.1, 0.5, 0.9, 0.98]);
  return Array.from({ length: 2 ** agents }, (_, mask) => {
    const score = random() < penalised ? penalty : scale * shape(bits(mask));
    return mask === 0 ? 0 : (minimize ? -score : score) + 0;
  });
}

/**
 * The 2^n values of a game in which huge values cancel: one agent adds a huge amount to its coalition and another takes as
 * much from its own. Every sum is exact, so the oracle's answers are too, and a solver must match them exactly.
 */
export function cancellingValues(random, agents, minimize = false) {
  const [huge, unit] = random.pick([[1e15, 1], [2 ** 30, 2 ** -16], [2 ** 600, 2 ** 552], [1e12, 2 ** -6]]);
  const [giver, taker] = [random.int(0, agents - 1), random.int(0, agents - 1)];
  const forbidden = random.pick([0, 0.3, 0.7, 0.9]);
  return Array.from({ length: 2 ** agents }, (_, mask) => {
    const score = random() < forbidden ? -Infinity : huge * (((mask >> giver) & 1) - ((mask >> taker) & 1)) + unit * random.int(-20, 40);
    return mask === 0 ? 0 : (minimize ? -score : score) + 0;
  });
}

/** Some of the named constraints, each present about half the time. */
export function someConstraints(random, agents, names = ["minSize", "maxSize", "minCoalitions", "maxCoalitions", "together", "apart"]) {
  const group = () => [...new Set([0, 1, 2].map(() => random.int(0, agents - 1)))].slice(0, random.int(2, 3));
  const groups = () => Array.from({ length: random.int(1, 2) }, group).filter((members) => members.length > 1);
  const minSize = random.int(1, 3);
  const all = { minSize, maxSize: minSize + random.int(0, 4), maxCoalitions: random.int(1, 5), together: groups(), apart: groups() };
  if (names.includes("minCoalitions")) all.minCoalitions = random.int(1, all.maxCoalitions);
  return Object.fromEntries(names.filter(() => random() < 0.45).map((name) => [name, all[name]]));
}

// Seeded small lists, and their best structures by a dynamic program in exact arithmetic.
import { expect } from "vitest";
import { listedGame } from "../../src/index.js";
import { awkwardValues } from "../games.js";
import { allowed, bits, maskFrom, tolerance } from "../oracle.js";

/** A double as a whole multiple of 2^-1074, so that sums are exact. */
function toWhole(value) {
  const [word] = new BigUint64Array(Float64Array.of(Math.abs(value)).buffer);
  const exponent = word >> 52n;
  const whole = exponent === 0n ? word : (word - ((exponent - 1n) << 52n)) << (exponent - 1n);
  return value < 0 ? -whole : whole;
}

function toDouble(whole) {
  const shift = Math.max(0, whole.toString(2).length - 64);
  return Number(whole >> BigInt(shift)) * 2 ** -64 * 2 ** (shift - 1010);
}

/** Each allowed coalition at its best value, by mask. */
export function bestValues(entries, options) {
  const sign = options.minimize ? -1 : 1;
  const best = new Map();
  for (const { members, value } of entries) {
    if (allowed(members, options) && sign * value > sign * (best.get(maskFrom(members)) ?? -sign * Infinity)) best.set(maskFrom(members), value);
  }
  return best;
}

/** The values of the `top` best structures, best first. */
export function rankedValues({ entries, agents, unassigned }, options) {
  const { minCoalitions = 0, maxCoalitions = Infinity, top = 1 } = options;
  const byLowest = Array.from({ length: agents }, () => []);
  for (const [mask, value] of bestValues(entries, options)) byLowest[bits(mask)[0]].push([mask, toWhole(value), 1]);
  if (unassigned) byLowest.forEach((moves, agent) => moves.push([1 << agent, 0n, 0]));
  const counted = minCoalitions > 0 || maxCoalitions < Infinity;
  const known = new Map();
  const best = (rest, count) => {
    if (count > maxCoalitions || rest === 0) return count >= minCoalitions && count <= maxCoalitions ? [0n] : [];
    const key = rest * 32 + count;
    if (!known.has(key)) {
      const moves = byLowest[31 - Math.clz32(rest & -rest)].filter(([mask]) => (mask & rest) === mask);
      const sums = moves.flatMap(([mask, value, counts]) => best(rest ^ mask, counted ? count + counts : 0).map((sum) => sum + value));
      known.set(key, sums.sort((a, b) => (a < b === Boolean(options.minimize) ? -1 : 1)).slice(0, top));
    }
    return known.get(key);
  };
  return best(2 ** agents - 1, 0).map(toDouble);
}

/** A list of up to 12 agents: sparse or dense, connected or in blocks, with repeats, and with values that tie, cancel or dwarf the rest. */
export function someList(random, minimize) {
  const agents = random.int(1, 12);
  const table = awkwardValues(random, Math.min(agents, 8), minimize);
  const blocks = random.pick([1, 1, 1, 2, 3]);
  const sizes = random.pick([[2], [2, 3], [3], [1, 2, 3, 4], [1, 2, 2, 5]]);
  const shifts = bits(2 ** agents - 1).map(() => 0);
  if (random() < 0.15) [shifts[0], shifts[agents - 1]] = [1, -1].map((sign) => sign * 10 ** random.pick([9, 15]));
  const shifted = random.pick([0.5, 1]);
  const valued = (members) => {
    const value = table[maskFrom(members) % (table.length - 1) || table.length - 1];
    return { members, value: value + (random() < shifted ? members.reduce((sum, agent) => sum + shifts[agent], 0) : 0) };
  };
  const entries = Array.from({ length: random.int(0, agents * random.pick([1, 3, 6])) }, () => {
    const block = bits(2 ** agents - 1).filter((agent) => agent % blocks === agents % blocks || blocks > agents);
    const offset = random.int(0, blocks - 1);
    const members = Array.from({ length: random.pick(sizes) }, () => Math.min(agents - 1, Math.max(0, random.pick(block) - offset)));
    return valued(bits(maskFrom([...new Set(members)])));
  });
  const alone = random.pick([0, 0.5, 1]);
  for (let agent = 0; agent < agents; agent++) if (random() < alone) entries.push(valued([agent]));
  if (entries.length > 0) entries.push({ ...random.pick(entries), value: random.pick(entries).value });
  return { entries, agents, unassigned: random() < 0.3 };
}

/** A list of 15 to 20 agents whose LP is far from whole, so that it takes cuts and a tree. */
export function knottyList(random) {
  const agents = random.int(15, 20);
  const noise = random.pick([random, random, () => random.int(0, 3) / 4, () => Math.PI * random.int(0, 1), () => 1e-9 * random()]);
  const [sign, scale] = [random.pick([1, 1, -1]), random.pick([1, 1e-7, 1e11])];
  const sizes = random.pick([[3], [3, 4], [2, 5], [4, 5]]);
  const entries = Array.from({ length: agents * random.int(3, 6) }, () => {
    const members = bits(maskFrom([...new Set(Array.from({ length: random.pick(sizes) }, () => random.int(0, agents - 1)))]));
    return { members, value: scale * (sign * members.length + noise()) };
  });
  const unassigned = sign > 0 && random() < 0.4;
  if (!unassigned) for (let agent = 0; agent < agents; agent += random.int(1, 3)) entries.push({ members: [agent], value: -scale * random.pick([2, 2, 1e18]) });
  return { entries, agents, unassigned };
}

export const gameOf = ({ entries, agents, unassigned }) => listedGame(entries, { agents, unassigned });

/** The result holds distinct structures that keep the rules and have the expected values, rank by rank. */
export function expectRanked(result, list, options, expected = rankedValues(list, options)) {
  expect(result.status).toBe(expected.length === 0 ? "infeasible" : "optimal");
  const structures = result.value === null ? [] : [result, ...result.alternatives];
  expect(new Set(structures.map(({ coalitions }) => coalitions.map(({ members }) => members).join(" "))).size).toBe(expected.length);
  const values = bestValues(list.entries, options);
  structures.forEach((structure, rank) => {
    const members = structure.coalitions.flatMap((coalition) => coalition.members);
    expect(new Set(members).size).toBe(members.length);
    if (!list.unassigned) expect(members.length).toBe(list.agents);
    expect(structure.coalitions.length).toBeGreaterThanOrEqual(options.minCoalitions ?? 0);
    expect(structure.coalitions.length).toBeLessThanOrEqual(options.maxCoalitions ?? Infinity);
    expect(structure.coalitions.map(({ value }) => value + 0)).toEqual(structure.coalitions.map((coalition) => values.get(maskFrom(coalition.members)) + 0));
    const shortfall = (options.minimize ? -1 : 1) * (expected[rank] - structure.value);
    expect(shortfall).toBeLessThanOrEqual(Math.max(...structures.slice(0, rank + 1).map(tolerance)));
  });
}

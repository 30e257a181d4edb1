// Seeded small lists, and their structures by plain enumeration.
import { expect } from "vitest";
import { awkwardValues } from "../games.js";
import { allowed, bits, maskFrom, tolerance } from "../oracle.js";

/** The exact sum of doubles, rounded once: they are added as whole multiples of 2^-1074. */
function exactSum(values) {
  const view = new DataView(new ArrayBuffer(8));
  let sum = 0n;
  for (const value of values) {
    view.setFloat64(0, Math.abs(value));
    const word = view.getBigUint64(0);
    const exponent = word >> 52n;
    const whole = exponent === 0n ? word : (word - ((exponent - 1n) << 52n)) << (exponent - 1n);
    sum += value < 0 ? -whole : whole;
  }
  const shift = Math.max(0, sum.toString(2).length - 64);
  return Number(sum >> BigInt(shift)) * 2 ** -64 * 2 ** (shift - 1010);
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
  for (const [mask, value] of bestValues(entries, options)) byLowest[bits(mask)[0]].push([mask, value]);
  const found = [];
  const place = (agent, covered, values) => {
    if (agent === agents) return values.length >= minCoalitions && found.push(values);
    if (unassigned || (covered >> agent) & 1) place(agent + 1, covered, values);
    if (values.length < maxCoalitions) for (const [mask, value] of byLowest[agent]) if (!(mask & covered)) place(agent + 1, covered | mask, [...values, value]);
  };
  place(0, 0, []);
  const plainSum = (values) => values.reduce((sum, value) => sum + value, 0);
  const sums = found.map((values) => (plainSum(values.map(Math.abs)) > 8 * Math.abs(plainSum(values)) ? exactSum(values) : plainSum(values)));
  return sums.sort((a, b) => (options.minimize ? a - b : b - a)).slice(0, top);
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

// Independent answers, in plain code that shares nothing with the solver.
import { expect } from "vitest";

export const bits = (mask) => Array.from({ length: 31 }, (_, i) => i).filter((i) => (mask >>> i) & 1);
export const maskFrom = (members) => members.reduce((mask, i) => mask + 2 ** i, 0);

/** Whether the constraints among the options of a solve let this coalition form. Agents go by index. */
export function allowed(members, { minSize = 1, maxSize = Infinity, together = [], apart = [] } = {}) {
  const inside = (group) => group.filter((agent) => members.includes(agent)).length;
  return (
    members.length >= minSize &&
    members.length <= maxSize &&
    together.every((group) => inside(group) === 0 || inside(group) === group.length) &&
    apart.every((group) => inside(group) <= 1)
  );
}

function scoresOf(values, options) {
  return Array.from(values, (value, mask) => (allowed(bits(mask), options) ? (options.minimize ? -value : value) : -Infinity));
}

/** Every structure that exists and keeps the constraints, best first, as { value, masks }. For up to 10 agents. */
export function bruteForce(values, options = {}) {
  const agents = Math.log2(values.length);
  const scores = scoresOf(values, options);
  const found = [];
  const place = (agent, masks) => {
    if (agent === agents) {
      const score = masks.reduce((sum, mask) => sum + scores[mask], 0);
      if (score > -Infinity && masks.length >= (options.minCoalitions ?? 0)) found.push({ score, value: options.minimize ? -score : score, masks });
      return;
    }
    masks.forEach((mask, i) => place(agent + 1, masks.with(i, mask | (1 << agent))));
    if (masks.length < (options.maxCoalitions ?? agents)) place(agent + 1, [...masks, 1 << agent]);
  };
  place(0, []);
  return found.sort((a, b) => b.score - a.score);
}

/** The optimum by the textbook dynamic program, or null when no structure exists. For up to 16 agents or so. */
export function optimum(values, options = {}) {
  const scores = scoresOf(values, options);
  const counted = options.maxCoalitions !== undefined || options.minCoalitions !== undefined;
  const rounds = counted ? Math.min(options.maxCoalitions ?? Infinity, Math.log2(values.length)) : 1;
  // Where coalitions are counted, round k leaves the best way to split each set into exactly k.
  let best = new Float64Array(values.length).fill(-Infinity);
  best[0] = 0;
  let score = -Infinity;
  for (let round = 1; round <= rounds; round++) {
    const next = counted ? new Float64Array(values.length).fill(-Infinity) : best;
    for (let set = 1; set < values.length; set++) {
      const rest = set & (set - 1);
      for (let left = rest; ; left = (left - 1) & rest) {
        next[set] = Math.max(next[set], scores[set ^ left] + best[left]);
        if (left === 0) break;
      }
    }
    best = next;
    if (round >= (options.minCoalitions ?? 0)) score = Math.max(score, best[values.length - 1]);
  }
  return score === -Infinity ? null : options.minimize ? -score : score;
}

/** How much better than an optimal answer another structure may be. */
export const tolerance = ({ coalitions }) => 1e-11 * coalitions.reduce((sum, { value }) => sum + Math.abs(value), 0);

/** The coalitions split the agents, keep the constraints, and carry the game's values. */
export function expectValid(structure, values, options = {}) {
  const members = structure.coalitions.flatMap((coalition) => coalition.members).sort((a, b) => a - b);
  expect(members).toEqual(bits(values.length - 1));
  expect(structure.coalitions.length).toBeLessThanOrEqual(options.maxCoalitions ?? Infinity);
  expect(structure.coalitions.length).toBeGreaterThanOrEqual(options.minCoalitions ?? 0);
  for (const coalition of structure.coalitions) {
    expect(allowed(coalition.members, options)).toBe(true);
    expect(coalition.value).toBe(values[maskFrom(coalition.members)]);
  }
  const sum = structure.coalitions.reduce((total, { value }) => total + value, 0);
  expect(Math.abs(structure.value - sum)).toBeLessThanOrEqual(tolerance(structure) / 1000);
}

/** The bound of a result or a progress report, if it has one, holds for this optimum. */
export function expectBoundHolds({ bound }, best, slack, options = {}) {
  if (bound !== null && best !== null) expect((options.minimize ? best - bound : bound - best) + slack).toBeGreaterThanOrEqual(0);
}

export function expectOptimal(result, values, options = {}, best = optimum(values, options)) {
  expect(result.status).toBe(best === null ? "infeasible" : "optimal");
  if (best === null) return expect([result.value, result.coalitions]).toEqual([null, []]);
  expectValid(result, values, options);
  expect(Math.abs(result.value - best)).toBeLessThanOrEqual(tolerance(result));
  expect([result.bound, result.gap]).toEqual([result.value, 0]);
}

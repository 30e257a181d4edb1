// Graphs whose weights cancel, against an oracle that sums the edges in exact arithmetic.
import { describe, expect, test } from "vitest";
import { graphGame, solve, tabulate } from "../../src/index.js";
import { someConstraints } from "../games.js";
import { allowed, bits, maskFrom } from "../oracle.js";
import { someGraphTuning } from "./graphs.js";
import { forSeeds, timeout } from "./seeds.js";

/** Every weight here is a multiple of 2^-POINT. */
const POINT = 128;
const exact = (weight) => BigInt(weight * 2 ** POINT);
const rounded = (sum) => Number(sum) / 2 ** POINT;

function exactValues(agents, edges) {
  const terms = edges.map(([a, b, weight]) => [(1 << a) | (1 << b), exact(weight)]);
  return Array.from({ length: 2 ** agents }, (_, mask) => terms.reduce((sum, [ends, weight]) => ((mask & ends) === ends ? sum + weight : sum), 0n));
}

/** The scores of all structures that keep the rules, best first. A coalition's value is a double, so each is taken less its last digits. */
function exactRanking(agents, values, options) {
  const permitted = values.map((_, mask) => allowed(bits(mask), options));
  const sure = values.map((value) => (options.minimize ? -value : value) - ((value < 0n ? -value : value) >> 50n));
  const scores = [];
  const split = (rest, count, sum) => {
    if (rest === 0 && count >= (options.minCoalitions ?? 0) && count <= (options.maxCoalitions ?? agents)) scores.push(sum);
    for (let mask = rest; mask > rest >> 1 && Math.clz32(mask) === Math.clz32(rest); mask = (mask - 1) & rest) if (permitted[mask]) split(rest ^ mask, count + 1, sum + sure[mask]);
  };
  split(2 ** agents - 1, 0, 0n);
  return scores.sort((a, b) => (a < b ? 1 : a > b ? -1 : 0));
}

/** Small weights, and in each of a few parts huge ones that are nearly undone by another edge, a loop or a repeat. */
function someCancellingGraph(random, agents) {
  const small = random.pick([() => random.int(-9, 9), () => random.int(-9, 9) / 16, () => random.int(-300, 300) / 100, () => random() - 0.5]);
  const hugeness = () => random.pick([1e9, 2 ** 35, 7e10, 1e11, 5e15, 1e18, 1e40]);
  const [parts, density, usual] = [random.int(1, 3), random.pick([0.2, 0.5, 1]), hugeness()];
  const weights = new Map();
  const put = (a, b, weight) => a % parts === b % parts && weights.set(`${Math.max(a, b)} ${Math.min(a, b)}`, weight);
  for (let a = 0; a < agents; a++) for (let b = 0; b < a; b++) if (random() < density) put(a, b, small());
  const together = [];
  for (let count = random.int(1, 3); count > 0; count--) {
    const part = random.int(0, parts - 1) % agents;
    const [a, b, c] = [0, 1, 2].map(() => part + parts * random.int(0, Math.floor((agents - 1 - part) / parts)));
    const huge = random() < 0.8 ? usual : hugeness();
    const near = () => huge + random.pick([0, small(), huge * 2 ** -48]);
    put(a, b, near());
    put(a, random() < 0.3 ? a : c, -near());
    if (b !== c && random() < 0.6) together.push([b, c]);
  }
  const edges = [...weights].map(([pair, weight]) => [...pair.split(" ").map(Number), weight]);
  const [a, b] = [random.int(0, agents - 1), random.int(0, agents - 1)];
  return { edges: random() < 0.3 ? [[a, b, usual], ...edges, [b, a, -usual]] : edges, together };
}

async function expectExact(random, more) {
  const [agents, minimize] = [random.int(2, 8), random() < 0.3];
  const { edges: scored, together } = someCancellingGraph(random, agents);
  const edges = scored.map(([a, b, weight]) => [a, b, minimize ? -weight : weight]);
  const options = { minimize, together, ...more(agents) };
  if (options.minCoalitions > options.maxCoalitions) delete options.minCoalitions;
  const values = exactValues(agents, edges);
  const expected = exactRanking(agents, values, options).slice(0, options.top ?? 1);
  const result = await solve(graphGame({ agents, edges }), options);
  expect(result.status).toBe(expected.length > 0 ? "optimal" : "infeasible");
  const found = expected.length > 0 ? [result, ...result.alternatives] : [];
  expect(found).toHaveLength(expected.length);
  found.forEach(({ coalitions }, rank) => {
    const own = coalitions.map(({ members }) => values[maskFrom(members)]);
    coalitions.forEach(({ value }, i) => expect(Math.abs(value - rounded(own[i]))).toBeLessThanOrEqual(1e-14 * Math.abs(value)));
    const loss = rounded(expected[rank] - own.reduce((sum, value) => (minimize ? sum - value : sum + value), 0n));
    // Hundredths that add up to 0 tie with 0, though binary leaves a trace of them.
    expect(loss).toBeLessThanOrEqual(Math.max(1e-14, 1e-11 * own.reduce((sum, value) => sum + Math.abs(rounded(value)), 0)));
  });
}

describe("weights that cancel", { timeout }, () => {
  test("branch and price", () => forSeeds(2001, 600, (random) => expectExact(random, () => ({ tuning: someGraphTuning(random) }))));

  test("branch and price, under every constraint and for the best few", () =>
    forSeeds(2002, 200, (random) => expectExact(random, (agents) => ({ ...someConstraints(random, agents), top: random.pick([1, 1, 4]), tuning: someGraphTuning(random) }))));

  test.each(["auto", "dp", "aipa"])("the scan of %s", (algorithm) => forSeeds(2003, 300, (random) => expectExact(random, () => ({ algorithm, ...(algorithm === "aipa" && { together: [] }) }))));

  test("a table of many blocks has every value to its last digits", () =>
    forSeeds(2004, 12, async (random) => {
      const { edges } = someCancellingGraph(random, 14);
      const table = await tabulate(graphGame({ agents: 14, edges }));
      const wrong = exactValues(14, edges).filter((value, mask) => Math.abs(table.get(mask) - rounded(value)) > 1e-14 * Math.abs(rounded(value)));
      expect(wrong).toEqual([]);
    }));

  test.each([false, true])("of more sizes than the kernels hold (wide: %s)", async (wide) => {
    const edges = [1e250, 1e200, 1e150, 1e100, 1e50].flatMap((weight, i) => [[10, 2 * i, weight], [10, 2 * i + 1, -weight]]);
    const options = { together: [[...Array(10).keys()]], ...(wide ? {} : { algorithm: "dp" }) };
    expect(await solve(graphGame({ edges: [...edges, [10, 11, 1], [0, 11, 1]] }), options)).toMatchObject({ status: "optimal", value: 2 });
  });
});

describe.each([[{}], [{ wide: true }], [{ wide: true, noHeuristics: true }]])("a rounded weight decides nothing, with the tuning %j", (tuning) => {
  const part = (i) => [[`A${i}`, `B${i}`, 70000000000.0625], [`A${i}`, `C${i}`, 70000000000.9375], [`B${i}`, `C${i}`, -28e10], [`A${i}`, `A${i}`, -69e9]];
  test.each([
    ["in presolve", [["A", "B", 1e11], ["A", "C", -1e11 - 1], ["D", "E", 1], ["F", "G", 1]], [["B", "C"]], 2],
    ["between parts", [...part(0), ...part(1), ["X", "Y", 1]], [], 2000000002.875],
    ["in a sum", [["A", "E", 5e15 - 1], ["B", "E", 5e15 - 2], ["C", "E", 2 - 5e15], ["D", "E", 2 - 5e15]], [["A", "B", "C", "D"]], 1],
    ["among repeated edges", [["A", "B", 1e16], ["A", "B", 1], ["A", "B", -1e16]], [], 1],
  ])("%s", async (_, edges, together, value) => {
    expect(await solve(graphGame({ edges }), { together, tuning })).toMatchObject({ status: "optimal", value });
  });
});

import { beforeAll, expect, test } from "vitest";
import { tableGame } from "../../src/index.js";
import { certify } from "../../src/payoff/nucleolus/certificate.js";
import { solveLevels } from "../../src/payoff/nucleolus/levels.js";
import { Pool } from "../../src/payoff/nucleolus/pool.js";
import { Span, sumKeys } from "../../src/payoff/nucleolus/span.js";
import { Run } from "../../src/solver/run/run.js";
import { compileKernels } from "../../src/wasm/kernels.js";
import { bits } from "../oracle.js";

// An estate of 300 with claims of 100, 200 and 300. The first level leaves a segment, and the second picks its middle.
const game = tableGame([0, 0, 0, 0, 0, 100, 200, 300]);
const problem = { agents: 3, parts: [{ members: [0, 1, 2], score: 300 }], floors: [0, 0, 0] };
let pool, solution;

beforeAll(async () => {
  await compileKernels();
  const run = new Run(game, {});
  pool = await Pool.open(game, run);
  solution = await solveLevels(problem, pool.rows, Infinity, run);
  return () => run.close();
});

test("passes the nucleolus", async () => {
  expect([solution.payoffs, solution.levels.map(({ excess }) => excess)]).toEqual([[50, 100, 150], [-50, -100]]);
  expect(await certify(problem, solution, pool)).toBe("proven");
});

test("fails any other point of the least core, and weights that do not balance", async () => {
  expect(await certify(problem, { ...solution, payoffs: [50, 100.001, 149.999] }, pool)).toBe("failed");
  const [first, second] = solution.levels;
  const unbalanced = { ...second, support: second.support.map((row) => ({ ...row, dual: 1.001 * row.dual })) };
  expect(await certify(problem, { ...solution, levels: [first, unbalanced] }, pool)).toBe("failed");
  expect(await certify({ ...problem, floors: [51, 0, 0] }, solution, pool)).toBe("failed");
});

test("a span holds the combinations of its coalitions and no others", () => {
  const span = new Span(5);
  for (const members of [[0, 1], [1, 2], [0, 2], [0, 1, 2], [2, 3, 4]]) span.add(members);
  const inside = [...Array(32).keys()].filter((mask) => sumKeys(span.keys, bits(mask)) === 0);
  expect([span.freedom, inside]).toEqual([1, [0, 1, 2, 3, 4, 5, 6, 7, 24, 25, 26, 27, 28, 29, 30, 31]]);
});

// What a run checks of the algorithms that report to it, and the plain causes of "infeasible".
import { describe, expect, test } from "vitest";
import { functionGame, listedGame, solve, tableGame } from "../../src/index.js";
import { auto } from "../../src/solver/algorithms.js";
import { findObstacle } from "../../src/solver/rules/obstacles.js";
import { Run } from "../../src/solver/run/run.js";
import { compileKernels } from "../../src/wasm/kernels.js";
import { someConstraints } from "../games.js";
import { bruteForce } from "../oracle.js";
import { expectRejection } from "../refusal.js";
import { forSeeds } from "./seeds.js";

const game = tableGame([0, 1, 1, 3, 1, 3, 3, 4]);
const parts = (...coalitions) => coalitions.map((members) => ({ members, value: 1 }));

describe("a run refuses a structure that", () => {
  test.each([
    [parts([0, 1]), {}, /leaves out agent 2/],
    [parts([0, 1], [1, 2]), {}, /agent 1 twice/],
    [parts([0, 1], [2, 3]), {}, /agent 3 twice, or from outside/],
    [parts([0, 1], [2]), { apart: [[0, 1]] }, /\{a1, a2\}, which the constraints forbid/],
    [parts([0, 1], [2]), { minCoalitions: 3 }, /has 2 coalitions/],
    [parts([0, 1], [2]), { maxCoalitions: 1 }, /has 2 coalitions/],
  ])("is none: %j under %j", (structure, options, message) => expect(() => new Run(game, options).offer(structure)).toThrow(message));

  test("beats its bound, or is off its grain", () => {
    const run = new Run(game, {});
    run.tighten(2.5);
    expect(() => run.offer(parts([0], [1], [2]))).toThrow(/scores 3, above its bound of 2.5/);
    run.grain = 0.75;
    expect(() => run.offer(parts([0, 1], [2]))).toThrow(/no multiple of 0.75/);
  });
});

describe("a sub-game", () => {
  test("has its own rules, structures and bound, and shares the counts", async () => {
    const run = new Run(game, { maxSize: 1 });
    const seen = [];
    await compileKernels();
    const inner = await run.solveSubgame(game, { minSize: 3, top: 2 }, auto.search, { onChange: ({ best }) => seen.push(best?.score) });
    expect([inner.proven, inner.best.score, seen.at(-1), run.best, run.ceiling]).toEqual([true, 4, 4, undefined, Infinity]);
    expect(run.counts.passes).toBeGreaterThan(0);
  });

  test("is proven once nothing can beat its floor, and stops with its parent", async () => {
    const bounded = async (_, inner) => inner.tighten(9);
    expect((await new Run(game, {}).solveSubgame(game, {}, bounded, { floor: () => 10 })).proven).toBe(true);
    expect((await new Run(game, {}).solveSubgame(game, {}, bounded, { floor: () => 8 })).proven).toBe(false);
    expect((await new Run(game, { timeLimit: 0 }).solveSubgame(game, {}, auto.search)).best).toBeUndefined();
  });
});

describe("infeasible", () => {
  const untouchable = (agents) => functionGame({ agents, value: () => expect.unreachable("a value was computed") });
  const couples = (count) => Array.from({ length: count }, (_, i) => [2 * i, 2 * i + 1]);

  test.each([
    [28, { minSize: 5, maxSize: 5 }, "28 agents cannot be split into coalitions of exactly 5, since 5 would hold at most 25 and 6 would need 30"],
    [4, { minSize: 9 }, "the smallest size is more than the game has agents (4)"],
    [4, { minCoalitions: 9 }, "more coalitions are asked for than the game has agents (4)"],
    [20, { maxSize: 4, maxCoalitions: 3 }, "3 coalitions of at most 4 can hold only 12 of the 20 agents"],
    [20, { minSize: 4, minCoalitions: 6 }, "it takes 24 agents to form 6 coalitions of at least 4, and only 20 can be placed"],
    [9, { maxSize: 3, together: [[0, 1], [3, 2], [1, 2]] }, '"a1", "a2", "a3", "a4" must be together, but they are 4 and the largest size is 3'],
    [9, { together: [[0, 1], [1, 2]], apart: [[2, 5, 0]] }, '"a1", "a3" must be both together and apart'],
    [9, { minSize: 4, apart: [[0, 1, 2]] }, '"a1", "a2", "a3" must all be apart, but there can be at most 2 coalitions'],
    [6, { minCoalitions: 4, together: couples(3) }, "leave at most 3 coalitions, but at least 4"],
    [12, { minSize: 3, maxSize: 3, together: couples(6) }, "every size a multiple of 2"],
    [12, { minSize: 3, maxSize: 3, together: couples(5) }, "5 groups of 2 or more must each be together, but a coalition of at most 3 holds only 1 of them"],
  ])("names the cause for %d agents under %j, and computes no value", async (agents, options, cause) => {
    expect(await solve(untouchable(agents), options)).toMatchObject({ status: "infeasible", value: null, message: expect.stringContaining(cause) });
  });

  test("names the cause for 65,535 agents in one chain", async () => {
    const together = Array.from({ length: 65534 }, (_, i) => [i + 1, i]);
    const { message } = await solve(listedGame([{ members: [65534], value: 1 }]), { together, maxSize: 9 });
    expect(message).toContain('"a10" and 65525 more must be together');
  });

  test("is not the status where agents may stay unassigned instead", async () => {
    const list = listedGame([{ members: [0, 1], value: 2 }, { members: [2, 3, 4], value: 5 }], { unassigned: true });
    expect(await solve(list, { minSize: 2, maxSize: 2, together: [[2, 3, 4]] })).toMatchObject({ status: "optimal", value: 2 });
    expect((await solve(list, { maxSize: 2, together: [[2, 3, 4]], minCoalitions: 3 })).message).toContain("only 2 can be placed");
  });

  test("has a plain cause only if no structure exists, and then mostly does", async () => {
    const tally = { infeasible: 0, explained: 0 };
    await forSeeds(50, 1500, (random) => {
      const agents = random.int(1, 7);
      const [options, values] = [someConstraints(random, agents), Array(2 ** agents).fill(0)];
      const { game: subject, rules } = new Run(untouchable(agents), options);
      const feasible = bruteForce(values, options).length > 0;
      if (feasible) expect(findObstacle(subject, rules)).toBeUndefined();
      else tally.infeasible++;
      if (findObstacle(subject, rules)) tally.explained++;
    });
    expect(tally.explained).toBeGreaterThan(0.9 * tally.infeasible);
  });

  test("is not the status for limits that contradict each other", () =>
    expectRejection(solve(game, { minCoalitions: 3, maxCoalitions: 2 }), /fewest coalitions \(3\) is above the most \(2\)/));
});

import { expect, test } from "vitest";
import { planShares } from "../../src/index.js";
import { seeded } from "../games.js";
import { expectRefusal } from "../refusal.js";

const spread = (counts) => Math.max(...counts) - Math.min(...counts);
const sharesOf = (plan) => plan.workers.map((uid) => [...plan.share(uid)]);

/** The shares hold what a plain plan holds, and no worker has a coalition with itself in it. */
function expectOutsiders(options) {
  const plan = planShares({ ...options, excludeOwn: true });
  const shares = sharesOf(plan);
  const apart = plan.grandCoalition ? [plan.grandCoalition] : [];
  expect([...shares.flat(), ...apart].map(String).sort()).toEqual(sharesOf(planShares(options)).flat().map(String).sort());
  expect(shares.flatMap((share, agent) => share.filter((members) => members.includes(agent)))).toEqual([]);
  expect(plan.workers.map((uid) => Number(plan.share(uid).count))).toEqual(shares.map(({ length }) => length));
  expect(Number(plan.count)).toBe(shares.flat().length);
  expect(apart.filter(({ length }) => length < shares.length)).toEqual([]);
  expect(spread(shares.map(({ length }) => length))).toBeLessThanOrEqual(1);
  return shares;
}

test("shares are disjoint, exhaustive and even in every size, and hold none of an agent's own coalitions", () => {
  for (let agents = 1; agents <= 12; agents++) {
    const shares = expectOutsiders({ agents });
    for (let size = 1; size < agents; size++) expect(spread(shares.map((share) => share.filter(({ length }) => length === size).length))).toBeLessThanOrEqual(1);
  }
});

test("so they are with some sizes, agents who are not available, more workers and any alpha", () => {
  for (let seed = 0; seed < 300; seed++) {
    const random = seeded(seed);
    const agents = random.int(1, 9);
    const workers = agents + random.pick([0, 0, 1, 5]);
    const some = (first) => Array.from({ length: agents }, (_, i) => first + i).filter(() => random() < 0.75);
    expectOutsiders({ agents, workers, sizes: some(1), available: some(0), alpha: random.int(1, workers) });
  }
  expectOutsiders({ agents: 60, sizes: [2, 58, 59] });
});

test("rounds that carry alpha stay even", () => {
  const counts = Array(6).fill(0);
  for (let round = 0, alpha = 1; round < 5; round++) {
    const plan = planShares({ agents: 6, excludeOwn: true, alpha });
    sharesOf(plan).forEach(({ length }, agent) => (counts[agent] += length));
    expect(spread(counts)).toBeLessThanOrEqual(1);
    alpha = plan.nextAlpha;
  }
});

test("a share of many agents starts at once", () => {
  const share = planShares({ agents: 5000, sizes: [2500], excludeOwn: true }).share(17);
  const [first, second] = share;
  expect([first.length, first.includes(17), second.includes(17), share.count > 10n ** 1000n]).toEqual([2500, false, false, true]);
});

test("refuses what it cannot plan", () => {
  expectRefusal(() => planShares({ agents: 4, workers: 3, excludeOwn: true }), "at least 4 workers, but there are 3");
  expectRefusal(() => planShares({ agents: 2, times: [1, 2], excludeOwn: true }), "unequal times");
  expectRefusal(() => planShares({ agents: 2, excludeOwn: "yes" }), "excludeOwn must be true or false");
});

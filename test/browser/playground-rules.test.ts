// The playground's logic that needs no browser.
import { describe, expect, test } from "vitest";
import { layOut, SPACING } from "../../playground/answer/layout.js";
import { describeOutcome } from "../../playground/answer/outcome.js";
import { countsForSize, describeSplit, evenSplit } from "../../playground/input/sizes.js";
import { verdict } from "../../playground/race/verdict.js";
import { GAME_WORDS } from "../../playground/words.js";

describe("team sizes", () => {
  test.each([
    [24, 4, ["6 coalitions of 4"]],
    [25, 4, ["5 coalitions of 4 and 1 of 5", "3 coalitions of 3 and 4 of 4"]],
    [27, 4, ["1 coalition of 3 and 6 of 4", "3 coalitions of 4 and 3 of 5"]],
    [7, 4, ["1 coalition of 3 and 1 of 4", "1 coalition of 7"]],
    [9, 2, ["3 coalitions of 2 and 1 of 3", "1 coalition of 1 and 4 of 2"]],
  ])("%i agents by %i", (agents, size, plans) => {
    expect(countsForSize(agents, size).map((count) => describeSplit(agents, count, GAME_WORDS))).toEqual(plans);
  });

  test("the constraints of an even split allow that number of teams and no other", () => {
    for (let agents = 1; agents <= 70; agents++) {
      const counts = Array.from({ length: agents }, (_, i) => i + 1);
      for (const count of counts) {
        const { minSize, maxSize, minCoalitions = 1, maxCoalitions = agents } = evenSplit(agents, count);
        const allowed = counts.filter((k) => k >= minCoalitions && k <= maxCoalitions && k * minSize! <= agents && k * maxSize! >= agents);
        expect([allowed, maxSize! - minSize!]).toEqual([[count], Math.sign(agents % count)]);
      }
    }
  });
});

test("only a proof is called one", () => {
  const say = (status, value, bound, minimize = false) => describeOutcome({ status, value, bound }, GAME_WORDS, minimize);
  expect(say("optimal", 5, 5, true)).toMatch(/of 5\. None .* lower/);
  expect(say("time-limit", 5, 7)).toMatch(/^Time ran out before a proof.* 5\. A better one may exist, but none above 7\. Raise “Time limit/);
  expect(say("aborted", 7, 5, true)).toMatch(/^You stopped.* none below 5\.$/);
  expect(say("feasible", 5, null)).toMatch(/before a proof.*A better one may exist\.$/);
  expect(say("time-limit", null, 7)).toMatch(/before any answer was found/);
  expect(say("time-limit", 1.0000001, 1.0000002)).toMatch(/1\.0000001\..*1\.0000002\./);
});

test.each([
  ["communities", [60, 45, 40, 25, 15, 8, 4, 1, 1, 1]],
  ["teams", Array(40).fill(5)],
])("a network of 200 nodes in %s has its coalitions and its nodes apart", (_, sizes) => {
  const groupOf = sizes.flatMap((size, i) => Array(size).fill(i));
  const groups = sizes.map((_, i) => [...groupOf.keys()].filter((agent) => groupOf[agent] === i));
  const links = groupOf.flatMap((_, a) => [1, 2, 5, 67].map((step) => ({ a, b: (a + step) % 200, weight: 1 })));
  const { discs, points } = layOut(groups, groupOf, links, 1.6);
  const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);
  const least = (items, measure) => Math.min(...items.flatMap((a, i) => items.slice(0, i).map((b) => measure(a, b))));
  expect(least(discs, (a, b) => distance(a, b) - a.radius - b.radius)).toBeGreaterThan(0);
  expect(least(points, distance)).toBeGreaterThan(SPACING / 2);
  expect(points.every((point, agent) => distance(point, discs[groupOf[agent]]) < discs[groupOf[agent]].radius)).toBe(true);
});

describe("the verdict of a race", () => {
  const proven = (value: number, seconds: number) => ({ status: "optimal", value, bound: value, seconds });
  const capped = (value: number, bound: number) => ({ status: "time-limit", value, bound, seconds: 10 });

  test("gives no speed when the answers disagree", () => {
    for (const third of [proven(4.9, 1), proven(5.1, 1), capped(5.1, 6), capped(4, 4.9)]) {
      expect(verdict([proven(5, 0.01), proven(5, 1), third])).toMatch(/^The answers disagree/);
    }
  });

  test("makes a capped lap a lower limit, and owns up to a loss", () => {
    expect(verdict([proven(5, 0.01), proven(5, 1), capped(4, 6)])).toMatch(/auto was at least 1,000 times/);
    expect(verdict([proven(5, 0.04), proven(5, 1), proven(5, 0.02)])).toMatch(/JavaScript was 2 times/);
  });
});

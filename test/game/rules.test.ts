import { expect, test } from "vitest";
import { forbidsCoalitions, makeRules, permits } from "../../src/game/rules.js";
import { seeded, someConstraints } from "../games.js";
import { allowed, bits } from "../oracle.js";
import { expectRefusal } from "../refusal.js";

const NAMES = ["Ann", "Bob", "Cy", "Di", "Ed", "Flo"];

test("permit just the coalitions that keep the constraints, and know whether they forbid any", () => {
  for (let seed = 0; seed < 300; seed++) {
    const random = seeded(seed);
    const agents = random.int(1, 6);
    const constraints = someConstraints(random, agents);
    const rules = makeRules(constraints, NAMES.slice(0, agents));
    const coalitions = Array.from({ length: 2 ** agents - 1 }, (_, i) => bits(i + 1));
    const expected = coalitions.map((members) => allowed(members, constraints));
    expect(coalitions.map((members) => permits(rules, seed % 2 ? members : Uint16Array.from(members)))).toEqual(expected);
    expect(forbidsCoalitions(rules, agents)).toBe(expected.includes(false));
  }
});

test("take names and indices alike, and cut limits down to the game", () => {
  expect(makeRules({ maxSize: 99, maxCoalitions: 99, together: [["Cy", 0, "Ann"]], apart: [[5, "Bob"]] }, NAMES)).toEqual({
    minSize: 1, maxSize: 6, minCoalitions: 0, maxCoalitions: 6, together: [[2, 0]], apart: [[5, 1]],
  });
  expect(permits(makeRules({ minSize: 99 }, NAMES), bits(63))).toBe(false);
});

test.each([
  [{ minSize: 0 }, /minSize must be a whole number of at least 1, but is 0/],
  [{ maxSize: 2.5 }, /maxSize.*2\.5/],
  [{ maxCoalitions: "2" }, /maxCoalitions.*"2"/],
  [{ minSize: 3, maxSize: 2 }, /smallest size \(3\) is above the largest \(2\)/],
  [{ together: ["Ann", "Bob"] }, /together must be a list of groups/],
  [{ apart: "Ann,Bob" }, /apart must be a list of groups/],
  [{ apart: [["Ann", 0]] }, /apart: a group needs at least two different agents/],
  [{ together: [["Ann", "Zed"]] }, /together: no agent is named "Zed"/],
  [{ apart: [[0, 6]] }, /apart: an agent's index.*from 0 to 5, but is 6/],
])("refuse %j", (constraints, message) => expectRefusal(() => makeRules(constraints, NAMES), message));

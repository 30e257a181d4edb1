import { expect, test } from "vitest";
import { commandIn, TEAMS } from "./command.js";

const { run, json } = commandIn({ "teams.csv": TEAMS, "gloves.vec": "0 0 0 6 0 6 0 6" });

test("prints a column for each payoff that is asked for", async () => {
  const { stdout } = await run("payoffs gloves.vec --nucleolus --banzhaf");
  expect(stdout).toMatch(/Shapley +Within +Banzhaf +Normalised +Stable +Nucleolus +Nuc\. within +Agent\n +4 +\d +4\.5 +0\.6 +6 +6 +6 +a1\n/);
  expect(stdout).toContain("Least core: ε = 0, so the core of the grand coalition is not empty.");
});

test("marks an estimate, which the seed decides", async () => {
  const [text, first, second] = await Promise.all([run("payoffs teams.csv --samples 9"), ...[1, 2].map((seed) => json(`payoffs teams.csv --samples 9 --seed ${seed} --prenucleolus`))]);
  expect(text.stdout).toMatch(/~Shapley +± +Within/);
  expect(text.stdout).toContain(first.shapley[0].toFixed(9).slice(0, 8));
  expect(second.shapley).not.toEqual(first.shapley);
  expect(Object.keys(first).sort().join()).toBe("leastCore,names,notes,prenucleolus,prenucleolusWithin,result,shapley,shapleyError,shapleyWithin,shapleyWithinError,stability");
});

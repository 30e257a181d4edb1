import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import town, { deliveries } from "../../examples/deliveries.mjs";
import teams from "../../examples/teams.mjs";
import { commandIn } from "../cli/command.js";
import { expectOptimal } from "../oracle.js";
import { valuesOf } from "./modules.js";

const { json } = commandIn({});
const pathOf = (name) => fileURLToPath(new URL(`../../examples/${name}.mjs`, import.meta.url));

/** Runs one of the commands in the comment at the top of an example. */
function runShown(name, line, { env = {}, more = [] } = {}) {
  const flags = [...readFileSync(pathOf(name), "utf8").matchAll(/coalition solve --module \S+(.*)/g)][line][1];
  return json(`solve --module ${pathOf(name)}${flags} ${more.join(" ")}`, { env });
}

test("deliveries finds the least cost, at which shops share vans", async () => {
  const result = await runShown("deliveries", 0);
  expectOptimal(result, valuesOf(12, town.value), { minimize: true });
  expect(result.value).toBeGreaterThan(0);
  expect(result.coalitions.length).toBeLessThan(6);
});

test("deliveries takes a number of shops", async () => {
  const result = await runShown("deliveries", 1, { env: { SHOPS: "200" }, more: ["--time-limit", "0"] });
  expect([result.status, deliveries(200).agents.length]).toEqual(["time-limit", 200]);
  expect(deliveries(200).value([0, 1, 2])).toBe(town.value([0, 1, 2]));
  const few = await runShown("deliveries", 0, { env: { SHOPS: "5" } });
  expectOptimal(few, valuesOf(5, town.value), { minimize: true });
});

test("the constraints of teams change its answer", async () => {
  const values = valuesOf(12, teams.value);
  const [free, ruled] = await Promise.all([runShown("teams", 0), runShown("teams", 1)]);
  expectOptimal(free, values);
  expectOptimal(ruled, values, { maxSize: 3, apart: [[0, 2]] });
  expect(ruled.value).toBeLessThan(free.value);
});

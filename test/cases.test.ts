// Small files that are easy to misread or to solve wrongly, each with the flags of `coalition solve` and its optimum.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { commandIn } from "./cli/command.js";

const pathOf = (file) => fileURLToPath(new URL(`cases/${file}`, import.meta.url));
const rows = readFileSync(pathOf("expected.tsv"), "utf8").split(/\r?\n/).slice(1, -1).map((line) => line.split("\t"));
const { run } = commandIn({});

test.concurrent.each(rows)("%s %s gives %s", async (file, flags, optimum, warning) => {
  const { status, stdout, stderr } = await run(["solve", pathOf(file), ...flags.split(" ").filter(Boolean), "--json", "--quiet"]);
  expect(status, stderr).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject({ status: "optimal", value: expect.closeTo(Number(optimum), 6) });
  expect(stderr).toEqual(warning ? expect.stringContaining(warning) : "");
});

test("the report and the CSV name the winner of a bid", async () => {
  const line = ["solve", pathOf("bids-xor.csv"), "--unassigned", "--one-per", "bidder"];
  expect((await run(line)).stdout).toContain("10  a, b  (winner: Y)\n");
  expect((await run([...line, "--csv"])).stdout).toBe("rank,coalition,value,total,status,winner\n1,a + b,10,10,optimal,Y\n");
});

import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { gameSource, valuesOf } from "../dcvc/modules.js";
import { expectOptimal } from "../oracle.js";
import { commandIn } from "./command.js";

/** While the variable is set, a thread leaves a mark after 150 calls, and then hangs. */
const STALLING = gameSource(
  10,
  'if (process.env.STALL && ++calls > 150) for (writeFileSync(process.env.STALL, ""); ; ) Atomics.wait(cell, 0, 0)',
  'import { writeFileSync } from "node:fs"; let calls = 0; const cell = new Int32Array(new SharedArrayBuffer(4));',
);

const { folder, run, start, json } = commandIn({
  "game.mjs": gameSource(8),
  "50% of #1.mjs": gameSource(4),
  "stalling.mjs": STALLING,
  "failing.mjs": gameSource(["Ann", "Bob", "Cy"], 'if (members.length === 3) throw new Error("too many")'),
  "notes.txt": "my notes",
});

test("the parts of all workers solve as the module does, and a missing one is named", async () => {
  for (const worker of [1, 2, 3]) {
    const ended = await run(`evaluate --module game.mjs --workers 3 --worker ${worker} --times 1,2,2 --out part-${worker}`);
    expect(ended).toMatchObject({ status: 0, stdout: "", stderr: expect.stringContaining(`values of worker ${worker} of 3.`) });
  }
  expectOptimal(await json("solve part-3 part-1 part-2"), valuesOf(8));
  expect(await run("solve part-1 part-3")).toMatchObject({ status: 2, stderr: expect.stringContaining("worker 2 of 3 is missing") });
});

test("limits on size carry over to the solve", async () => {
  const ended = await run("evaluate --module game.mjs --workers 1 --worker 1 --min-size 2 --max-size 3 --out small --quiet");
  expect(ended).toMatchObject({ status: 0, stderr: "" });
  expectOptimal(await json("solve small --minimize"), valuesOf(8), { minimize: true, minSize: 2, maxSize: 3 });
});

test("a module's path may hold characters that are special in a URL", async () => {
  expect((await run(["evaluate", "--module", "50% of #1.mjs", ..."--workers 1 --worker 1 --out odd".split(" ")])).status).toBe(0);
});

test.each([
  ["SIGINT", { status: 130, stderr: expect.stringContaining("again to resume") }],
  ["SIGKILL", { signal: "SIGKILL" }],
])("resumes after %s", async (signal, outcome) => {
  const line = `evaluate --module stalling.mjs --workers 1 --worker 1 --threads 1 --out ${signal}`;
  const { child, ended } = start(line, { env: { STALL: `${signal}.mark` } });
  while (child.exitCode === null && !existsSync(join(folder, `${signal}.mark`))) await sleep(10);
  child.kill(signal);
  expect(await ended).toMatchObject(outcome);
  expect(await run(`solve ${signal}`)).toMatchObject({ status: 2, stderr: expect.stringContaining(`${signal}: unfinished`) });
  expect((await run(line)).stderr).toMatch(/all 1023 values of worker 1 of 1, \d+ of them from an earlier run/);
  expectOptimal(await json(`solve ${signal}`), valuesOf(10));
});

test("running a damaged part again repairs it", async () => {
  const line = "evaluate --module game.mjs --workers 1 --worker 1 --out damaged";
  await run(line);
  const file = join(folder, "damaged");
  writeFileSync(file, readFileSync(file).map((byte, i) => (i === 1000 ? byte ^ 1 : byte)));
  expect(await run("solve damaged")).toMatchObject({ status: 2, stderr: expect.stringContaining("damaged: damaged after") });
  await run(line);
  expectOptimal(await json("solve damaged"), valuesOf(8));
});

test.each([
  ["--module failing.mjs --worker 1 --out failed", "failed on {Ann, Bob, Cy}: Error: too many"],
  ["--module absent.mjs --worker 1 --out none", "absent.mjs: there is no such file"],
  ["--module game.mjs --worker 0 --out none", "--worker counts from 1 to 1"],
  ["--module game.mjs --worker 1 --min-size 9 --out none", "only 8 agents"],
  ["--module game.mjs --worker 1 --out absent/part", "absent/part: cannot write the file"],
  ["--module game.mjs --worker 1 --out .", "must be a regular file"],
  ["--module game.mjs --worker 1 --out notes.txt", "not a part file. It is left as it is"],
])("refuses %s", async (line, message) => {
  expect(await run(`evaluate --workers 1 ${line}`)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  expect(existsSync(join(folder, "none"))).toBe(false);
});

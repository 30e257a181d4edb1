// An app fetches only what its job needs, and a bundler that makes one file still can.
import { join } from "node:path";
import { nodeResolve } from "@rollup/plugin-node-resolve";
import { rollup } from "rollup";
import { describe, expect, test } from "vitest";
import { BUNDLERS, fetchedBy, JOBS } from "../bench/size.js";

/** Text that only these parts hold. */
const WORKER = "The worker has no task named";
const OTHER_READERS = ["the workbook is damaged", "onopentagname", "COLUMNS"];

describe.each(Object.entries(BUNDLERS))("built by %s", (_, bundle) => {
  test.each(Object.entries(JOBS).filter(([, { budget }]) => budget))("%s stays within its budget, without the worker", async (_, job) => {
    const { files, gzipped } = await fetchedBy(job, bundle);
    expect(gzipped).toBeLessThanOrEqual(job.budget);
    expect(files.join().includes(WORKER)).toBe(false);
  });

  test("threads fetch the worker", async () => {
    expect((await fetchedBy(JOBS["A table, on threads"], bundle)).files.join().includes(WORKER)).toBe(true);
  });

  test("a CSV file fetches no reader of workbooks, XML or MPS", async () => {
    const readersIn = async (job) => (await fetchedBy(job, bundle)).files.flatMap((text) => OTHER_READERS.filter((mark) => text.includes(mark)));
    expect(await readersIn(JOBS["Reading a CSV file"])).toEqual([]);
    const source = 'import { readGame } from "coalition-solver/formats"; for (const text of ["PK\\x03\\x04", "ROWS\\nN cost\\n"]) readGame(text).catch(() => {});';
    expect(new Set(await readersIn({ source }))).toEqual(new Set(OTHER_READERS));
  });
});

test("Rollup writes one file, as Vite up to version 7 has it do for a web worker", async () => {
  const bundle = async (root) => (await rollup({ input: join(root, "app.js"), plugins: [nodeResolve()] })).write({ file: join(root, "out/app.js"), format: "iife" });
  const source = `${JOBS["A table, on threads"].source} import { greedy } from "coalition-solver/baselines"; solve(tableGame([0, 1]), { algorithm: greedy });`;
  expect((await fetchedBy({ source }, bundle)).files).toHaveLength(1);
});

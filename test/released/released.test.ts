// A program written against a release keeps working, and what it stored still opens. Things may be added, never dropped.
// package/install.test.ts holds the released types.
import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import Papa from "papaparse";
import { describe, expect, onTestFinished, test } from "vitest";
import { openJournal } from "../../bench/thesis/journal.js";
import { CHECKOUT, Project } from "../package/project.js";
import { OBSERVATIONS, packageAt, STORED } from "./observe.js";
import { RECORDS } from "./records.js";

/** An observation depends on the checkout alone, so one serves every release. */
const observed = {};
const observe = (name) => (observed[name] ??= OBSERVATIONS[name](packageAt(CHECKOUT)));

describe.each(RECORDS)("release $commit", ({ record }) => {
  test.each(Object.keys(record).filter((name) => name !== "declared"))("%s", async (name) => {
    expect(Object.keys(record[name])).not.toEqual([]);
    expect(await observe(name)).toMatchObject(record[name]);
  });
});

test("every run of an experiment's journal of version 1 is recalled", async () => {
  const project = new Project();
  onTestFinished(() => project.remove());
  copyFileSync(join(STORED, "runs.csv"), project.path("runs.csv"));
  const journal = await openJournal(project.path("runs.csv"));
  const rows = Papa.parse(readFileSync(join(STORED, "runs.csv"), "utf8"), { header: true, dynamicTyping: true, skipEmptyLines: true }).data;
  expect(rows).toHaveLength(2);
  for (const row of rows) {
    const { status, value, bound, seconds } = row;
    expect(journal.recall(row)).toMatchObject({ status, value, bound, seconds, trace: { length: row.trace.split(" ").length } });
  }
});

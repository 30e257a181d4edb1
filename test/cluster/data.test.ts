// A module's data changes between solves, or differs between machines, and no old value is called optimal.
import { mkdtempSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { cluster, startWorker } from "../../src/cluster/index.js";
import { moduleGame, solve } from "../../src/index.js";
import { expectOptimal } from "../oracle.js";
import { command, program, setUp, until, VALUES } from "./fixture.js";

/** A pair that no probe meets. */
const PAIR = 0b101;
const changed = (value) => VALUES.with(PAIR, value);

/** A module that gets its values through another, which reads the file in DATA, or else the one that `save` writes. */
function gameWithData() {
  const folder = mkdtempSync(join(command.folder, "data-"));
  const save = (values, name = "values.json") => (writeFileSync(join(folder, name), JSON.stringify(values)), join(folder, name));
  const reader = `import { readFileSync } from "node:fs";
    export const values = JSON.parse(readFileSync(process.env.DATA ?? ${JSON.stringify(save(VALUES))}, "utf8"));`;
  writeFileSync(join(folder, "data.mjs"), reader);
  const module = join(folder, "game.mjs");
  writeFileSync(module, `import { values } from "./data.mjs"; export default { agents: 11, value: (members) => values[members.reduce((mask, i) => mask + 2 ** i, 0)] };`);
  return { module, save };
}

describe.skipIf(!program)("a module's data", () => {
  test.each(["", " --max-memory 1024"])("is loaded again for each run%s", async (flags) => {
    const { redis, worker } = await setUp();
    const { module, save } = gameWithData();
    await worker({ flags: `--module ${module}` });
    for (const values of [VALUES, changed(100)]) {
      save(values);
      expectOptimal(await command.json(`solve --module ${module} --redis ${redis.url}${flags}`), values);
    }
  });

  test.each([undefined, 1024])("that differs on a worker fails the run, and its results are discarded (maxMemory %s)", async (maxMemory) => {
    const { redis, worker, isEmptied } = await setUp();
    const { module, save } = gameWithData();
    save(changed(100));
    await worker({ flags: `--module ${module}`, env: { DATA: save(changed(90), "old.json") } });
    const solving = solve(await moduleGame(module), { algorithm: cluster({ redis: redis.url }), maxMemory });
    await expect(solving).rejects.toThrow(/The workers gave \{a1, a3\} the value 90, but here the module gives 100/);
    await isEmptied();
  });

  test.each([
    ["every value", "members.length + Math.random()"],
    ["one value", `members.join() === "0,2" ? 100 + Math.random() : members.length`],
  ])("may have noise in %s", async (_, value) => {
    const { redis } = await setUp();
    const module = `data:text/javascript,${encodeURIComponent(`export default { agents: 8, value: (members) => ${value} }`)}`;
    const worker = await startWorker({ redis: redis.url, module, threads: 1 });
    onTestFinished(() => worker.close());
    expect(await solve(await moduleGame(module), { algorithm: cluster({ redis: redis.url }) })).toMatchObject({ status: "optimal" });
  });

  test("outlasts a time limit as finished jobs, which a later solve resumes from, unless it is fresh", async () => {
    const { redis, worker, coordinate, runId, isEmptied } = await setUp();
    const only = await worker({ hangAfter: 1000 });
    const first = coordinate({ timeLimit: 3600 });
    const results = `coalition:${await runId()}:results`;
    await until(async () => (await redis.client.hlen(results)) >= 10);
    // An hour passes once the worker has delivered some results, however slow the machine.
    const now = performance.now.bind(performance);
    const clock = vi.spyOn(performance, "now").mockImplementation(() => now() + 3_600_000);
    onTestFinished(() => clock.mockRestore());
    expect(await first.result).toMatchObject({ status: "time-limit" });
    expect(first.notices.join()).toMatch(/keeps \d+ finished jobs/);
    only.release();
    const kept = await redis.client.dumpBuffer(results);

    const second = coordinate();
    expectOptimal(await second.result, VALUES);
    expect((await second.result).stats.resumedJobs).toBeGreaterThanOrEqual(10);
    expect(second.notices.join()).toMatch(/Resuming .* --fresh/);

    await redis.client.restore(results, 0, kept);
    const result = await command.json(`solve --module game.mjs --redis ${redis.url} --fresh`);
    expectOptimal(result, VALUES);
    expect(result.stats.resumedJobs).toBe(0);
    await isEmptied();
  });
});

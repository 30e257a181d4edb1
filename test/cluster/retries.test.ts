// Jobs fail on some workers, or for a while.
import { describe, expect, test } from "vitest";
import { expectOptimal } from "../oracle.js";
import { program, setUp, until, VALUES } from "./fixture.js";

describe.skipIf(!program)("a failed job", () => {
  test("goes to a healthy worker, however often a broken one fails, and the broken one is named", async () => {
    const { redis, worker, coordinate, runId } = await setUp();
    const [broken, healthy] = await Promise.all([worker({ failAfter: 1 }), worker({ hangAfter: 1 })]);
    const { result, notices } = coordinate({ patience: { retryMs: 5 } });
    await redis.client.hset(`coalition:${await runId()}:crew`, "stranger", "not a status");
    // Each failure is one call. With a dozen jobs in the queue, some have then failed three times.
    await until(() => broken.calls().length > 30);
    healthy.release();
    expectOptimal(await result, VALUES);
    expect(notices).toEqual([expect.stringMatching(`failed on worker ".*/${broken.child.pid}", and is queued again: .*the disk is gone`)]);
  });

  test("is not tried again until the worker has waited", async () => {
    const { worker, coordinate } = await setUp();
    const only = await worker({ failAfter: 1 });
    const { result, says } = coordinate({ patience: { retryMs: 1500 } });
    await says(/queued again/);
    only.release();
    expectOptimal(await result, VALUES);
    await only.shows(/waits 1.5 s/);
  });

  test("ends a run in which every worker keeps failing", async () => {
    const { worker, coordinate } = await setUp();
    const only = await worker({ failAfter: 1 });
    await expect(coordinate().result).rejects.toThrow(new RegExp(`the disk is gone.*\\n.* on worker ".*/${only.child.pid}"`));
    await only.shows(/waits 0.05 s.*waits 0.2 s.*waits 0.4 s/s);
  });
});

// HiGHS with lazy triangle rows, in a worker that is ended at a time limit. It is charged only its own solve time.
import { once } from "node:events";
import { Worker } from "node:worker_threads";
import type { GraphGame } from "../../src/index.js";

export class Rival {
  #worker: Worker | undefined;

  /** Resolves with undefined at the time limit. */
  async solve(game: GraphGame, limitSeconds: number): Promise<{ seconds: number; value: number } | undefined> {
    if (!this.#worker) await once((this.#worker = new Worker(new URL("lazy-triangles.mjs", import.meta.url))), "message");
    this.#worker.postMessage({ nodes: game.agents, weights: Float64Array.from(game.spec.weights.flatMap((row) => row.slice(0, -1))) });
    const signal = AbortSignal.timeout(1000 * limitSeconds);
    try {
      return (await once(this.#worker, "message", { signal }))[0];
    } catch (error) {
      if (!signal.aborted) throw error;
      await this.close();
      return undefined;
    }
  }

  async close(): Promise<void> {
    await this.#worker?.terminate();
    this.#worker = undefined;
  }
}

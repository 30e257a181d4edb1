// Searches a queue of sub-spaces, on threads.
import { CYCLE_DONE, CYCLE_FOUND } from "../../../assembly/layout.js";
import type { Sign } from "../../game/values.js";
import { loadDouble, storeDouble } from "../../wasm/atomic.js";
import { runTask } from "../../wasm/job.js";
import { sharesMemory } from "../../wasm/kernels.js";
import { Shards, type ShardsRef } from "../../wasm/shards.js";
import type { Task } from "../../wasm/task.js";
import { sumScores } from "../run/ranking.js";
import type { Run } from "../run/run.js";
import { Cyclation } from "./cyclation.js";
import type { Sizes } from "./partitions.js";

interface Input {
  ref: ShardsRef;
  sign: Sign;
  maxima: readonly number[];
  queue: readonly Sizes[];
  /** Each sub-space is this many chunks. */
  parts: number;
  /** The score to beat, which the calling thread raises. */
  bar: BigInt64Array;
}

/** The coalitions looked at since the last report, and a better structure or the index of a chunk's sub-space. */
interface Report {
  nodes: number;
  masks?: number[];
  finished?: number;
}

const MAX_PARTS = 256;

/** Sums by first member, as the run does, so that both round alike. */
export function scoreOf(masks: readonly number[], table: Shards, sign: Sign): number {
  return sumScores(masks.toSorted((a, b) => (a & -a) - (b & -b)).map((mask) => sign * table.get(mask))).score;
}

/** What lies between the best score and the cutoff may have been pruned, so only a structure above both may enter. */
export function offerIfBetter(masks: readonly number[], table: Shards, run: Run): void {
  if (scoreOf(masks, table, run.sign) > run.cutoff) run.offerMasks(masks, table);
}

export const cyclationTask: Task<Input, void, Report> = {
  name: "cyclation",
  async run({ ref, sign, maxima, queue, parts, bar }, context) {
    const table = Shards.open(ref, context);
    const cyclation = new Cyclation(table, sign, maxima);
    const report = (news: Partial<Report>): void => {
      context.post({ nodes: cyclation.nodes, ...news });
      cyclation.nodes = 0;
    };
    let cutoff = -Infinity;
    for (let chunkIndex: number; (chunkIndex = context.nextChunk()) < queue.length * parts; ) {
      const index = Math.floor(chunkIndex / parts);
      cyclation.start(queue[index], chunkIndex % parts, parts);
      for (let outcome; outcome !== CYCLE_DONE; ) {
        let going = context.proceed();
        if (typeof going !== "boolean") {
          const resume = cyclation.suspend();
          going = await going;
          resume();
        }
        if (!going) return report({});
        cutoff = Math.max(cutoff, loadDouble(bar));
        outcome = cyclation.advance(cutoff);
        if (outcome !== CYCLE_FOUND) continue;
        const { masks } = cyclation;
        const score = scoreOf(masks, table, sign);
        if (score > cutoff) report({ masks });
        cutoff = Math.max(cutoff, score);
      }
      report({ finished: index });
    }
  },
};

export interface SearchPlan {
  table: Shards;
  /** The best score of each size, or Infinity for a search that prunes nothing. */
  maxima: readonly number[];
  queue: readonly Sizes[];
  threads: number;
  /** Only a structure that scores more is looked for. It is at least the run's cutoff, and never falls. */
  bar(): number;
  /** Every structure of this sub-space has been offered, or scores no more than the bar. */
  onFinished(index: number): void;
}

export async function searchSubspaces({ table, maxima, queue, threads, ...plan }: SearchPlan, run: Run): Promise<void> {
  if (queue.length === 0 || run.stopped()) return;
  const shared = threads > 1 && sharesMemory();
  const parts = shared ? Math.min(MAX_PARTS, 2 ** Math.ceil(Math.log2(2 * threads))) : 1;
  const partsLeft = queue.map(() => parts);
  const bar = new BigInt64Array(shared ? new SharedArrayBuffer(8) : new ArrayBuffer(8));
  const raiseBar = (): void => storeDouble(bar, plan.bar());
  raiseBar();
  run.enter("searching");
  await runTask(cyclationTask, { ref: table.ref, sign: run.sign, maxima, queue, parts, bar }, {
    threads,
    stopped: () => run.stopped(),
    onMessage({ nodes, masks, finished }) {
      run.count("nodes", nodes);
      if (masks) {
        offerIfBetter(masks, table, run);
        raiseBar();
      }
      if (finished === undefined || --partsLeft[finished] > 0) return;
      run.count("subspaces");
      plan.onFinished(finished);
    },
  });
}

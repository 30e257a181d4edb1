// Scan jobs: each prices one range of a game that has no table.
import { LEAF_BITS } from "../../../assembly/layout.js";
import type { ComputedGame } from "../../game/game.js";
import type { Catalog } from "../../solver/priced/forms/catalog.js";
import { computedCatalog } from "../../solver/priced/forms/computed.js";
import { scatter } from "../../solver/priced/scans/blocks.js";
import { Collector } from "../../solver/priced/scans/collector.js";
import type { Query, ScanResult } from "../../solver/priced/scans/query.js";
import { digest, MAX_JOB_BITS, MAX_LOAD_BITS, type Pass, passOf, queryOf } from "../protocol.js";
import { unpackScan } from "../results.js";
import type { AnswerCheck } from "./check.js";
import { type Coordinator, Stopped } from "./coordinator.js";
import { dispatch, jobsFor } from "./dispatch.js";

/** What a pass costs in messages and waiting, however small the game. */
const PASS_NANOSECONDS = 1e8;
/**
 * The first job of each worker has only the query's limits, and may return all that it is allowed to keep. Past this
 * many workers they share that allowance, so that the bytes of a pass stop growing with their number.
 */
const FULL_KEEP_WORKERS = 8;
const MIN_KEEP = 128;

/** The coalitions in a range, as a power of two. A range may keep any number of them only if it is small. */
function rangeBits({ prices, keep }: Query, jobs: number): number {
  const agents = prices.length;
  const bits = Math.min(agents - Math.ceil(Math.log2(jobs)), keep > 2 ** MAX_LOAD_BITS ? MAX_LOAD_BITS : agents);
  return Math.max(bits, LEAF_BITS, agents - MAX_JOB_BITS);
}

async function scanAll(query: Query, pass: Pass, coordinator: Coordinator): Promise<ScanResult> {
  const { bits } = pass;
  const count = 2 ** (query.prices.length - bits);
  const collector = new Collector(query);
  await dispatch(coordinator, {
    name: `scan-${digest(pass)}`,
    count,
    work(index) {
      const allowance = Math.ceil((query.keep * FULL_KEEP_WORKERS) / Math.max(1, coordinator.workers.threads.length));
      const keep = Math.min(query.keep, Math.max(MIN_KEEP, allowance), bits > MAX_LOAD_BITS ? 2 ** MAX_LOAD_BITS : Infinity);
      return { kind: "scan", range: scatter(index, count), pass: passOf({ ...query, limits: collector.limits, keep }, bits) };
    },
    take: (index, numbers) => collector.absorb(unpackScan(numbers, query, { first: scatter(index, count) * 2 ** bits, bits })),
  });
  return collector.finish();
}

/** Look-ups and the sample stay on the coordinator, and every whole scan goes to the workers. */
export async function clusterCatalog(game: ComputedGame, coordinator: Coordinator, check?: AnswerCheck): Promise<Catalog> {
  const { run, plan, problem, workers } = coordinator;
  const local = await computedCatalog(game, run);
  const work = local.passCost * run.threads;
  const resumed = new Map(plan.passes.map((pass) => [queryOf(pass, problem), pass]));
  const planPass = async (query: Query): Promise<Pass> => {
    const pass = passOf(query, rangeBits(query, jobsFor(work, coordinator)));
    plan.passes.push(pass);
    await coordinator.ask(coordinator.savePlan());
    return pass;
  };
  return {
    ...local,
    resumed: [...resumed.keys()],
    cost: () => PASS_NANOSECONDS + work / Math.max(1, workers.threads.reduce((sum, threads) => sum + threads, 0)),
    async scan(query) {
      try {
        const result = await scanAll(query, resumed.get(query) ?? (await planPass(query)), coordinator);
        check?.noteScan(result.records);
        return result;
      } catch (error) {
        if (error instanceof Stopped) return null;
        throw error;
      }
    },
  };
}

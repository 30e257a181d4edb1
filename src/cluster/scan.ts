// Scan jobs, on both sides: each prices one range of a game that has no table.
import { LEAF_BITS } from "../../assembly/layout.js";
import type { ComputedGame, Watch } from "../game/game.js";
import { scatter } from "../solver/priced/scans/blocks.js";
import type { Catalog } from "../solver/priced/forms/catalog.js";
import { computedCatalog, scanRange } from "../solver/priced/forms/computed.js";
import { Collector, type Findings, type Query } from "../solver/priced/scans/findings.js";
import { type Coordinator, Stopped } from "./coordinator.js";
import { dispatch, jobsFor } from "./dispatch.js";
import { digest, Invalid, MAX_JOB_BITS, type Pass, passFits, type Problem } from "./protocol.js";
import { packFindings, unpackFindings } from "./results.js";

/** What a pass costs in messages and waiting, however small the game. */
const PASS_NANOSECONDS = 1e8;
/**
 * The first job of each worker has only the query's limits, and may return all that it is allowed to keep. Past this
 * many workers they share that allowance, so that the bytes of a pass stop growing with their number.
 */
const FULL_KEEP_WORKERS = 8;
const MIN_KEEP = 128;

function queryOf({ prices, limits, keep, grain }: Pass, { sign, rules }: Problem): Query {
  return { sign, rules, prices, limits: limits.map(Number), keep, grain };
}

function passOf({ prices, limits, keep, grain }: Query, bits: number): Pass {
  return { prices: [...prices], limits: limits.map(String), keep, grain, bits };
}

/** A worker's side. Resolves with null if it was stopped. */
export async function scanJob(game: ComputedGame, problem: Problem, pass: Pass, range: number, watch: Watch): Promise<Float64Array | null> {
  const { bits } = pass;
  if (!passFits(pass, game.agents) || range >= 2 ** (game.agents - bits)) throw new Invalid(`the scan does not fit a game of ${game.agents} agents`);
  const findings = await scanRange(game, queryOf(pass, problem), { first: range * 2 ** bits, bits }, watch);
  return findings && packFindings(findings);
}

async function scanAll(query: Query, pass: Pass, coordinator: Coordinator): Promise<Findings> {
  const { bits } = pass;
  const count = 2 ** (query.prices.length - bits);
  const collector = new Collector(query);
  await dispatch(coordinator, {
    name: `scan-${digest(pass)}`,
    count,
    work(index) {
      const allowance = Math.ceil((query.keep * FULL_KEEP_WORKERS) / Math.max(1, coordinator.crew.threads.length));
      const keep = Math.min(query.keep, Math.max(MIN_KEEP, allowance));
      return { kind: "scan", range: scatter(index, count), pass: passOf({ ...query, limits: collector.limits, keep }, bits) };
    },
    take: (index, numbers) => collector.absorb(unpackFindings(numbers, query, { first: scatter(index, count) * 2 ** bits, bits })),
  });
  return collector.findings;
}

/** Look-ups and the sample stay on the coordinator, and every whole scan goes to the workers. */
export async function clusterCatalog(game: ComputedGame, coordinator: Coordinator): Promise<Catalog> {
  const { run, plan, problem, crew } = coordinator;
  const local = await computedCatalog(game, run);
  const work = local.passCost * run.threads;
  const resumed = new Map(plan.passes.map((pass) => [queryOf(pass, problem), pass]));
  const planPass = async (query: Query): Promise<Pass> => {
    const jobBits = Math.min(MAX_JOB_BITS, Math.ceil(Math.log2(jobsFor(work, coordinator))));
    const pass = passOf(query, Math.max(LEAF_BITS, game.agents - jobBits));
    plan.passes.push(pass);
    await coordinator.ask(coordinator.savePlan());
    return pass;
  };
  return {
    ...local,
    resumed: [...resumed.keys()],
    cost: () => PASS_NANOSECONDS + work / Math.max(1, crew.threads.reduce((sum, threads) => sum + threads, 0)),
    async scan(query) {
      try {
        return await scanAll(query, resumed.get(query) ?? (await planPass(query)), coordinator);
      } catch (error) {
        if (error instanceof Stopped) return null;
        throw error;
      }
    },
  };
}

// An estimate of the Shapley value from random orders of joining, with its standard error.
import { callingThreads } from "../dcvc/calls.js";
import { requireInteger } from "../errors.js";
import { maskOf } from "../game/agents.js";
import { type FunctionSpec, functionGame } from "../game/function.js";
import type { Game } from "../game/game.js";
import { openSource } from "../game/source.js";
import { MAX_SCORE } from "../game/values.js";
import { Chance } from "../numeric/chance.js";
import type { Run } from "../solver/run/run.js";
import { Arena } from "../wasm/arena.js";
import { runTask } from "../wasm/job.js";
import { compileKernels } from "../wasm/kernels.js";
import { absorb, type Moments, noMoments, orderTask } from "./orders.js";
import { isLack, type Outcome } from "./outcome.js";
import { divide, SHAPLEY } from "./semivalues.js";
import { lackOf, withListTable } from "./subgame.js";
import type { Hole } from "./sums.js";
import type { SampleOptions, ShapleyEstimate } from "./types.js";

const MAX_CHUNKS = 256;

export interface Estimate extends ShapleyEstimate {
  /** The orders that it rests on, which are fewer than were asked for if the run stopped. It is 0 for an exact value. */
  samples: number;
}

export function checkSampling({ samples, seed }: Partial<SampleOptions>): void {
  if (samples !== undefined || seed !== undefined) requireInteger("samples", samples, 2, Number.MAX_SAFE_INTEGER);
  if (seed !== undefined) requireInteger("seed", seed, 0, Number.MAX_SAFE_INTEGER);
}

/** The exact Shapley value, in the shape of an estimate. */
export async function exactly(game: Game, members: readonly number[], run: Run): Promise<Outcome<Estimate>> {
  const shares = await divide(game, members, SHAPLEY, run);
  return !shares || isLack(shares) ? shares : { estimate: shares, error: shares.map(() => 0), samples: 0 };
}

async function sampleFunction(spec: FunctionSpec, members: readonly number[], { samples, seed = 1 }: SampleOptions, run: Run): Promise<Outcome<Estimate>> {
  const chance = new Chance(seed);
  const seeds = Array.from({ length: Math.min(samples, MAX_CHUNKS) }, () => chance.below(2 ** 32));
  const threads = spec.closure ? 1 : callingThreads(spec, run.threads);
  const chunks: Moments[] = [];
  let hole: Hole | undefined;
  let finished = 0;
  await runTask(orderTask, { spec, members, samples, seeds, threads }, {
    threads,
    offload: !spec.closure,
    stopped: () => hole !== undefined || run.stopped(),
    onMessage(message) {
      if ("value" in message) return void (hole ??= message);
      chunks[message.chunk] = message.moments;
      run.advance(++finished / seeds.length);
    },
  });
  if (hole) return lackOf(hole, spec.names, run);
  const { count, means, spreads } = chunks.reduce(absorb, noMoments(members));
  if (count < 2) return null;
  if (!spreads.every(Number.isFinite)) return { needs: `values of at most ${MAX_SCORE} in size` };
  return { estimate: means, error: spreads.map((spread) => spread / Math.sqrt(count * (count - 1))), samples: count };
}

/** For the members, who ascend. A graph gets its exact value, which costs no more than one order. */
export async function sample(game: Game, members: readonly number[], options: SampleOptions, run: Run): Promise<Outcome<Estimate>> {
  if (game.kind === "graph") return exactly(game, members, run);
  if (run.stopped()) return null;
  if (game.kind === "function") return sampleFunction(game.spec, members, options, run);
  if (game.kind === "listed") return withListTable(game, members, run, (table, everyone) => sample(table, everyone, options, run));
  const byMask = (value: (mask: number) => number): Promise<Outcome<Estimate>> =>
    sample(functionGame({ agents: game.names, value: (subset) => value(maskOf(subset)) }), members, options, run);
  if (game.kind === "table") return byMask((mask) => game.get(mask));
  await compileKernels();
  const arena = Arena.borrow(0);
  return byMask((await openSource(game.spec, arena)).value).finally(() => arena.recycle());
}

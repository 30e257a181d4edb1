// Shares a stretch of the search among threads.
import { callingThreads, callsPerThread } from "../../dcvc/calls.js";
import type { FunctionGame } from "../../game/function.js";
import { Chance } from "../../numeric/chance.js";
import { runChunks } from "../../wasm/job.js";
import { sharesMemory } from "../../wasm/kernels.js";
import type { Run } from "../run/run.js";
import type { ValueCache } from "./cache.js";
import { noExperience } from "./start.js";
import { sumOf } from "./structure.js";
import { type Experience, type Pace, type Walked, type WalkOrder, walkTask } from "./walk.js";

/** With fewer coalitions than this, too many of the changes that matter would cross from one region to another. */
const REGION_COALITIONS = 16;
/** No walk takes much longer than this, so that results come out as the search goes. */
export const WALK_MS = 200;

/** Fewer faults come first, and then a higher score. */
function byMerit({ coalitions: a }: Walked, { coalitions: b }: Walked): number {
  return sumOf(a, "faults") - sumOf(b, "faults") || sumOf(b, "score") - sumOf(a, "score");
}

/**
 * Many coalitions are dealt afresh into regions, one for each thread, whose gains add up. Where there are too few for
 * that, several threads walk from the same start, and the best of their ends is kept.
 */
export class Walkers {
  calls = 0;
  steps = 0;
  readonly experience: Experience;
  readonly #offload: boolean;
  readonly #threads: number;
  readonly #chance = new Chance(1);

  constructor(
    readonly game: FunctionGame,
    readonly run: Run,
    readonly cache: ValueCache,
    readonly limits: { threads: number; maxCalls: number },
  ) {
    this.#offload = game.spec.module !== undefined && sharesMemory();
    this.#threads = this.#offload ? callingThreads(game.spec, limits.threads) : 1;
    this.experience = noExperience(game.agents);
  }

  /** Resolves with null if the run stopped before every region had its values. */
  async walk(start: number[][], pace: Partial<Pace> & { steps: number }): Promise<Pick<Walked, "coalitions" | "nearby" | "steps"> | null> {
    const { game, run } = this;
    const threads = this.#threads;
    const regions = this.#deal(start, Math.max(1, Math.min(threads, Math.floor(start.length / (run.tuning.alwaysThreads ? 2 : REGION_COALITIONS)))));
    const ends = regions.map((): Walked[] => []);
    const walks = {
      spec: game.spec,
      sign: run.sign,
      rules: run.rules,
      cache: this.cache.memory,
      concurrency: callsPerThread(game.spec, threads),
      maxCalls: this.limits.maxCalls - this.calls,
      pace: { milliseconds: WALK_MS, acceptance: 0, ...pace, steps: Math.ceil(pace.steps / regions.length) },
      experience: this.experience,
      orders: Array.from({ length: threads }, (_, i) => ({ ...regions[i % regions.length], seed: this.#chance.below(2 ** 31) })),
    };
    await runChunks(walkTask, walks, {
      threads,
      chunks: threads,
      offload: this.#offload,
      stopped: () => run.stopped(),
      onMessage: ([order, walked]) => {
        ends[order % regions.length].push(walked);
        this.calls += walked.calls;
      },
    });
    if (ends.some(({ length }) => length === 0)) return null;
    const kept = ends.map((walked) => walked.sort(byMerit)[0]);
    const steps = kept.reduce((sum, walked) => sum + walked.steps, 0);
    this.steps += steps;
    this.experience.temperature = kept[0].temperature;
    return { coalitions: kept.flatMap(({ coalitions }) => coalitions), nearby: ends.flat().flatMap(({ nearby }) => nearby), steps };
  }

  /** The regions also share the room that the limits on the number of coalitions leave. */
  #deal(coalitions: number[][], regions: number): Omit<WalkOrder, "seed">[] {
    const { minCoalitions, maxCoalitions } = this.run.rules;
    const left = [...coalitions];
    return Array.from({ length: regions }, (_, region) => {
      const share = (amount: number): number => Math.floor((amount + region) / regions);
      const start = Array.from({ length: share(coalitions.length) }, () => left.splice(this.#chance.below(left.length), 1)[0]);
      return {
        start,
        minCoalitions: start.length - share(coalitions.length - minCoalitions),
        maxCoalitions: start.length + share(maxCoalitions - coalitions.length),
      };
    });
  }
}

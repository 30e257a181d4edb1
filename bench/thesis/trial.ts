// One run of one algorithm on one seeded game.
import { runInNewContext } from "node:vm";
import { aipaJs, dangJennings, genetic, greedy, sandholm } from "../../src/baselines/index.js";
import type { Distribution } from "../../src/game/random.js";
import { type Algorithm, type Game, InputError, solve, type SolveOptions, type Status, subspaces } from "../../src/index.js";
import { milp } from "../../src/milp/index.js";
import { isSurveyed } from "../../src/solver/aipa/survey.js";
import { aipa } from "../../src/solver/algorithms.js";
import { dpInJs } from "../js/dp.js";
import { sum } from "./statistics.js";

export const ALGORITHMS = ["auto", "aipa", "dp", "milp", "aipa-js", "dp-js", "sandholm", "dang-jennings", "greedy", "genetic"] as const;

export interface Trial {
  algorithm: (typeof ALGORITHMS)[number];
  distribution: Distribution;
  agents: number;
  seed: number;
  threads: number;
  timeLimit: number;
}

/** The standing at one change. Only `aipa` has the last two: coalitions looked at, and the part of the space still open. */
export interface Moment {
  seconds: number;
  value: number;
  bound: number | null;
  nodes?: number;
  left?: number;
}

export interface Outcome {
  /** "refused" is a game past the algorithm's limits, and `message` says which. */
  status: Status | "refused";
  value: number | null;
  bound: number | null;
  /** Without the time to generate the table. */
  seconds: number;
  message?: string;
  trace: Moment[];
}

export type Run = Trial & Outcome;

function valuesOf(game: Game): Float64Array {
  if (game.kind === "table" && game.shards.length === 1) return game.shards[0];
  throw new InputError("The pure-JS algorithms need the table as one array, which holds at most 27 agents.");
}

/** The textbook DP has no limit of its own, so the engine ends it. */
function runDpInJs(values: Float64Array, timeLimit: number): Outcome {
  const work = (): Outcome => {
    const started = performance.now();
    const value = dpInJs(values);
    return { status: "optimal", value, bound: value, seconds: (performance.now() - started) / 1000, trace: [] };
  };
  try {
    return runInNewContext("work()", { work }, { timeout: Math.min(Math.ceil(1000 * timeLimit), 2 ** 31 - 1) });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
    return { status: "time-limit", value: null, bound: null, seconds: timeLimit, trace: [] };
  }
}

/** Sub-spaces are searched by falling bound, so the open ones have bounds between the best value and the proven bound. */
async function addSpaceLeft(game: Game, trace: Moment[]): Promise<void> {
  const all = await subspaces(game);
  const floor = Math.max(...all.map(({ average }) => average!));
  const open = all.filter(({ sizes, bound }) => !isSurveyed(sizes) && bound! >= floor);
  const size = (some: typeof all): number => sum(some.map(({ structures }) => Number(structures)));
  for (const moment of trace) {
    moment.left = size(open.filter(({ bound }) => bound! > moment.value && bound! <= (moment.bound ?? Infinity))) / size(all);
  }
}

async function runSolver(game: Game, trial: Trial, algorithm: SolveOptions["algorithm"], traced: boolean): Promise<Outcome> {
  const { threads, timeLimit } = trial;
  const trace: Moment[] = [];
  let counts: Record<string, number> | undefined;
  const countedAipa: Algorithm = {
    ...aipa,
    search(game, run) {
      counts = run.counts;
      return aipa.search(game, run);
    },
  };
  const tracing: SolveOptions = {
    tuning: { everyChange: true },
    onProgress({ seconds, value, bound }) {
      const last = trace.at(-1);
      if (value !== null && (value !== last?.value || bound !== last.bound)) trace.push({ seconds, value, bound, nodes: counts && (counts.nodes ?? 0) });
    },
  };
  const options = { algorithm: algorithm === "aipa" ? countedAipa : algorithm, threads, timeLimit, ...(traced && tracing) };
  const { status, value, bound, stats } = await solve(game, options);
  if (counts && trace.length > 0) await addSpaceLeft(game, trace);
  // HiGHS is not charged for starting its worker.
  const seconds = (status === "optimal" && stats.highsSeconds) || stats.solveSeconds + (game.kind === "table" ? 0 : stats.loadSeconds);
  return { status, value, bound, seconds, trace };
}

export async function runTrial(game: Game, trial: Trial, traced: boolean): Promise<Run> {
  const { algorithm, seed, timeLimit } = trial;
  try {
    if (algorithm === "dp-js") return { ...trial, ...runDpInJs(valuesOf(game), timeLimit) };
    const solvers = { auto: "auto", aipa: "aipa", dp: "dp", milp, "aipa-js": aipaJs, sandholm, "dang-jennings": dangJennings, greedy, genetic: genetic({ seed }) } as const;
    return { ...trial, ...(await runSolver(game, trial, solvers[algorithm], traced)) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { ...trial, status: "refused", value: null, bound: null, seconds: 0, message: error.message, trace: [] };
  }
}

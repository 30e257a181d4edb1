// What `solve` and `payoffs` share: from flags to a game and the options of a solve, under one clock and one bar.
import { type Command, Option } from "commander";
import { InputError } from "../errors.js";
import type { Game } from "../game/game.js";
import type { SolveOptions } from "../solver/run/options.js";
import type { Progress, Result } from "../solver/run/result.js";
import { EXIT, withFlags } from "./exit.js";
import { byteSize, decimal, findAgents, threadsOption, wholeNumber } from "./flags.js";
import { addGameFlags, checkGameFlags, type GameFlags, type Loaded, loadGame } from "./game.js";
import { interruptSignal } from "./interrupt.js";
import { formatGap, formatValue } from "./numbers.js";
import { ProgressBar } from "./progress.js";
import { tell } from "./terminal.js";
import { redisUrl } from "./worker.js";

const ALGORITHMS = ["auto", "aipa", "dp", "milp", "aipa-js", "sandholm", "dang-jennings", "greedy", "genetic"] as const;
/** Node runs a longer timer at once. */
const MAX_TIMER_MS = 2 ** 31 - 1;

type PlainOptions = "threads" | "timeLimit" | "gap" | "maxMemory" | "top" | "minSize" | "maxSize" | "minCoalitions" | "maxCoalitions";

export interface SolvingFlags extends GameFlags, Pick<SolveOptions, PlainOptions> {
  algorithm?: (typeof ALGORITHMS)[number];
  together?: string[];
  apart?: string[];
  samples?: number;
  redis?: string | true;
  fresh?: boolean;
  json?: boolean;
  quiet?: boolean;
}

/** Leaves the group of flags for the search open, for the command to add to. */
export function addSolvingFlags(command: Command): Command {
  const repeated = (group: string, earlier: string[] = []): string[] => [...earlier, group];
  addGameFlags(command);
  return command
    .optionsGroup("Constraints:")
    .option("--min-size <n>", "the fewest members of a coalition", wholeNumber(1))
    .option("--max-size <n>", "the most members of a coalition", wholeNumber(1))
    .option("--min-coalitions <n>", "the fewest coalitions", wholeNumber(1))
    .option("--max-coalitions <n>", "the most coalitions", wholeNumber(1))
    .option("--together <a,b,...>", "keep these agents in one coalition, by name or by number from 1 (repeatable)", repeated)
    .option("--apart <a,b,...>", "keep each of these agents from the others (repeatable)", repeated)
    .optionsGroup("The search:")
    .addOption(new Option("--algorithm <name>", "auto by default").choices(ALGORITHMS))
    .addOption(threadsOption())
    .option("--time-limit <seconds>", "stop with the best so far; includes reading", decimal("a number of seconds, such as 30 or 0.5"))
    .option("--max-memory <size>", "such as 2GB (default: what the machine has)", byteSize);
}

async function chooseAlgorithm({ algorithm = "auto", seed, redis, fresh }: SolvingFlags): Promise<SolveOptions["algorithm"]> {
  if (fresh && redis === undefined) throw new InputError("--fresh goes with --redis only. Nothing else stores results.");
  if (redis !== undefined) {
    if (algorithm !== "auto") throw new InputError(`--redis runs the auto algorithm, not ${algorithm}. Leave out one of the two flags.`);
    const options = { redis: redisUrl(redis), fresh };
    return (await import("../cluster/index.js")).cluster(options);
  }
  if (algorithm === "auto") return (await import("../milp/index.js")).autoWithHighs;
  if (algorithm === "aipa" || algorithm === "dp") return algorithm;
  if (algorithm === "milp") return (await import("../milp/index.js")).milp;
  const { aipaJs, sandholm, dangJennings, greedy, genetic } = await import("../baselines/index.js");
  return algorithm === "genetic" ? genetic({ seed }) : { "aipa-js": aipaJs, sandholm, "dang-jennings": dangJennings, greedy }[algorithm];
}

/**
 * Resolves with null at the time limit or at Ctrl-C, even while the input has nothing to give. A module may block this
 * thread as it loads, when no handler could run, so Ctrl-C is then left to end the process.
 */
async function loadInTime(files: string[], flags: SolvingFlags, bar: ProgressBar): Promise<Loaded | null> {
  const controller = new AbortController();
  const { signal } = controller;
  const stopped = new Promise<null>((resolve) => signal.addEventListener("abort", () => resolve(null)));
  const stop = (): void => controller.abort();
  const interruption = flags.module === undefined ? interruptSignal() : undefined;
  interruption?.addEventListener("abort", stop);
  const limitMs = (flags.timeLimit ?? Infinity) * 1000;
  const timer = limitMs <= MAX_TIMER_MS ? setTimeout(stop, limitMs) : undefined;
  // The bar would overwrite what is being typed.
  const typed = files[0] === "-" && process.stdin.isTTY;
  const onProgress = (fraction: number | null): void => (typed ? undefined : bar.update("reading", fraction));
  if (typed) bar.notice("Type the game, and end it with Ctrl-D.");
  onProgress(null);
  try {
    return await Promise.race([stopped, loadGame(files, flags, { maxMemory: flags.maxMemory, signal, onProgress })]);
  } finally {
    clearTimeout(timer);
    interruption?.removeEventListener("abort", stop);
  }
}

/** Whether nothing speaks against joining any two agents of a graph. */
function favoursJoining({ game, minimize }: Loaded, { modularity, maxSize, minCoalitions, apart }: SolvingFlags): boolean {
  if (game.kind !== "graph" || minimize || modularity || (maxSize ?? Infinity) < game.agents || (minCoalitions ?? 1) > 1 || apart) return false;
  return game.spec.weights.every((row, agent) => row.every((weight, other) => weight >= 0 || other === agent));
}

function tellOfInput(loaded: Loaded, flags: SolvingFlags, bar: ProgressBar): void {
  if (loaded.account) bar.notice(loaded.account);
  for (const warning of loaded.warnings) tell(`warning: ${withFlags(warning)}`);
  if (!favoursJoining(loaded, flags)) return;
  bar.notice(
    "All weights are positive and nothing limits the size, so it is best to join all agents that are connected. " +
      "For smaller coalitions, use --max-size, --modularity, or --threshold for probabilities.",
  );
}

function showProgress(bar: ProgressBar, { phase, fraction, value, gap, notice }: Progress): void {
  if (notice) bar.notice(withFlags(notice));
  const best = value === null ? "" : `best ${formatValue(value, 8)}`;
  bar.update(phase, fraction, gap === null ? best : `${best}  gap ${formatGap(gap)}`);
}

function solveOptions(flags: SolvingFlags, { game, minimize }: Loaded, readSeconds: number): SolveOptions {
  const { threads, gap, maxMemory, top, minSize, maxSize, minCoalitions, maxCoalitions } = flags;
  const groups = (flag: "together" | "apart"): number[][] | undefined => flags[flag]?.map((text) => findAgents(text, game.names, `--${flag}`));
  const timeLimit = flags.timeLimit && Math.max(0, flags.timeLimit - readSeconds);
  return { minimize, threads, timeLimit, gap, maxMemory, top, minSize, maxSize, minCoalitions, maxCoalitions, together: groups("together"), apart: groups("apart") };
}

export interface Solved<Answer> {
  /** Holds the result of the solve, or nothing else if the run was stopped before the game was read. */
  answer: Answer | { result: Result };
  names: readonly string[];
  minimize: boolean;
}

/** Loads the game, has `work` solve it, and sets the exit status. */
export async function runSolving<Answer extends { result: Result }>(
  files: string[],
  flags: SolvingFlags,
  work: (game: Game, options: SolveOptions) => Promise<Answer>,
): Promise<Solved<Answer>> {
  checkGameFlags(files, flags);
  if (flags.seed !== undefined && !flags.random && flags.algorithm !== "genetic" && flags.samples === undefined) {
    throw new InputError("--seed goes with --random, --algorithm genetic or the --samples of payoffs only. Nothing else is random.");
  }
  const algorithm = await chooseAlgorithm(flags);
  const bar = new ProgressBar(flags);
  try {
    const started = performance.now();
    const loaded = await loadInTime(files, flags, bar);
    const readSeconds = (performance.now() - started) / 1000;
    const signal = interruptSignal();
    if (loaded) tellOfInput(loaded, flags, bar);
    const onProgress = (progress: Progress): void => showProgress(bar, progress);
    const answer = loaded
      ? await work(loaded.game, { ...solveOptions(flags, loaded, readSeconds), algorithm, signal, onProgress })
      : { result: emptyResult(signal.aborted ? "aborted" : "time-limit") };
    answer.result.stats.loadSeconds += readSeconds;
    if (answer.result.value === null) process.exitCode = EXIT.noResult;
    return { answer, names: loaded?.game.names ?? [], minimize: loaded?.minimize ?? false };
  } finally {
    bar.close();
  }
}

function emptyResult(status: Result["status"]): Result {
  return { status, value: null, bound: null, gap: null, coalitions: [], alternatives: [], stats: { loadSeconds: 0, solveSeconds: 0 } };
}

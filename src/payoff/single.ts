// One kind of payoff, with no solve. Each function rejects where `payoffs` would give a note, and if the signal aborts.
import { InputError, quote, requireKnownOptions } from "../errors.js";
import { agentFinder } from "../game/agents.js";
import type { Game } from "../game/game.js";
import { refuseWinners } from "../game/listed.js";
import { auto } from "../solver/algorithms.js";
import { checkOptions } from "../solver/run/options.js";
import { Run } from "../solver/run/run.js";
import { Nucleoli } from "./nucleolus/index.js";
import { explain, isLack, type Outcome, scopeOf } from "./outcome.js";
import { checkSampling, sample } from "./sampling.js";
import { BANZHAF, divide, normalize, SHAPLEY } from "./semivalues.js";
import type { Banzhaf, DivisionOptions, Nucleolus, NucleolusOptions, SampleOptions, ShapleyEstimate, ShapleyOptions } from "./types.js";

const SHARED_OPTIONS = ["minimize", "threads", "maxMemory", "signal", "onProgress"];

export function requireDivisible(game: Game): void {
  refuseWinners(game, "divided into payoffs");
}

export function checkSwitches(switches: Record<string, unknown>): void {
  for (const [name, given] of Object.entries(switches)) {
    if (given !== undefined && typeof given !== "boolean") throw new InputError(`${name} must be true or false, but is ${quote(given)}.`);
  }
}

/** Checks the options, of which `own` are the caller's to check, and has `work` use a run without constraints. */
async function withRun<Answer>(game: Game, options: DivisionOptions, own: string[], work: (run: Run) => Promise<Answer>): Promise<Answer> {
  requireDivisible(game);
  requireKnownOptions(options, [...own, ...SHARED_OPTIONS], ["tuning"]);
  const { minimize, threads, maxMemory, signal, onProgress, tuning } = options;
  const settings = { minimize, threads, maxMemory, signal, tuning };
  checkOptions({ ...settings, onProgress: onProgress as () => void }, auto);
  signal?.throwIfAborted();
  const run = new Run(game, { ...settings, onProgress: onProgress && (({ fraction }) => onProgress(fraction ?? 0)) });
  try {
    return await work(run);
  } finally {
    run.close();
  }
}

function answerOf<Answer>(outcome: Outcome<Answer>, subject: string, run: Run): Answer {
  if (outcome === null) throw run.options.signal!.reason;
  if (isLack(outcome)) throw new InputError(explain(subject, outcome));
  return outcome;
}

function findMembers(coalition: ShapleyOptions["coalition"], names: readonly string[]): number[] {
  if (coalition === undefined) return [...names.keys()];
  if (!Array.isArray(coalition) || coalition.length === 0) {
    throw new InputError(`coalition must be a list of one or more agents, but is ${Array.isArray(coalition) ? "empty" : quote(coalition)}.`);
  }
  const find = agentFinder(names);
  return [...new Set(coalition.map((agent) => find(agent, "coalition")))].sort((a, b) => a - b);
}

/** The members' shares by agent, with 0 for the others. */
function byAgent(shares: readonly number[], members: readonly number[], { names }: Game): number[] {
  const all = names.map(() => 0);
  members.forEach((agent, i) => (all[agent] = shares[i]));
  return all;
}

export function shapley(game: Game, options: ShapleyOptions & Partial<SampleOptions>): Promise<number[] | ShapleyEstimate> {
  return withRun(game, options, ["coalition", "samples", "seed"], async (run) => {
    const { coalition, samples, seed, signal } = options;
    checkSampling(options);
    const members = findMembers(coalition, game.names);
    const subject = `Shapley value ${scopeOf(members, game.names)}`;
    if (samples === undefined) return byAgent(answerOf(await divide(game, members, SHAPLEY, run), subject, run), members, game);
    const { estimate, error } = answerOf(await sample(game, members, { samples, seed }, run), subject, run);
    signal?.throwIfAborted();
    return { estimate: byAgent(estimate, members, game), error: byAgent(error, members, game) };
  });
}

export function banzhaf(game: Game, options: ShapleyOptions): Promise<Banzhaf> {
  return withRun(game, options, ["coalition"], async (run) => {
    const members = findMembers(options.coalition, game.names);
    const raw = answerOf(await divide(game, members, BANZHAF, run), `Banzhaf value ${scopeOf(members, game.names)}`, run);
    return normalize(byAgent(raw, members, game));
  });
}

export function nucleolus(game: Game, options: NucleolusOptions): Promise<Nucleolus> {
  return withRun(game, options, ["prenucleolus"], async (run) => {
    checkSwitches({ prenucleolus: options.prenucleolus });
    const kind = options.prenucleolus ? "prenucleolus" : "nucleolus";
    const nucleoli = new Nucleoli(game, run);
    const found = answerOf(await nucleoli.find(kind), `${kind} for the grand coalition`, run);
    const leastCore = await nucleoli.leastCore();
    return { ...found, leastCore: isLack(leastCore) ? null : answerOf(leastCore, "least core", run) };
  });
}

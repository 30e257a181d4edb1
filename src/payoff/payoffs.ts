// The third step of coalition formation: who gets what.
import { MASK_BITS } from "../../assembly/layout.js";
import { InputError } from "../errors.js";
import type { Game } from "../game/game.js";
import { forbidsCoalitions } from "../game/rules.js";
import { MAX_SOURCE_AGENTS } from "../game/source-interface.js";
import type { Result } from "../solver/run/result.js";
import type { Run } from "../solver/run/run.js";
import { solve } from "../solver/solve.js";
import { Nucleoli } from "./nucleolus/index.js";
import type { Claim } from "./nucleolus/problem.js";
import { isLack, type Outcome, scopeOf } from "./outcome.js";
import { checkSampling, type Estimate, exactly, sample } from "./sampling.js";
import { BANZHAF, divide, normalize, tooManyValues } from "./semivalues.js";
import { checkSwitches, requireDivisible } from "./single.js";
import { findStability } from "./stability.js";
import { Steps } from "./steps.js";
import { storeGame, storeSolved } from "./store.js";
import { splitList } from "./subgame.js";
import type { Nucleolus, PayoffOptions, Payoffs, SampleOptions } from "./types.js";

/** Of a time limit: the most for sampling, and then the most for a solve that is likely to take all that it gets. */
const SAMPLING_PART = 1 / 2;
const WIDE_SOLVE_PART = 3 / 4;
/** The most members of a coalition whose subsets are all evaluated, where the solve of a function made no such pass. */
const MAX_WIDE_MEMBERS = 20;
const NOT_EVALUATED = "A function is not evaluated on coalitions that the constraints forbid.";

const isWideFunction = ({ kind, agents }: Game): boolean => kind === "function" && agents > MAX_SOURCE_AGENTS;

export async function payoffs(game: Game, options: PayoffOptions): Promise<Payoffs> {
  const { nucleolus, prenucleolus, banzhaf, samples, seed, ...solving } = options;
  requireDivisible(game);
  checkSwitches({ nucleolus, prenucleolus, banzhaf });
  checkSampling(options);
  // A solve with no time checks the options before any value is computed. A bad limit is left for it to refuse.
  const { timeLimit } = solving;
  await solve(game, { ...solving, timeLimit: timeLimit === undefined || (typeof timeLimit === "number" && timeLimit > 0) ? 0 : timeLimit });

  const steps = new Steps(solving);
  // This run lasts as long as the stored values.
  return steps.run(game, async (run) => {
    const divider = new Divider(game, steps, run, samples === undefined ? undefined : { samples, seed });
    // An estimate comes first, since the solve of a dear function may never get far.
    const estimate = samples === undefined ? undefined : await divider.estimateGrand();
    const result = await divider.solve();
    const grand = estimate === undefined ? await divider.shapleyOf([...game.names.keys()], run) : estimate;
    const within = await divider.shapleyWithin(result, grand);
    return {
      names: [...game.names],
      result,
      shapley: grand && grand.estimate,
      shapleyWithin: within.estimate,
      ...(samples && { shapleyError: grand && grand.error, shapleyWithinError: within.error }),
      ...(banzhaf && { banzhaf: await divider.banzhaf() }),
      stability: await divider.stability(result),
      ...(await divider.nucleoli((["nucleolus", "prenucleolus"] as const).filter((kind) => options[kind]), result)),
      notes: [...steps.notes],
    };
  });
}

/** The steps of `payoffs`. Each leaves a note for what it cannot give. */
class Divider {
  /** The game with its values stored, as far as that has been done. */
  #stored: Game;
  /** Whether the constraints keep a function from being evaluated on some coalitions. */
  readonly #partial: boolean;

  constructor(
    readonly game: Game,
    readonly steps: Steps,
    readonly run: Run,
    readonly sampling: SampleOptions | undefined,
  ) {
    this.#stored = game;
    this.#partial = game.kind === "function" && forbidsCoalitions(run.rules, game.agents);
  }

  async solve(): Promise<Result> {
    const { game, steps } = this;
    const started = steps.seconds;
    const stored = (this.#stored = (await storeGame(game, this.run)) ?? game);
    const loadSeconds = steps.seconds - started;
    const result = await solve(stored, steps.optionsFor(isWideFunction(stored) || game.agents > MASK_BITS ? WIDE_SOLVE_PART : 1));
    result.stats.loadSeconds += loadSeconds;
    this.run.enter("scanning");
    return (steps.result = result);
  }

  estimateGrand(): Promise<Estimate | null> {
    return this.steps.run(this.game, (run) => this.shapleyOf([...this.game.names.keys()], run), { part: SAMPLING_PART });
  }

  /**
   * With samples, the grand coalition is sampled, and so is any other whose subsets outnumber the values that this takes.
   * `subgame` is the game among the members alone, where that is at hand.
   */
  async shapleyOf(members: number[], run: Run, subgame?: Game): Promise<Estimate | null> {
    const { game, steps, sampling } = this;
    const stored = subgame ?? this.#stored;
    const players = subgame ? [...members.keys()] : members;
    const { length } = members;
    const subject = `Shapley value ${scopeOf(members, game.names)}`;
    const tooLarge = isWideFunction(stored) && length > MAX_WIDE_MEMBERS;
    const sampled = sampling && (length === game.agents || tooLarge || 2 ** length > sampling.samples * length);
    if (tooLarge && !sampled) {
      steps.accept(tooManyValues(length, length > MAX_SOURCE_AGENTS ? MAX_SOURCE_AGENTS : MAX_WIDE_MEMBERS), subject);
      steps.notes.add("Sampling can estimate a Shapley value of any size (--samples, or the samples option).");
      return null;
    }
    const found = await this.#semivalue(sampled ? sample(stored, players, sampling, run) : exactly(stored, players, run), subject);
    if (found?.samples) {
      steps.notes.add(`The ${subject} is an estimate from ${found.samples} random orders${found.samples < sampling!.samples ? `, since ${steps.stopCause}` : ""}.`);
    }
    return found;
  }

  async shapleyWithin({ value, coalitions }: Result, grand: Estimate | null): Promise<Record<"estimate" | "error", (number | null)[]>> {
    const { names, agents } = this.game;
    const estimate = names.map<number | null>(() => (value === null ? null : 0));
    const error = [...estimate];
    const lists = this.#stored.kind === "listed" && coalitions.length > 1 ? splitList(this.#stored, coalitions.map(({ members }) => members)) : [];
    for (const [index, { members, value }] of coalitions.entries()) {
      const found = members.length === 1 ? { estimate: [value], error: [0] } : members.length === agents ? grand : await this.shapleyOf(members, this.run, lists[index]);
      members.forEach((agent, i) => ([estimate[agent], error[agent]] = found ? [found.estimate[i], found.error[i]] : [null, null]));
    }
    this.steps.shortenNotes("The Shapley value within");
    return { estimate, error };
  }

  async banzhaf(): Promise<Payoffs["banzhaf"]> {
    const raw = await this.#semivalue(divide(this.#stored, [...this.game.names.keys()], BANZHAF, this.run), "Banzhaf value");
    const found = raw && normalize(raw);
    if (found && !found.normalized) this.steps.notes.add("The Banzhaf values add up to 0, so they cannot be normalised.");
    return found;
  }

  async stability(result: Result): Promise<Payoffs["stability"]> {
    const { steps } = this;
    const stored = (this.#stored = await storeSolved(this.#stored, result, this.run));
    const found = await steps.run(stored, (run) => findStability(stored, result, run));
    if (typeof found !== "string") return steps.accept(found, "stability");
    steps.notes.add(found);
    return null;
  }

  /** Constraints play no part for the grand coalition. For the structure, only the coalitions that they permit can object. */
  async nucleoli(kinds: Nucleolus["kind"][], result: Result): Promise<Partial<Payoffs>> {
    if (kinds.length === 0) return {};
    const { game, steps } = this;
    const stored = this.#stored;
    const ruled = forbidsCoalitions(this.run.rules, game.agents);
    const parts = partsOf(result, game.agents, this.run.sign);
    const found: Partial<Payoffs> = { ...Object.fromEntries(kinds.flatMap((kind) => [[kind, null], [`${kind}Within`, null]])), leastCore: null };
    const find = async (nucleoli: Nucleoli, kind: Nucleolus["kind"], scope: string, structure?: Claim[]): Promise<number[] | null> => {
      const answer = steps.accept(await nucleoli.find(kind, structure), `${kind} ${scope}`);
      if (answer && answer.kind !== kind) steps.notes.add(`No division ${scope} leaves each agent as well off as alone, so its nucleolus is given as the prenucleolus.`);
      return answer && answer.payoffs;
    };
    const forStructure = async (nucleoli: Nucleoli): Promise<void> => {
      if (result.value === null) return;
      for (const kind of kinds) found[`${kind}Within`] = parts.length === 1 && !ruled ? found[kind] : await find(nucleoli, kind, "for the structure", parts);
    };
    const forGrand = async (nucleoli: Nucleoli): Promise<void> => {
      for (const kind of kinds) found[kind] = await find(nucleoli, kind, "for the grand coalition");
      found.leastCore = steps.accept(await nucleoli.leastCore(), "least core of the grand coalition");
      if (!ruled) await forStructure(nucleoli);
    };

    if (this.#partial) steps.notes.add(`The ${kinds[0]} and the least core of the grand coalition need every coalition's value, and the constraints keep the function from some.`);
    else await steps.run(stored, (run) => forGrand(new Nucleoli(stored, run)), { constrained: false });
    if (ruled) await steps.run(stored, (run) => forStructure(new Nucleoli(stored, run)));
    return found;
  }

  /** A function that is not stored is asked for subsets that the constraints forbid, and need not have values for them. */
  async #semivalue<Answer>(work: Promise<Outcome<Answer>>, subject: string): Promise<Answer | null> {
    const called = this.#stored.kind === "function";
    const outcome = await work.catch((error: unknown) => {
      if (!(this.#partial && called && error instanceof InputError)) throw error;
      return { needs: `values that the function does not give. ${error.message.replace(/\.$/, "")}` };
    });
    const answer = this.steps.accept(outcome, subject);
    if (this.#partial && !called && isLack(outcome)) this.steps.notes.add(NOT_EVALUATED);
    return answer;
  }
}

/** The structure in scores. An unassigned agent is a part of its own, which divides 0. */
function partsOf({ coalitions }: Result, agents: number, sign: number): Claim[] {
  const assigned = new Set(coalitions.flatMap(({ members }) => members));
  const parts = coalitions.map(({ members, value }) => ({ members, score: sign * value }));
  for (let agent = 0; agent < agents; agent++) if (!assigned.has(agent)) parts.push({ members: [agent], score: 0 });
  return parts;
}

// The state of one solve that all algorithms share: the best structures, the proven bound, the limits and the clock.
import { listNames, membersOf } from "../../game/agents.js";
import type { Game, Watch } from "../../game/game.js";
import { makeRules, type Rules } from "../../game/rules.js";
import type { Sign } from "../../game/values.js";
import { roundDown } from "../../numeric/grain.js";
import { cores, MAX_THREADS } from "../../wasm/platform.js";
import { requireKeepsProof, requireKeepsRules } from "./checks.js";
import { CANCELLING, type Part, type Ranked, Ranking } from "./ranking.js";
import { type Coalition, type Phase, relativeGap, type Result, type Standing, type Status, type Structure } from "./result.js";
import type { Settings, Tuning } from "./settings.js";

const REPORT_MS = 50;
/** Alternatives with more members than this in all share their equal coalitions, since copies would take seconds to make. */
const MAX_COPIED_MEMBERS = 1e6;
/** A search for what an answer that cancels may hide gets at least this long, counted in steps of at most the second. */
const MIN_GRACE_MS = 250;
const MAX_GRACE_STEP_MS = 5;

/** How the run of a sub-game is steered, beside the limits of the run that it serves. */
export interface Steering {
  /** Only a structure of the sub-game that scores more than this matters. It must never fall. */
  floor?: () => number;
  /** Once true, the sub-game is given up. */
  stopped?: () => boolean;
  /** Called when the sub-game's best structures or its bound change. */
  onChange?: (run: Run) => void;
}

/** Algorithms see every game as one to maximise: bounds and cutoffs here are scores, that is values times `sign`. */
export class Run implements Watch {
  readonly sign: Sign;
  readonly rules: Rules;
  readonly threads: number;
  readonly top: number;
  readonly tuning: Tuning;
  /** Counts of work, which end up in the result's stats. */
  readonly counts: Record<string, number>;
  /** A number that every structure's score is known to be a multiple of, or 0. It rounds the bound. */
  grain = 0;
  /** The lowest finite score of any coalition, or 0. It is asked for only to tell sums that overflow from no structure at all. */
  worstScore: () => number = () => 0;
  /** Why no structure exists, where the algorithm can tell. */
  obstacle = "No structure covers every agent with coalitions that are allowed.";
  /** Says which parts only stand for an agent that is unassigned. */
  isPlaceholder: (part: Part) => boolean = () => false;

  readonly #ranking: Ranking;
  readonly #started = performance.now();
  readonly #cleanups: (() => void)[] = [];
  readonly #parent: (Steering & { run: Run }) | undefined;
  #ceiling = Infinity;
  /** Set once the ranking is final, though the ceiling is a rounding error above the cutoff. */
  #settled = false;
  #grace: { leftMs: number; at: number } | undefined;
  #loadMs = 0;
  #phase: Phase = "loading";
  #fraction: number | null = null;
  #nextReport = 0;
  #interruption: "aborted" | "time-limit" | undefined;

  constructor(
    readonly game: Game,
    readonly options: Settings,
    parent?: Steering & { run: Run },
  ) {
    this.#parent = parent;
    this.counts = parent?.run.counts ?? {};
    this.sign = options.minimize ? -1 : 1;
    this.rules = makeRules(options, game.names);
    this.threads = Math.min(options.threads ?? cores, MAX_THREADS);
    this.top = options.top ?? 1;
    this.tuning = options.tuning ?? {};
    this.#ranking = new Ranking(this.top, this.sign);
    if (game.kind === "table") this.defer(game.hold());
  }

  /** The threads to use for work of about this many nanoseconds. */
  threadsFor(nanoseconds: number): number {
    return nanoseconds > 2e6 || this.tuning.alwaysThreads ? this.threads : 1;
  }

  /** The run as work of about this many nanoseconds sees it. */
  watchFor(nanoseconds: number): Watch {
    return { threads: this.threadsFor(nanoseconds), stopped: () => this.stopped(), advance: (fraction) => this.advance(fraction) };
  }

  count(name: string, amount = 1): void {
    this.counts[name] = (this.counts[name] ?? 0) + amount;
  }

  /**
   * Has `search` solve another game under this run's limits, threads and tuning, and adds its counts to this run's.
   * Constraints, `minimize` and `top` are those of `settings` alone. Resolves with the run of that game.
   */
  async solveSubgame<G extends Game>(game: G, settings: Settings, search: (game: G, run: Run) => Promise<unknown>, steering: Steering = {}): Promise<Run> {
    const { threads, maxMemory, tuning } = this.options;
    const run = new Run(game, { threads, maxMemory, tuning, ...settings }, { ...steering, run: this });
    try {
      if (!run.interrupted()) await search(game, run);
      return run;
    } finally {
      run.close();
    }
  }

  // ---- Structures and bounds

  /** Takes a structure. Returns whether it is among the best so far, and throws if it then breaks the rules or a bound. */
  offer(parts: readonly Part[]): boolean {
    if (this.#settled) return false;
    const first = this.#ranking.entries.length === 0;
    const entered = this.#ranking.add(parts.filter((part) => !this.isPlaceholder(part)), (entry, kept) => {
      requireKeepsRules(kept, this.game, this.rules);
      // A function may be noisy, and then gives a look-up another value than it gave the scan.
      if (this.game.kind !== "function") requireKeepsProof(entry, Math.max(this.#ceiling, this.cutoff), this.grain);
    });
    if (entered) this.#changed(first);
    return entered;
  }

  offerMasks(masks: Iterable<number>, table: { get(mask: number): number }): boolean {
    return this.offer(Array.from(masks, (mask) => ({ members: membersOf(mask), value: table.get(mask) })));
  }

  /** States, with proof, that every structure scores at most `ceiling` or has been offered. */
  tighten(ceiling: number): void {
    if (!(ceiling < this.#ceiling)) return;
    const first = this.#ceiling === Infinity;
    this.#ceiling = ceiling;
    this.#changed(first);
  }

  /** States, with proof, that no structure beats the cutoff. */
  exhaust(): void {
    this.tighten(-Infinity);
  }

  /** States that no structure exists, for this cause. */
  ruleOut(cause: string): void {
    this.obstacle = `No structure exists: ${cause}.`;
    this.exhaust();
  }

  /** States that these agents are in no coalition that is allowed, so that no structure exists. */
  strand(names: readonly string[]): void {
    this.ruleOut(`${listNames(names)} ${names.length === 1 ? "is" : "are"} in no coalition that is allowed`);
  }

  get best(): Ranked | undefined {
    return this.#ranking.entries[0];
  }

  /** The best structures so far, best first. */
  get ranked(): readonly Ranked[] {
    return this.#ranking.entries;
  }

  /** Only a structure that scores more than this can change the answer. It never falls. */
  get cutoff(): number {
    return Math.max(this.#ranking.cutoff(this.grain), this.#parent?.floor?.() ?? -Infinity);
  }

  /** Where the values of the last rank cancel, a bound at this score settles the run in the end. Elsewhere it is the cutoff. */
  get nearCutoff(): number {
    const { last } = this.#ranking;
    return Math.max(this.cutoff, last && last.magnitude > CANCELLING * Math.abs(last.score) ? this.#ranking.tolerated() : -Infinity);
  }

  get ceiling(): number {
    return roundDown(this.#ceiling, this.grain);
  }

  get proven(): boolean {
    return this.#settled || this.ceiling <= this.cutoff;
  }

  /**
   * Bounds are rounded in proportion to magnitudes, so where structures tie and their values have both signs, a bound may
   * never reach the cutoff. It is enough that it is within each rank's own tolerance. But if values cancel, that tolerance
   * could hide a better structure of small values, so the search first goes on for as long again as it has taken.
   */
  #settle(): boolean {
    const { ceiling } = this;
    if (!this.#ranking.isNear(ceiling)) return false;
    const now = performance.now();
    const { leftMs, at } = this.#grace ?? { leftMs: Math.max(MIN_GRACE_MS, now - this.#started), at: now };
    this.#grace = { leftMs: leftMs - Math.min(now - at, MAX_GRACE_STEP_MS), at: now };
    return (this.#settled = this.#grace.leftMs <= 0 || this.#ranking.isNear(ceiling, CANCELLING));
  }

  get #gapReached(): boolean {
    const { last } = this.#ranking;
    return last !== undefined && relativeGap(last.score, this.ceiling) <= (this.options.gap ?? 0);
  }

  // ---- Limits and progress

  get seconds(): number {
    return (performance.now() - this.#started) / 1000;
  }

  /** Whether there is no more to do: a proof, the allowed gap, the time limit or an abort. Also reports progress. */
  stopped(): boolean {
    if (this.proven || this.#settle() || this.#gapReached) return true;
    this.#report(false);
    return this.interrupted();
  }

  /** Whether a limit has ended the run. It makes no report of its own. */
  interrupted(): boolean {
    if (this.#parent?.run.stopped() || this.#parent?.stopped?.()) this.#interruption ??= "aborted";
    if (this.options.signal?.aborted) this.#interruption ??= "aborted";
    if (this.seconds >= (this.options.timeLimit ?? Infinity)) this.#interruption ??= "time-limit";
    return this.#interruption !== undefined;
  }

  enter(phase: Phase): void {
    this.#phase = phase;
    this.#fraction = null;
  }

  advance(fraction: number): void {
    this.#fraction = fraction;
    this.#report(false);
  }

  notify(notice: string): void {
    this.#report(true, notice);
  }

  /** Counts the time of this work as loading. */
  async load<T>(work: () => Promise<T>): Promise<T> {
    const start = performance.now();
    this.enter("loading");
    try {
      return await work();
    } finally {
      this.#loadMs += performance.now() - start;
    }
  }

  /** Counts time as loading after the fact, for work that computes values as it goes. */
  countLoad(milliseconds: number): void {
    this.#loadMs += milliseconds;
  }

  /** Has `cleanup` run when the solve ends, however it ends. */
  defer(cleanup: () => void): void {
    this.#cleanups.push(cleanup);
  }

  close(): void {
    for (const cleanup of this.#cleanups.splice(0).reverse()) cleanup();
  }

  #changed(first: boolean): void {
    this.#parent?.onChange?.(this);
    this.#report(first || this.tuning.everyChange === true);
  }

  #report(force: boolean, notice?: string): void {
    const { onProgress } = this.options;
    if (!onProgress || (!force && performance.now() < this.#nextReport)) return;
    this.#nextReport = performance.now() + REPORT_MS;
    onProgress({ ...this.#standing(), phase: this.#phase, fraction: this.#fraction, seconds: this.seconds, ...(notice && { notice }) });
  }

  // ---- The result

  #toValue(score: number): number {
    return this.sign * score + 0; // Adding 0 turns -0 into 0.
  }

  /** `latest` holds, by first member, coalitions to use again. */
  #coalitions({ parts }: Ranked, latest: Coalition[] = []): Coalition[] {
    return parts.map(({ members, value }) => {
      const known = latest[members[0]];
      if (known?.value === value && known.members.length === members.length && known.members.every((agent, i) => agent === members[i])) return known;
      return (latest[members[0]] = { members, names: members.map((agent) => this.game.names[agent]), value });
    });
  }

  #alternatives(): Structure[] {
    const others = this.ranked.slice(1);
    const shared = others.length * this.game.agents > MAX_COPIED_MEMBERS ? Array<Coalition>(this.game.agents) : undefined;
    return others.map((entry) => ({ value: this.#toValue(entry.score), coalitions: this.#coalitions(entry, shared) }));
  }

  #standing(): Standing {
    const { best } = this;
    const limit = best && this.proven ? best.score : Math.max(this.ceiling, best?.score ?? -Infinity);
    const value = best ? this.#toValue(best.score) : null;
    const bound = Number.isFinite(limit) ? this.#toValue(limit) : null;
    const gap = value === null || bound === null ? null : relativeGap(value, bound);
    return { value, bound, gap, coalitions: best ? this.#coalitions(best) : [] };
  }

  #status(): Status {
    if (this.proven) return this.best ? "optimal" : "infeasible";
    return this.#gapReached ? "gap-reached" : (this.#interruption ?? "feasible");
  }

  result(): Result {
    // An algorithm that has ended by itself has nothing more to look for.
    this.#settled ||= this.#interruption === undefined && !this.#gapReached && this.#ranking.isNear(this.ceiling);
    const status = this.#status();
    const loadSeconds = this.#loadMs / 1000;
    return {
      status,
      ...this.#standing(),
      alternatives: this.#alternatives(),
      stats: { loadSeconds, solveSeconds: this.seconds - loadSeconds, ...this.counts },
      ...(status === "infeasible" && { message: this.obstacle }),
    };
  }
}

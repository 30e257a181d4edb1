// The nucleolus by constraint generation: solve the LPs on a pool, scan the game for objections, and repeat.
import type { Game } from "../../game/game.js";
import { type GraphGame, graphValue } from "../../game/graph.js";
import { MAX_SOURCE_AGENTS } from "../../game/source-interface.js";
import type { Sign } from "../../game/values.js";
import { Sum } from "../../numeric/sum.js";
import { magnitudeOf } from "../../solver/bounds/prices.js";
import type { Run } from "../../solver/run/run.js";
import { isLack, type Lack, MAX_LP_VALUE, type Outcome } from "../outcome.js";
import { withoutNoise } from "../rounding.js";
import { divideGraph } from "../semivalues.js";
import { canScan } from "../store.js";
import type { Nucleolus } from "../types.js";
import { certify } from "./certificate.js";
import { type Solution, solveLevels } from "./levels.js";
import { Pool } from "./pool.js";
import { type Claim, excessOf, type Problem } from "./problem.js";
import { Span } from "./span.js";

type Division = Omit<Nucleolus, "leastCore">;

/** The simplex is dense in the agents. */
const MAX_LIST_AGENTS = 500;
/** An excess this many times the size of the payoffs leaves too few of their digits. */
const MAX_SPREAD = 1e7;
/** Floors may add up to more than a part's score by this part of their magnitude, which is rounding. */
const FLOOR_TOLERANCE = 1e-14;

const FORBIDDEN: Lack = { needs: "the value of that coalition, which is forbidden" };
const UNDETERMINED: Lack = { needs: "more coalitions that may form, since these do not determine it" };
const UNVERIFIED: Lack = { needs: "more precision than doubles have: the answer failed its certificate" };
const SWAMPED: Lack = { needs: "values that are closer in size. Forbid a coalition with an infinity, not with a huge penalty" };

/** What keeps a scan from reaching every coalition that the run permits, if anything does. */
function findObstacle(game: Game, run: Run): Lack | undefined {
  const { agents } = game;
  if (game.kind === "listed") return agents > MAX_LIST_AGENTS ? { needs: `a list of at most ${MAX_LIST_AGENTS} agents, and this has ${agents}` } : undefined;
  if (game.kind === "table" || canScan(game, run)) return undefined;
  return { needs: `a scan of all coalitions, which takes at most ${MAX_SOURCE_AGENTS} agents, and this game has ${agents}` };
}

function lacksGrandCoalition(game: Game, run: Run): boolean {
  if (game.kind !== "listed" || (game.unassigned && game.agents === 1)) return false;
  return !game.values.some((value, entry) => game.starts[entry + 1] - game.starts[entry] === game.agents && run.sign * value > -Infinity);
}

/** The nucleoli of one game, under the rules of one run. They share a pool, so each starts from what the others found. */
export class Nucleoli {
  #pool: Promise<Pool | null> | undefined;
  #leastCore: number | undefined;

  constructor(
    readonly game: Game,
    readonly run: Run,
  ) {}

  /** That of a structure, given as parts that split the agents, or else that of the grand coalition. */
  async find(kind: Nucleolus["kind"], structure?: readonly Claim[]): Promise<Outcome<Division>> {
    const known = this.game.kind === "graph" && !structure && fromShapley(this.game, kind, this.run.sign);
    if (known) return known;
    const posed = await this.#pose(structure);
    if (!posed || isLack(posed)) return posed;
    const { problem, pool } = posed;
    const floors = problem.floors.map((_, agent) => pool.scoreOf([agent]));
    if (!problem.parts.every((part) => coversFloors(part, floors))) kind = "prenucleolus";
    const solution = await this.#solve(kind === "nucleolus" ? { ...problem, floors } : problem, pool, Infinity);
    if (!solution || isLack(solution)) return solution;
    const { payoffs, levels: [first], magnitude } = solution;
    if (problem.parts.some(({ score }) => score !== 0) && magnitude > MAX_SPREAD * magnitudeOf(payoffs)) return SWAMPED;
    // The first level is the least core's, unless a floor holds it up.
    const free = first?.support.every(({ kind, variables }) => kind === "fixed" || variables.includes(problem.agents));
    if (free && problem.parts.length === 1) this.#leastCore = withoutNoise(first.excess, magnitude);
    return { kind, payoffs: payoffs.map((payoff) => withoutNoise(this.run.sign * payoff, magnitude)) };
  }

  /** The least that the greatest excess can be, over all divisions of the grand coalition's value. */
  async leastCore(): Promise<Outcome<number>> {
    if (this.#leastCore !== undefined) return this.#leastCore;
    if (this.game.agents === 1) return { needs: "at least two agents" };
    const posed = await this.#pose();
    if (!posed || isLack(posed)) return posed;
    if (this.game.kind === "graph") return this.#leastCoreOfGraph(this.game, posed.pool);
    const solution = await this.#solve(posed.problem, posed.pool, 1);
    return !solution || isLack(solution) ? solution : withoutNoise(solution.levels[0].excess, solution.magnitude);
  }

  /** The greatest excess under the prenucleolus, which takes one scan. */
  async #leastCoreOfGraph({ spec, names, agents }: GraphGame, pool: Pool): Promise<number | null> {
    const everyone = [...names.keys()];
    const payoffs = divideGraph(spec, everyone).map((payoff) => this.run.sign * payoff);
    const span = new Span(agents);
    span.add(everyone);
    const found = await pool.scan(payoffs, -Infinity, span.keys);
    return found && withoutNoise(Math.max(...found.claims.map((claim) => excessOf(claim, payoffs))), magnitudeOf(payoffs));
  }

  /** The problem without floors. */
  async #pose(structure?: readonly Claim[]): Promise<Outcome<{ problem: Problem; pool: Pool }>> {
    const { game, run } = this;
    const obstacle = findObstacle(game, run);
    if (obstacle) return obstacle;
    if (!structure && lacksGrandCoalition(game, run)) return { needs: "the value of that coalition, which is not listed" };
    const pool = run.stopped() ? null : await (this.#pool ??= Pool.open(game, run));
    // A run has a proof only if it found an agent whose every coalition is forbidden.
    if (!pool) return run.proven ? FORBIDDEN : null;
    const everyone = [...game.names.keys()];
    const parts = structure ?? [{ members: everyone, score: pool.scoreOf(everyone) }];
    if (parts[0].score === -Infinity) return FORBIDDEN;
    if (parts.some(({ score }) => Math.abs(score) > MAX_LP_VALUE)) return { needs: `values of at most ${MAX_LP_VALUE} in size` };
    return { problem: { agents: game.agents, parts, floors: everyone.map(() => -Infinity) }, pool };
  }

  /** The first `most` levels, proven. It ends, since the pool grows in every round but the last. */
  async #solve(problem: Problem, pool: Pool, most: number): Promise<Outcome<Solution>> {
    for (;;) {
      const solution = this.run.stopped() ? null : await solveLevels(problem, pool.rows, most, this.run);
      if (!solution) return null;
      const verdict = await certify(problem, solution, pool);
      if (verdict === null) return null;
      if (verdict === "unbounded") return UNDETERMINED;
      if (verdict === "proven" && (solution.complete || solution.levels.length === most)) return solution;
      if (verdict !== "improvable") return UNVERIFIED;
    }
  }
}

/** Whether the part can give each member what it gets alone, but for rounding. */
function coversFloors({ members, score }: Claim, floors: readonly number[]): boolean {
  const owed = members.map((agent) => floors[agent]);
  return owed.includes(-Infinity) || !(Sum.of(owed) - score > FLOOR_TOLERANCE * magnitudeOf(owed));
}

/**
 * Under a graph's Shapley value each coalition has the same excess as its complement. That meets Kohlberg's criterion,
 * so it is the prenucleolus. It is the nucleolus too, unless some agent does better alone.
 */
function fromShapley({ spec, names }: GraphGame, kind: Nucleolus["kind"], sign: Sign): Division | undefined {
  const members = [...names.keys()];
  const payoffs = divideGraph(spec, members);
  const floors = members.map((agent) => sign * graphValue(spec, [agent]));
  if (kind === "prenucleolus" || payoffs.every((payoff, agent) => coversFloors({ members: [agent], score: sign * payoff }, floors))) return { kind, payoffs };
  return coversFloors({ members, score: sign * Sum.of(payoffs) }, floors) ? undefined : { kind: "prenucleolus", payoffs };
}

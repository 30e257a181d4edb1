// How to tighten an LP whose bound the search cannot close: by a rounding cut, or by branching on the number of coalitions.
// Each way is tried on the columns at hand, which costs no scan, and the one that lowers the LP most is chosen.
import { MAX_CUTS } from "../../../assembly/layout.js";
import { magnitudeOf } from "../bounds/prices.js";
import type { Cut } from "../bounds/rounding-cuts.js";
import { congruenceCuts } from "./cuts/congruence.js";
import { cutsOverSet, cutsOverWeights, type Formed, surerCuts } from "./cuts/separation.js";
import { byReducedCost, type Candidate, suggestWeightings, type Weightings } from "./cuts/weights.js";
import type { ColumnGeneration, Relaxation } from "./prices/column-generation.js";
import type { Pass } from "./prices/pass.js";
import { membersOfWords } from "./scans/records.js";

/** A level or a count this close to a whole number is that number. */
const WHOLE = 1e-3;
/** How many times a cut's divisor may go into the weight of a coalition, if not just once. */
const FINER_DIVISIONS = [2, 3, 4];
/** Once a way closes this part of the gap, no finer division is tried. */
const DECISIVE_DROP = 0.9;
/** A fall of less than this part of the summed prices is only rounding. */
const LEAST_DROP = 1e-10;
/** Rough nanoseconds to solve one LP from the start, for each row squared. */
const LP_WORK = 8e3;

export interface Branching {
  kind: "cuts" | "branches";
  /** Between them they hold every structure, and the best LP comes first. A cut makes one child. */
  children: ColumnGeneration[];
  /** How far the LP falls. More columns can only make it less. */
  drop: number;
}

/** What each child is told. */
type Way = Partial<Relaxation>[];

function* waysToBranch({ relaxation: { rules } }: ColumnGeneration, solution: readonly Formed[]): Generator<Way> {
  const count = solution.reduce((sum, { level }) => sum + level, 0);
  const below = Math.floor(count);
  if (Math.abs(count - Math.round(count)) < WHOLE || below < Math.max(1, rules.minCoalitions) || below >= rules.maxCoalitions) return;
  yield [{ rules: { ...rules, maxCoalitions: below } }, { rules: { ...rules, minCoalitions: below + 1 } }];
}

/** The likeliest first. */
function* allWays(pricing: ColumnGeneration, candidates: readonly Candidate[], { sets, weights }: Weightings, wantsFiner: () => boolean): Generator<Way> {
  const { catalog, master } = pricing;
  const binding = master.cuts;
  const solution = master.solution.filter(({ level }) => level > WHOLE).map(({ low, high, level }) => ({ members: membersOfWords(low, high), level }));
  // A catalog that can be resumed scans on other machines, which are sent the agents' prices alone.
  if (catalog.resumed || binding.length === MAX_CUTS) return yield* waysToBranch(pricing, solution);
  const adding = (cuts: Cut[]): Way[] => cuts.map((cut) => [{ cuts: [...binding, cut] }]);
  const byWeight = (times: number): Way[] => adding(weights.flatMap((each) => cutsOverWeights(each, times, solution)));
  yield* waysToBranch(pricing, solution);
  yield* adding(surerCuts(binding));
  yield* byWeight(1);
  yield* adding(sets.flatMap((set) => cutsOverSet(set, catalog.agents, solution)));
  yield* adding(congruenceCuts(candidates.map(({ members }) => members), catalog.agents));
  for (const times of FINER_DIVISIONS) if (wantsFiner()) yield* byWeight(times);
}

/** Tries the ways one after another, so that a search can go on in between. */
export class BranchingTrials {
  best: Branching | undefined;
  /** In rough nanoseconds. */
  work = 0;
  exhausted = false;
  readonly weightings: Weightings;
  readonly #ways: Generator<Way, void>;

  constructor(
    readonly pricing: ColumnGeneration,
    readonly pass: Pass,
    inherited: Weightings,
  ) {
    const candidates = byReducedCost(pass, pricing.master.charges);
    this.weightings = suggestWeightings(pricing.master.prices, candidates, pricing.local, inherited);
    const wantsFiner = (): boolean => (this.best?.drop ?? 0) < DECISIVE_DROP * (pricing.master.objective - pricing.run.cutoff);
    this.#ways = allWays(pricing, candidates, this.weightings, wantsFiner);
  }

  async tryNext(): Promise<void> {
    const { pricing, pass } = this;
    const { value: way } = this.#ways.next();
    if (!way) return void (this.exhausted = true);
    const children: ColumnGeneration[] = [];
    for (const change of way) children.push(await pricing.tightened(change, pass));
    children.sort((a, b) => b.master.objective - a.master.objective);
    this.work += way.length * LP_WORK * pass.agents ** 2;
    const tried: Branching = { kind: way.length === 1 ? "cuts" : "branches", children, drop: pricing.master.objective - children[0].master.objective };
    const loser = tried.drop > (this.best?.drop ?? LEAST_DROP * magnitudeOf(pricing.master.prices)) ? this.best : tried;
    if (loser !== tried) this.best = tried;
    for (const { master } of loser?.children ?? []) master.release();
  }
}

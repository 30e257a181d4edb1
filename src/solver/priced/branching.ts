// How to tighten an LP whose bound the search cannot close: by a rounding cut, or by branching on the number of coalitions.
// Each way is tried on the columns at hand, which costs no scan, and the one that lowers the LP most is chosen.
import { MAX_CUTS } from "../../../assembly/layout.js";
import { cutsOverSet, cutsOverWeights, type Formed } from "./cuts/separation.js";
import { weightsFromPrices } from "./cuts/weights.js";
import type { ColumnGeneration, Relaxation } from "./prices/column-generation.js";
import type { Pass } from "./prices/pass.js";
import { membersOfWords } from "./scans/records.js";

/** A level or a count this close to a whole number is that number. */
const WHOLE = 1e-3;

export interface Branching {
  kind: "cuts" | "branches";
  /** Between them they hold every structure, and the best LP comes first. A cut makes one child. */
  children: ColumnGeneration[];
  /** How far the LP falls. More columns can only make it less. */
  drop: number;
}

type Way = Partial<Relaxation>[];

function waysToCut({ catalog, master, local }: ColumnGeneration, solution: readonly Formed[], sets: readonly number[][]): Way[] {
  // A catalog that can be resumed scans on other machines, which are sent the agents' prices alone.
  if (catalog.resumed || master.cuts.length === MAX_CUTS) return [];
  return [
    ...weightsFromPrices(master.prices, local).flatMap((weights) => cutsOverWeights(weights, solution)),
    ...sets.flatMap((set) => cutsOverSet(set, catalog.agents, solution)),
  ].map((cut) => [{ cuts: [...master.cuts, cut] }]);
}

function waysToBranch({ relaxation: { rules } }: ColumnGeneration, solution: readonly Formed[]): Way[] {
  const count = solution.reduce((sum, { level }) => sum + level, 0);
  const below = Math.floor(count);
  if (Math.abs(count - Math.round(count)) < WHOLE || below < Math.max(1, rules.minCoalitions) || below >= rules.maxCoalitions) return [];
  return [[{ rules: { ...rules, maxCoalitions: below } }, { rules: { ...rules, minCoalitions: below + 1 } }]];
}

function discard(branching: Branching | undefined): void {
  for (const { master } of branching?.children ?? []) master.release();
}

/** `sets` are sets of agents to try cuts over. Resolves with undefined if nothing lowers the LP. */
export async function chooseBranching(pricing: ColumnGeneration, pass: Pass, sets: readonly number[][]): Promise<Branching | undefined> {
  const { master, run } = pricing;
  const solution = master.solution.filter(({ level }) => level > WHOLE).map(({ low, high, level }) => ({ members: membersOfWords(low, high), level }));
  let best: Branching | undefined;
  for (const way of [...waysToCut(pricing, solution, sets), ...waysToBranch(pricing, solution)]) {
    if (run.stopped()) break;
    const children: ColumnGeneration[] = [];
    for (const change of way) children.push(await pricing.tightened(change, pass));
    children.sort((a, b) => b.master.objective - a.master.objective);
    const tried: Branching = { kind: way.length === 1 ? "cuts" : "branches", children, drop: master.objective - children[0].master.objective };
    const better = tried.drop > (best?.drop ?? 0);
    discard(better ? best : tried);
    if (better) best = tried;
  }
  return best;
}

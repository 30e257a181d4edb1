// AIPA, the anytime algorithm over integer partitions of chapter 4 of Rahwan's thesis.
import type { Game } from "../../game/game.js";
import type { Task } from "../../wasm/task.js";
import type { Run } from "../run/run.js";
import { chooseSubspaces, countStructures, partitions } from "./partitions.js";
import { cyclationTask, offerIfBetter, scoreOf, searchSubspaces } from "./search.js";
import { type Bounded, lowerBound, nearOptimalOrder, sumOver, upperBound, withinGap } from "./selection.js";
import { bestSurveyed, isSurveyed, type Survey, surveyGame, surveyTask } from "./survey.js";

/** @internal */
export const aipaTasks: Task<never, unknown, unknown>[] = [surveyTask, cyclationTask];

/** A guess at the search's work in nanoseconds, where it prunes poorly. It only decides whether threads are worth waking. */
const searchCost = (agents: number): number => 4 ** agents / 100;

/** `beyond` bounds the structures that are not searched. */
async function searchBounded(survey: Survey, bounded: Bounded[], beyond: number, run: Run): Promise<void> {
  const { gap = 0 } = run.options;
  const floor = bounded.reduce((most, { sizes }) => Math.max(most, lowerBound(survey, sizes)), -Infinity);
  const ranked = bounded.filter(({ upper }) => upper > run.cutoff && upper >= floor).sort((a, b) => b.upper - a.upper);
  const finished = new Set<Bounded>();
  let highest = 0;
  const highestLeft = (): number => {
    while (finished.has(ranked[highest])) highest++;
    return Math.max(beyond, ranked[highest]?.upper ?? -Infinity);
  };
  run.tighten(highestLeft());
  if (run.stopped()) return;

  const queue = gap > 0 ? nearOptimalOrder(ranked, gap) : ranked;
  const bar = (): number => Math.max(run.cutoff, withinGap(run.best?.score ?? -Infinity, gap));
  await searchSubspaces({
    table: survey.table,
    maxima: survey.tallies.map(({ most }) => most),
    queue: queue.map(({ sizes }) => sizes),
    threads: run.threadsFor(searchCost(survey.table.agents)),
    bar,
    onFinished(index) {
      finished.add(queue[index]);
      run.tighten(Math.max(highestLeft(), bar()));
    },
  }, run);
}

/** @internal */
export async function searchAipa(game: Game, run: Run): Promise<void> {
  const isChosen = chooseSubspaces(run.options.subspaces, game.agents, run.rules);
  const survey = await surveyGame(game, run);
  if (!survey) return;
  const bounded: Bounded[] = [];
  let beyond = -Infinity;
  for (const sizes of partitions(game.agents, run.rules)) {
    if (isSurveyed(sizes)) {
      const masks = bestSurveyed(survey, sizes);
      if (masks && isChosen(sizes)) offerIfBetter(masks, survey.table, run);
      else if (masks) beyond = Math.max(beyond, scoreOf(masks, survey.table, run.sign));
    } else if (isChosen(sizes)) bounded.push({ sizes, upper: upperBound(survey, sizes) });
    else beyond = Math.max(beyond, upperBound(survey, sizes));
  }
  await searchBounded(survey, bounded, beyond, run);
}

/** All the structures whose coalitions have certain sizes. */
export interface Subspace {
  /** Descending. */
  sizes: number[];
  /** How many structures it holds, counting those with a forbidden coalition. */
  structures: bigint;
  /** None of them is better. Null if every coalition of one of the sizes is forbidden. */
  bound: number | null;
  /** Their mean value, which the best of them reaches. Null if any coalition of one of the sizes is forbidden. */
  average: number | null;
}

/** @internal */
export async function listSubspaces(game: Game, run: Run): Promise<Subspace[]> {
  const survey = await surveyGame(game, run);
  run.options.signal?.throwIfAborted();
  const { tallies } = survey!;
  const toValue = (score: number): number | null => (score > -Infinity ? run.sign * score + 0 : null);
  return partitions(game.agents, run.rules)
    .map((sizes) => ({ sizes, upper: sumOver(sizes, (size) => tallies[size].most) }))
    .sort((a, b) => b.upper - a.upper || 0)
    .map(({ sizes, upper }) => ({
      sizes: [...sizes],
      structures: countStructures(sizes),
      bound: toValue(upper),
      average: toValue(sumOver(sizes, (size) => tallies[size].mean)),
    }));
}

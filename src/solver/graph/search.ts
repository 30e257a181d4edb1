// A graph game from the first bound to the proof. docs/internals/graphs.md tells why the answer is right.
import type { GraphGame } from "../../game/graph.js";
import { breathe } from "../../wasm/platform.js";
import type { SearchList } from "../list/search.js";
import type { Run } from "../run/run.js";
import { Annealer } from "./heuristics/annealer.js";
import { offerRunnersUp } from "./heuristics/runners-up.js";
import { Schedule } from "./heuristics/schedule.js";
import type { ItemGraph } from "./model/item-graph.js";
import { Parts } from "./model/parts.js";
import { applyCounts, applyRules, components, mergeDominant } from "./model/presolve.js";
import { shareBound } from "./model/shares.js";
import { Units } from "./model/units.js";
import { solvePart } from "./solve-part.js";

/** The heuristic runs first until two trials agree, or for this many nanoseconds times the square of the items, or this many in all. */
const FIRST_WORK = { perSquare: 400, most: 1e9 };

/** Gives the run a bound that costs one look at the weights. */
export function boundGraph(game: GraphGame, run: Run): { parts: Parts; graph: ItemGraph } {
  const parts = new Parts(game, new Units(game.spec, run.sign, run.rules.apart), run);
  const graph = applyCounts(applyRules(game.agents, parts.units, run.rules, run.top), run.rules);
  run.enter("searching");
  parts.goal(0).tighten(shareBound(graph));
  return { parts, graph };
}

async function findFirstStructures(annealer: Annealer, parts: Parts, run: Run): Promise<void> {
  const work = Math.min(FIRST_WORK.most, FIRST_WORK.perSquare * annealer.graph.items ** 2);
  while (annealer.confirmations < 2 && annealer.work < work && !run.stopped()) {
    await annealer.improve();
  }
  if (run.top > 1) await offerRunnersUp(annealer.graph, parts.goal(0), run.top);
}

/** The independent parts of the graph, the small ones first. */
function separate(graph: ItemGraph, parts: Parts, run: Run): ItemGraph[] {
  // The parts share the run's tolerance, which is sure to stay as wide only once the score is positive.
  const isSeparable = graph.limits.splittable && run.rules.minCoalitions <= 1 && parts.goal(0).isExact && run.best!.score > 0;
  const groups = isSeparable ? components(graph).sort((a, b) => a.length - b.length) : [];
  if (groups.length < 2) return [graph];
  const graphs = groups.map((items) => graph.subgraph(items, (members) => parts.units.weigh(members).ceiling));
  parts.split(graphs.map((part) => ({ agents: part.members.flat(), bound: shareBound(part) })));
  return graphs;
}

export async function searchGraph(game: GraphGame, run: Run, searchList: SearchList): Promise<void> {
  const { parts, graph: ruled } = boundGraph(game, run);
  const alone = run.stopped() ? undefined : ruled.alone();
  if (alone) parts.offer(alone);
  await breathe();
  if (run.stopped()) return;
  const { splittable, count, maxSize } = ruled.limits;
  const graph = splittable && !count && maxSize >= game.agents ? await mergeDominant(ruled, () => run.stopped()) : ruled;

  const annealer = run.tuning.noHeuristics ? undefined : new Annealer(graph, run, (coalitions) => parts.offer(coalitions));
  try {
    if (annealer) await findFirstStructures(annealer, parts, run);
    if (run.stopped()) return;
    const context = { run, schedule: new Schedule(annealer, run), searchList };
    for (const [index, part] of separate(graph, parts, run).entries()) if (!run.stopped()) await solvePart(part, parts.goal(index), context);
  } finally {
    annealer?.release();
  }
}

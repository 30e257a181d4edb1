// Branch and price on a graph game, from the first structure to the proof. docs/graphs.md tells why it is right.
import type { GraphGame } from "../../game/graph.js";
import type { Run } from "../run.js";
import { Annealer } from "./heuristics/annealer.js";
import { offerRunnersUp } from "./heuristics/runners-up.js";
import type { ItemGraph } from "./item-graph.js";
import { solvePart } from "./part.js";
import { Parts } from "./parts.js";
import { applyRules, components, mergeDominant } from "./presolve.js";
import { Schedule } from "./schedule.js";
import { shareBound } from "./shares.js";
import { Units } from "./units.js";

/** A bound that costs one look at the weights. */
export function boundGraph(game: GraphGame, run: Run): void {
  const units = new Units(game.spec, run.sign);
  run.tighten(units.above(shareBound(applyRules(game.agents, units, run.rules, run.top))));
}

export async function searchGraph(game: GraphGame, run: Run): Promise<void> {
  run.enter("searching");
  const units = new Units(game.spec, run.sign);
  const parts = new Parts(game, units, run);
  let graph = applyRules(game.agents, units, run.rules, run.top);
  parts.goal(0).tighten(shareBound(graph));
  if (run.stopped()) return;
  const { splittable, count, maxSize } = graph.limits;
  const separable = splittable && run.rules.minCoalitions <= 1;
  if (separable && !count && maxSize >= game.agents) graph = await mergeDominant(graph, () => run.stopped());

  const annealer = run.tuning.noHeuristics ? undefined : new Annealer(graph, run, (coalitions) => parts.offer(coalitions));
  try {
    while (annealer && annealer.confirmations < 2 && annealer.work < 300 * graph.items ** 2 && !run.stopped()) {
      await annealer.improve();
    }
    if (run.top > 1) await offerRunnersUp(graph, parts.goal(0), run.top);
    let graphs: ItemGraph[] = [graph];
    const groups = separable && parts.goal(0).isExact ? components(graph).sort((a, b) => a.length - b.length) : [];
    if (groups.length > 1) {
      graphs = groups.map((items) => graph.subgraph(items, (agents) => units.weigh(agents)));
      parts.split(graphs.map((part) => ({ agents: part.members.flat(), bound: shareBound(part) })));
    }
    const schedule = new Schedule(annealer, run);
    for (const [index, part] of graphs.entries()) if (!run.stopped()) await solvePart(part, parts.goal(index), schedule, run);
  } finally {
    annealer?.release();
  }
}

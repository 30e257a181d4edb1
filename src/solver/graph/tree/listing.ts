// Under proven prices, a structure above the cutoff has only coalitions whose slack is within the gap. Where those are
// few enough to list, the solver for lists finishes the node, with no more pricing and to the last digit of any weight.
import { MAX_PRICES } from "../../../../assembly/graph/layout.js";
import { ListBuilder, type ListedGame } from "../../../game/listed.js";
import { addUp, Sum } from "../../../numeric/sum.js";
import { breathe, machineMemory } from "../../../wasm/platform.js";
import type { SearchList } from "../../list/search.js";
import type { Run } from "../../run/run.js";
import type { ItemGraph } from "../model/item-graph.js";
import type { Goal } from "../model/parts.js";
import type { Prices } from "../pricing/master.js";
import type { ScaledGraph } from "../pricing/scaled-graph.js";

/** The widest slack that the kernels have room for. */
export const MAX_SLACK = 2 * MAX_PRICES;

/** The most members in all of a list, within the memory limit. */
export function longestList({ options }: Run): number {
  return Math.min(6e6, (options.maxMemory ?? machineMemory()) / 64);
}

async function listOf(graph: ItemGraph, coalitions: Iterable<Uint16Array>): Promise<ListedGame> {
  const builder = new ListBuilder();
  for (const items of coalitions) {
    const sum = new Sum();
    for (let k = 1; k < items.length; k++) for (let l = 0; l < k; l++) sum.add(graph.weight(items[k], items[l]));
    builder.add(items, sum.ceiling);
    if (builder.count % 4096 === 0) await breathe();
  }
  return builder.build(graph.members.map((_, item) => String(item)));
}

export interface Listed {
  coalitions: Iterable<Uint16Array>;
  prices: Prices;
  /** No structure weighs more than this if it has a coalition that is not listed. */
  floor: number;
}

/** Searches the structures of the listed coalitions, for at most about `maxWork` nanoseconds. */
export async function searchListed(
  { graph, scale }: ScaledGraph,
  { coalitions, prices, floor }: Listed,
  goal: Goal,
  maxWork: number,
  { run, searchList }: { run: Run; searchList: SearchList },
): Promise<void> {
  const { items, inside, limits: { count } } = graph;
  const rules = { minSize: 1, maxSize: items, minCoalitions: count?.least ?? 0, maxCoalitions: Math.min(items, count?.most ?? items), together: [], apart: [] };
  await searchList(await listOf(graph, coalitions), {
    get cutoff() {
      return -addUp(inside, -goal.cutoff);
    },
    tighten: (bound) => goal.tighten(Math.max(floor, addUp(inside, bound))),
    stopped: () => goal.stopped(),
    offer: (parts) => goal.offer(graph.agentsOf(parts.map(({ members }) => members))),
  }, {
    sign: 1,
    rules,
    // Scores that are rounded up may rank structures in another order than the game does, so none may dominate another.
    top: goal.isExact ? run.top : run.top + 1,
    prices: prices.items.map((price) => price / scale),
    maxWork,
    maxMemory: run.options.maxMemory,
    tuning: { noHeuristics: run.tuning.noHeuristics },
    count: (name, amount) => run.count(name, amount),
  });
}

// A row for the master LP that sees which sizes fit together.
import { SizeKnapsack } from "../../bounds/size-knapsack.js";
import type { SizeRow } from "../prices/master.js";
import type { Pass } from "../prices/pass.js";

/**
 * The integer-partition bound as a row for the LP, where it makes up most of the way from the LP's value down to `floor`.
 * Without it the LP forms a fraction of one more coalition of the best size, and so never prices the agents left over.
 */
export function sizeCut({ agents, least, knapsack, ledger }: Pass, floor: number): SizeRow | undefined {
  if (!(knapsack.whole > (ledger.total - floor) / 2 && Number.isFinite(knapsack.whole))) return undefined;
  // The least slacks of a structure's sizes sum to at least the knapsack's, and its sizes sum to the number of agents.
  const slacks = least.map((slack) => Math.max(0, Math.min(slack, knapsack.whole)));
  const steepest = Math.max(...slacks.slice(1).map((slack, i) => slack / (i + 1)));
  const weights = slacks.map((slack, size) => Math.max(0, size - slack / steepest));
  const most = Math.max(0, agents - knapsack.whole / steepest);
  // Each weight in turn is raised as far as no partition passes the limit, or the LP would trade one size for another.
  for (let size = 1; size <= agents; size++) {
    const { entries } = new SizeKnapsack(weights.map((weight, other) => (least[other] === Infinity ? Infinity : -weight)), { minCoalitions: 0, maxCoalitions: agents });
    let raised = agents;
    for (let count = 1; count * size <= agents; count++) raised = Math.min(raised, (most + entries[agents - count * size]) / count);
    weights[size] = Math.max(weights[size], raised);
  }
  return { weights, most };
}

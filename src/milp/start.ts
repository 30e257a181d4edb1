// What is known before HiGHS starts, so that a run that is stopped early still has a structure and a bound.
import { describeCoalition } from "../game/agents.js";
import type { ListedGame } from "../game/listed.js";
import type { Run } from "../solver/run/run.js";
import { repeatUntilStopped } from "./columns.js";

/** Offers the columns if they are a structure that keeps the rules. HiGHS's own answer is only nearly integer. */
export function offerColumns(columns: ListedGame, chosen: readonly number[], run: Run): void {
  const parts = chosen.map((column) => ({ members: [...columns.membersAt(column)], value: columns.values[column] }));
  const members = parts.flatMap((part) => part.members);
  const disjoint = new Set(members).size === members.length;
  const covering = columns.unassigned || members.length === columns.agents;
  if (disjoint && covering && parts.length >= run.rules.minCoalitions && parts.length <= run.rules.maxCoalitions) run.offer(parts);
}

/** Offers the plainest structures. No agent adds more than the best score per member of its coalitions, which is a bound. */
export async function start(columns: ListedGame, run: Run): Promise<void> {
  const { agents, values, names } = columns;
  const prices = new Float64Array(agents).fill(columns.unassigned ? 0 : -Infinity);
  const singletons: number[] = [];
  let whole = true;
  const finished = await repeatUntilStopped(run, values.length, (column) => {
    const members = columns.membersAt(column);
    const perMember = (run.sign * values[column]) / members.length;
    for (const agent of members) prices[agent] = Math.max(prices[agent], perMember);
    whole &&= Number.isInteger(values[column]);
    if (members.length === 1) singletons.push(column);
    if (members.length === agents) offerColumns(columns, [column], run);
  });
  if (!finished) return;
  if (whole) run.grain = 1;
  offerColumns(columns, singletons, run);
  offerColumns(columns, [], run);

  const uncovered = [...prices.keys()].filter((agent) => prices[agent] === -Infinity);
  if (uncovered.length > 0) {
    const more = uncovered.length > 10 ? ` or ${uncovered.length - 10} more` : "";
    run.obstacle = `No coalition that is allowed contains any of ${describeCoalition(uncovered.slice(0, 10), names)}${more}.`;
    return run.exhaust();
  }
  const rounding = (agents + 1) * Number.EPSILON;
  run.tighten(prices.reduce((sum, price) => sum + price + rounding * Math.abs(price) + Number.MIN_VALUE, 0));
}

// Constraints on structures, checked and in one form for every algorithm.
import { InputError, quote, requireInteger } from "../errors.js";
import { type Agent, agentFinder } from "./agents.js";

export interface Constraints {
  /** The fewest members a coalition may have. */
  minSize?: number;
  /** The most members a coalition may have. */
  maxSize?: number;
  /** The fewest coalitions. Agents that stay unassigned count as none. */
  minCoalitions?: number;
  /** The most coalitions. */
  maxCoalitions?: number;
  /** Groups of agents. All of a group must be in one coalition. */
  together?: readonly (readonly Agent[])[];
  /** Groups of agents. No two of a group may be in one coalition. */
  apart?: readonly (readonly Agent[])[];
}

/** @internal Plain data, so that it can travel to a task. `maxSize` and `maxCoalitions` are at most n. */
export interface Rules {
  minSize: number;
  maxSize: number;
  /** 0 where there is no such limit, since a structure may leave every agent unassigned. */
  minCoalitions: number;
  maxCoalitions: number;
  together: number[][];
  apart: number[][];
}

/** @internal */
export function makeRules(constraints: Constraints, names: readonly string[]): Rules {
  const agents = names.length;
  const { minSize = 1, maxSize = Math.max(agents, minSize), minCoalitions, maxCoalitions = agents } = constraints;
  requireInteger("minSize", minSize, 1);
  requireInteger("maxSize", maxSize, 1);
  if (minSize > maxSize) throw new InputError(`The smallest size (${minSize}) is above the largest (${maxSize}).`);
  const fewest = minCoalitions === undefined ? 0 : requireInteger("minCoalitions", minCoalitions, 1);
  requireInteger("maxCoalitions", maxCoalitions, 1);
  if (fewest > (constraints.maxCoalitions ?? Infinity)) throw new InputError(`The fewest coalitions (${fewest}) is above the most (${maxCoalitions}).`);
  const find = agentFinder(names);
  const groups = (option: "together" | "apart"): number[][] => {
    const given = constraints[option] ?? [];
    if (!Array.isArray(given) || !given.every(Array.isArray)) {
      throw new InputError(`${option} must be a list of groups of agents, such as [["Ann", "Bob"]], but is ${quote(given)}.`);
    }
    return given.map((group: Agent[]) => {
      const members = [...new Set(group.map((agent) => find(agent, option)))];
      if (members.length < 2) throw new InputError(`${option}: a group needs at least two different agents.`);
      return members;
    });
  };
  return {
    minSize: Math.min(minSize, agents + 1),
    maxSize: Math.min(maxSize, agents),
    minCoalitions: Math.min(fewest, agents + 1),
    maxCoalitions: Math.min(maxCoalitions, agents),
    together: groups("together"),
    apart: groups("apart"),
  };
}

/** For each agent, the groups that name it. */
const memberships = new WeakMap<number[][], Map<number, number[][]>>();

function membershipsIn(groups: number[][]): Map<number, number[][]> {
  let byAgent = memberships.get(groups);
  if (byAgent) return byAgent;
  memberships.set(groups, (byAgent = new Map<number, number[][]>()));
  for (const group of groups) {
    for (const agent of group) (byAgent.get(agent) ?? byAgent.set(agent, []).get(agent)!).push(group);
  }
  return byAgent;
}

/** Whether `keeps` holds for each group that has members here, given how many. The other groups cost no time. */
function keepsGroups(groups: number[][], members: Iterable<number>, keeps: (inside: number, size: number) => boolean): boolean {
  if (groups.length === 0) return true;
  const byAgent = membershipsIn(groups);
  let counts: Map<number[], number> | undefined;
  for (const agent of members) {
    for (const group of byAgent.get(agent) ?? []) (counts ??= new Map()).set(group, (counts.get(group) ?? 0) + 1);
  }
  for (const [group, inside] of counts ?? []) if (!keeps(inside, group.length)) return false;
  return true;
}

/** @internal Whether the rules let this coalition form. */
export function permits(rules: Rules, members: readonly number[] | Uint16Array): boolean {
  if (members.length < rules.minSize || members.length > rules.maxSize) return false;
  return keepsGroups(rules.together, members, (inside, size) => inside === size) && keepsGroups(rules.apart, members, (inside) => inside < 2);
}

/** @internal Whether the rules limit the number of coalitions. */
export function countsCoalitions({ minCoalitions, maxCoalitions }: Pick<Rules, "minCoalitions" | "maxCoalitions">, agents: number): boolean {
  return minCoalitions > 0 || maxCoalitions < agents;
}

/** @internal Whether the rules forbid any coalition. */
export function forbidsCoalitions(rules: Rules, agents: number): boolean {
  return rules.minSize > 1 || rules.maxSize < agents || rules.together.length + rules.apart.length > 0;
}

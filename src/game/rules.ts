// Constraints on structures, checked and in one form for every algorithm.
import { InputError, quote, requireInteger } from "../errors.js";
import { type Agent, agentFinder } from "./agents.js";

export interface Constraints {
  /** The fewest members a coalition may have. */
  minSize?: number;
  /** The most members a coalition may have. */
  maxSize?: number;
  minCoalitions?: number;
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
    minCoalitions: minCoalitions === undefined ? 0 : Math.min(requireInteger("minCoalitions", minCoalitions, 1), agents + 1),
    maxCoalitions: Math.min(requireInteger("maxCoalitions", maxCoalitions, 1), agents),
    together: groups("together"),
    apart: groups("apart"),
  };
}

/** @internal Whether the rules let this coalition form. */
export function permits(rules: Rules, members: readonly number[] | Uint16Array): boolean {
  if (members.length < rules.minSize || members.length > rules.maxSize) return false;
  const inside = (group: number[]): number => group.reduce((count, agent) => count + Number(members.includes(agent)), 0);
  return rules.together.every((group) => inside(group) % group.length === 0) && rules.apart.every((group) => inside(group) < 2);
}

/** @internal Whether the rules forbid any coalition. */
export function forbidsCoalitions(rules: Rules, agents: number): boolean {
  return rules.minSize > 1 || rules.maxSize < agents || rules.together.length + rules.apart.length > 0;
}

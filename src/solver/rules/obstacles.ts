// The plain causes for which no structure can keep the rules, whatever the values. Finding none proves nothing.
import { listNames } from "../../game/agents.js";
import type { Game } from "../../game/game.js";
import type { Rules } from "../../game/rules.js";
import { DisjointSets } from "../../numeric/disjoint-sets.js";
import { gcd } from "../../numeric/gcd.js";
import { findUncolourable } from "./colouring.js";

/** The agents that `together` ties to each other, directly or through others. An agent that it does not name is a unit alone. */
function unitsOf(agents: number, together: readonly number[][]): { units: number[][]; unitOf: Int32Array } {
  const sets = new DisjointSets(agents);
  for (const group of together) for (const agent of group) sets.merge(agent, group[0]);
  return { units: sets.sets(), unitOf: sets.labels() };
}

/** The pairs that `apart` separates although they are in one unit. */
function contradictions(apart: readonly number[][], unitOf: Int32Array): [number, number][] {
  return apart.flatMap((group) => {
    const firstIn = new Map<number, number>();
    return group.flatMap((agent): [number, number][] => {
      const first = firstIn.get(unitOf[agent]);
      if (first === undefined) firstIn.set(unitOf[agent], agent);
      return first === undefined ? [] : [[first, agent]];
    });
  });
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

function describeSizes({ minSize, maxSize }: Rules, agents: number): string {
  if (minSize === maxSize) return `exactly ${minSize}`;
  if (maxSize === agents) return `at least ${minSize}`;
  return minSize === 1 ? `at most ${maxSize}` : `${minSize} to ${maxSize}`;
}

/** Where `units` are all that can be placed, and need not be. */
function tooFewAgents(units: readonly number[][], { minSize, minCoalitions }: Rules, game: Game): string | undefined {
  const agents = units.reduce((sum, { length }) => sum + length, 0);
  if (minCoalitions > game.agents) return `more coalitions are asked for than the game has agents (${game.agents})`;
  if (minCoalitions > 0 && minSize > game.agents) return `the smallest size is more than the game has agents (${game.agents})`;
  if (minCoalitions * minSize > agents) {
    return `it takes ${counted(minCoalitions * minSize, "agent")} to form ${counted(minCoalitions, "coalition")} of at least ${minSize}, and only ${agents} can be placed`;
  }
  if (minCoalitions > units.length) return `the agents that must be together leave at most ${counted(units.length, "coalition")}, but at least ${minCoalitions} are asked for`;
}

/** Where every agent has to be placed. */
function sizesDoNotAddUp(units: readonly number[][], rules: Rules, agents: number): string | undefined {
  const { minSize, maxSize, minCoalitions, maxCoalitions } = rules;
  if (minSize > agents) return `the smallest size is more than the game has agents (${agents})`;
  const sizes = describeSizes(rules, agents);
  const [fewest, most] = [Math.ceil(agents / maxSize), Math.floor(agents / minSize)];
  if (fewest > most) return `${agents} agents cannot be split into coalitions of ${sizes}, since ${most} would hold at most ${most * maxSize} and ${fewest} would need ${fewest * minSize}`;
  if (fewest > maxCoalitions) return `${counted(maxCoalitions, "coalition")} of ${sizes} can hold only ${maxCoalitions * maxSize} of the ${agents} agents`;
  const step = units.reduce((divisor, { length }) => gcd(divisor, length), 0);
  const [least, largest] = [Math.ceil(minSize / step) * step, Math.floor(maxSize / step) * step];
  if (Math.max(minCoalitions, Math.ceil(agents / largest)) > Math.min(maxCoalitions, Math.floor(agents / least))) {
    return `the agents that must be together make every size a multiple of ${step}, and ${agents} agents cannot be split into the permitted number of such coalitions of ${sizes}`;
  }
}

/** Where every agent has to be placed: those who cannot share a coalition need one each. */
function tooFewCoalitions(units: readonly number[][], unitOf: Int32Array, rules: Rules, { agents, names }: Game): string | undefined {
  const most = Math.min(rules.maxCoalitions, Math.floor(agents / rules.minSize));
  const room = `there can be at most ${counted(most, "coalition")}`;
  const crowd = rules.apart.find(({ length }) => length > most);
  if (crowd) return `${listNames(crowd.map((agent) => names[agent]))} must all be apart, but ${room}`;
  const tangled = findUncolourable(units.length, rules.apart.map((group) => group.map((agent) => unitOf[agent])), most);
  if (tangled) return `the rules that keep ${listNames(tangled.flatMap((unit) => units[unit]).sort((a, b) => a - b).map((agent) => names[agent]))} apart cannot all hold, since ${room}`;
  const sizes = units.map(({ length }) => length).sort((a, b) => b - a);
  const last = sizes.findLastIndex((size, i) => i >= most * Math.floor(rules.maxSize / size));
  if (last < 0) return undefined;
  return `${last + 1} groups of ${sizes[last]} or more must each be together, but a coalition of at most ${rules.maxSize} holds only ${Math.floor(rules.maxSize / sizes[last])} of them, and ${room}`;
}

/** Says why no structure of the game keeps the rules, where there is a plain cause. It takes little time. */
export function findObstacle(game: Game, rules: Rules): string | undefined {
  const { units, unitOf } = unitsOf(game.agents, rules.together);
  const named = (agents: readonly number[]): string => listNames(agents.toSorted((a, b) => a - b).map((agent) => game.names[agent]));
  const torn = contradictions(rules.apart, unitOf);
  if (game.kind === "listed" && game.unassigned) {
    // A unit that can be in no coalition stays unassigned.
    const stuck = new Set(torn.map(([agent]) => unitOf[agent]));
    return tooFewAgents(units.filter(({ length }, unit) => length <= rules.maxSize && !stuck.has(unit)), rules, game);
  }
  if (torn.length > 0) return `${named(torn[0])} must be both together and apart`;
  const large = units.find(({ length }) => length > rules.maxSize);
  if (large) return `${named(large)} must be together, but they are ${large.length} and the largest size is ${rules.maxSize}`;
  return tooFewAgents(units, rules, game) ?? sizesDoNotAddUp(units, rules, game.agents) ?? tooFewCoalitions(units, unitOf, rules, game);
}

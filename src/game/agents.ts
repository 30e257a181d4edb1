// Agents, their names, and coalitions as masks.
import { InputError, quote, requireInteger } from "../errors.js";

/** No game has more agents than this. */
export const MAX_AGENTS = 65535;

/** Agents as callers give them: how many (they are then named a1, a2, ...), or their names. */
export type Agents = number | readonly string[];

/** An index from 0, or a name. */
export type Agent = number | string;

export function nameAgents(agents: Agents, most = MAX_AGENTS): readonly string[] {
  if (!Array.isArray(agents)) {
    return Array.from({ length: requireInteger("The number of agents", agents, 1, most) }, (_, i) => `a${i + 1}`);
  }
  requireInteger("The number of agents", agents.length, 1, most);
  const seen = new Set<string>();
  for (const [i, name] of agents.entries()) {
    if (typeof name !== "string" || name === "") throw new InputError(`agents[${i}] must be a name, but is ${quote(name)}.`);
    if (seen.has(name)) throw new InputError(`Two agents are named ${quote(name)}. Names must differ.`);
    seen.add(name);
  }
  return [...seen];
}

/** Returns a function that turns an index or a name into an index. `place` starts its error message. */
export function agentFinder(names: readonly string[]): (agent: Agent, place: string) => number {
  let byName: Map<string, number> | undefined;
  return (agent, place) => {
    if (typeof agent !== "string") return requireInteger(`${place}: an agent's index`, agent, 0, names.length - 1);
    const index = (byName ??= new Map(names.map((name, i) => [name, i]))).get(agent);
    if (index === undefined) throw new InputError(`${place}: no agent is named ${quote(agent)}.`);
    return index;
  };
}

/** Agent i is bit i of a mask. Masks are plain numbers, exact up to 53 agents. */
export function membersOf(mask: number): number[] {
  const members: number[] = [];
  for (let first = 0, rest = mask; rest > 0; first += 32, rest = Math.floor(rest / 2 ** 32)) {
    for (let word = rest | 0; word !== 0; word &= word - 1) members.push(first + 31 - Math.clz32(word & -word));
  }
  return members;
}

/** The number of agents in 32 bits of a mask. */
export function countBits(word: number): number {
  word -= (word >>> 1) & 0x55555555;
  word = (word & 0x33333333) + ((word >>> 2) & 0x33333333);
  return Math.imul((word + (word >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

export function maskOf(members: Iterable<number>): number {
  let mask = 0;
  for (const agent of members) mask += 2 ** agent;
  return mask;
}

/** A coalition as messages show it: {Ann, Bob}. */
export function describeCoalition(members: ArrayLike<number>, names: readonly string[]): string {
  const shown = Array.from(members, (agent) => JSON.stringify(names[agent]).slice(1, -1));
  return `{${shown.join(", ")}}`;
}

const MAX_LISTED_NAMES = 10;

/** Agents as messages list them: "Ann", "Bob", and at most eight more by name. */
export function listNames(names: readonly string[]): string {
  const more = names.length - MAX_LISTED_NAMES;
  return names.slice(0, MAX_LISTED_NAMES).map(quote).join(", ") + (more > 0 ? ` and ${more} more` : "");
}

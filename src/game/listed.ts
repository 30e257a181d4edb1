import { InputError, quote, requireKnownOptions } from "../errors.js";
import { type Agent, agentFinder, type Agents, nameAgents } from "./agents.js";
import { badValue } from "./values.js";

export const MAX_LISTED = 2 ** 25;
/** @internal */
export const MAX_LISTED_MEMBERS = 2 ** 30;

export interface ListedCoalition {
  members: readonly Agent[];
  value: number;
}

export interface ListedOptions {
  /** The number of agents, or their names. By default, those that the coalitions mention. */
  agents?: Agents;
  /** Lets agents stay out of every coalition, at a value of 0, like unsold goods in an auction. */
  unassigned?: boolean;
}

/** @internal Entries that exclude each other, such as the bids of one bidder: of those with one winner, at most one forms. */
export interface Winners {
  names: readonly string[];
  /** For each entry, an index into `names`, or -1 if it excludes no other. */
  ofEntry: Int32Array;
}

/** A game in which only the listed coalitions exist. Of a coalition that is listed twice, the best value counts. */
export class ListedGame {
  readonly kind = "listed";
  readonly agents: number;
  readonly names: readonly string[];
  readonly unassigned: boolean;
  /** @internal Entry i has the ascending members from `starts[i]` up to `starts[i + 1]`. */
  readonly starts: Uint32Array;
  /** @internal */
  readonly members: Uint16Array;
  /** @internal */
  readonly values: Float64Array;
  /** @internal Only `solve` honours them. Whatever else takes the values of a list calls `refuseWinners`. */
  declare winners?: Winners;

  /** @internal */
  constructor(names: readonly string[], unassigned: boolean, starts: Uint32Array, members: Uint16Array, values: Float64Array) {
    this.agents = names.length;
    this.names = names;
    this.unassigned = unassigned;
    this.starts = starts;
    this.members = members;
    this.values = values;
  }

  /** @internal */
  membersAt(entry: number): Uint16Array {
    return this.members.subarray(this.starts[entry], this.starts[entry + 1]);
  }
}

/** @internal `action` completes "... cannot be". */
export function refuseWinners(game: { kind: string; winners?: Winners }, action: string): void {
  if (game.winners) throw new InputError(`A game that was read with onePer cannot be ${action}, since its coalitions exclude each other.`);
}

/** @internal Collects coalitions one at a time, before the number of agents need be known. */
export class ListBuilder {
  count = 0;
  #starts = new Uint32Array(64);
  #members = new Uint16Array(256);
  #values = new Float64Array(64);

  /** The members are distinct indices, in any order, and there is at least one. */
  add(members: ArrayLike<number>, value: number): void {
    const start = this.#starts[this.count];
    const end = start + members.length;
    if (this.count === MAX_LISTED || end > MAX_LISTED_MEMBERS) {
      throw new InputError(`A listed game holds at most ${MAX_LISTED} coalitions, with ${MAX_LISTED_MEMBERS} members in all.`);
    }
    if (this.count + 2 > this.#starts.length) {
      this.#starts = grown(this.#starts, new Uint32Array(2 * this.#starts.length));
      this.#values = grown(this.#values, new Float64Array(this.#starts.length));
    }
    if (end > this.#members.length) this.#members = grown(this.#members, new Uint16Array(2 * end));
    let ascending = true;
    for (let i = 0; i < members.length; i++) {
      this.#members[start + i] = members[i];
      if (i > 0 && members[i] < members[i - 1]) ascending = false;
    }
    if (!ascending) this.#members.subarray(start, end).sort();
    this.#values[this.count] = value;
    this.#starts[++this.count] = end;
  }

  build(names: readonly string[], unassigned = false): ListedGame {
    const { count } = this;
    const starts = this.#starts.subarray(0, count + 1);
    return new ListedGame(names, unassigned, starts, this.#members.subarray(0, starts[count]), this.#values.subarray(0, count));
  }
}

function grown<T extends Uint16Array | Uint32Array | Float64Array>(from: T, to: T): T {
  to.set(from);
  return to;
}

/** The agents of a list that does not state them: names in order of appearance, or indices up to the highest. */
function mentionedAgents(coalitions: readonly ListedCoalition[]): Agents {
  const names = new Set<string>();
  let count = 0;
  for (const coalition of coalitions) {
    for (const agent of Array.isArray(coalition?.members) ? coalition.members : []) {
      if (typeof agent === "string") names.add(agent);
      else if (agent >= count) count = Math.floor(agent) + 1;
    }
  }
  if (names.size > 0 && count > 0) throw new InputError("listedGame: members mix names and indices, so give the agents option.");
  return names.size > 0 ? [...names] : count;
}

export function listedGame(coalitions: Iterable<ListedCoalition>, options: ListedOptions = {}): ListedGame {
  if (typeof coalitions?.[Symbol.iterator] !== "function") {
    throw new InputError(`listedGame: expected a list of { members, value }, but got ${quote(coalitions)}.`);
  }
  requireKnownOptions(options, ["agents", "unassigned"]);
  const entries = options.agents === undefined ? [...coalitions] : coalitions;
  const names = nameAgents(options.agents ?? mentionedAgents(entries as ListedCoalition[]));
  const find = agentFinder(names);
  const builder = new ListBuilder();
  const lastSeenIn = new Int32Array(names.length).fill(-1);
  for (const entry of entries) {
    const place = `coalitions[${builder.count}]`;
    if (!Array.isArray(entry?.members) || entry.members.length === 0) {
      throw new InputError(`${place}: expected { members, value } with at least one member.`);
    }
    const members = entry.members.map((agent: Agent) => find(agent, place));
    for (const agent of members) {
      if (lastSeenIn[agent] === builder.count) throw new InputError(`${place}: ${quote(names[agent])} is a member twice.`);
      lastSeenIn[agent] = builder.count;
    }
    if (typeof entry.value !== "number" || Number.isNaN(entry.value)) throw badValue(entry.value, members, names);
    builder.add(members, entry.value);
  }
  return builder.build(names, options.unassigned ?? false);
}

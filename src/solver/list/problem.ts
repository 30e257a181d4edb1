// A list as a set-partitioning problem, and what a search of one answers to.
import type { ListedGame } from "../../game/listed.js";
import { forbidsCoalitions, permits, type Rules } from "../../game/rules.js";
import { badValue, isValidValue, type Sign } from "../../game/values.js";
import { breathe } from "../../wasm/platform.js";
import type { TreeGoal } from "../tree/search.js";
import type { Partitioning } from "./lp/master.js";

/** The entry of a column that leaves its one agent unassigned. It scores 0, and counts as no coalition. */
export const UNASSIGNED = -1;
const CHUNK = 2 ** 15;

export interface Problem extends Partitioning {
  /** Each column's entry in the list. A column may have lost members that others imply. */
  entries: Int32Array;
  minCoalitions: number;
  maxCoalitions: number;
}

export interface Goal extends TreeGoal {
  /** Takes a solution as entries of the list. */
  offer(entries: number[]): void;
}

export type Search = (problem: Problem, goal: Goal) => Promise<void>;

export function membersOf({ starts, members }: Partitioning, column: number): Uint16Array {
  return members.subarray(starts[column], starts[column + 1]);
}

export function isCounted({ agents, minCoalitions, maxCoalitions }: Problem): boolean {
  return minCoalitions > 0 || maxCoalitions < agents;
}

/** The indices below `count` that pass the test. */
export function indicesWhere(count: number, test: (index: number) => unknown): Int32Array {
  const indices = new Int32Array(count);
  let found = 0;
  for (let index = 0; index < count; index++) if (test(index)) indices[found++] = index;
  return indices.subarray(0, found);
}

/** Each agent's columns, ascending. */
export function columnsByAgent({ agents, starts, members, scores }: Partitioning): (agent: number) => Int32Array {
  const firsts = new Int32Array(agents + 1);
  for (let at = 0; at < members.length; at++) firsts[members[at]]++;
  for (let agent = 0; agent < agents; agent++) firsts[agent + 1] += firsts[agent];
  const columns = new Int32Array(members.length);
  for (let column = scores.length - 1; column >= 0; column--) {
    for (let at = starts[column]; at < starts[column + 1]; at++) columns[--firsts[members[at]]] = column;
  }
  return (agent) => columns.subarray(firsts[agent], firsts[agent + 1]);
}

/** For each agent, the highest and the lowest score per member of its columns. */
export function shareRanges({ agents, starts, members, scores }: Omit<Partitioning, "prices">): { highest: Float64Array; lowest: Float64Array } {
  const highest = new Float64Array(agents).fill(-Infinity);
  const lowest = new Float64Array(agents).fill(Infinity);
  for (let column = 0; column < scores.length; column++) {
    const share = scores[column] / (starts[column + 1] - starts[column]);
    for (let at = starts[column]; at < starts[column + 1]; at++) {
      if (share > highest[members[at]]) highest[members[at]] = share;
      if (share < lowest[members[at]]) lowest[members[at]] = share;
    }
  }
  return { highest, lowest };
}

/** The problem of these columns. `places` renumbers the agents that stay, whose prices are given, and is -1 for the others. */
export function restrict(problem: Problem, columns: ArrayLike<number>, prices = problem.prices, places?: Int32Array): Problem {
  const starts = new Uint32Array(columns.length + 1);
  const scores = new Float64Array(columns.length);
  const entries = new Int32Array(columns.length);
  let length = 0;
  for (let i = 0; i < columns.length; i++) length += problem.starts[columns[i] + 1] - problem.starts[columns[i]];
  const members = new Uint16Array(length);
  length = 0;
  for (let i = 0; i < columns.length; i++) {
    const column = columns[i];
    for (let at = problem.starts[column]; at < problem.starts[column + 1]; at++) {
      const place = places ? places[problem.members[at]] : problem.members[at];
      if (place >= 0) members[length++] = place;
    }
    starts[i + 1] = length;
    scores[i] = problem.scores[column];
    entries[i] = problem.entries[column];
  }
  return { ...problem, agents: prices.length, starts, members: members.subarray(0, length), scores, entries, prices };
}

/** Each coalition that the rules permit, once and at its best score. Null if it was stopped. */
export async function loadProblem(list: ListedGame, sign: Sign, rules: Rules, stopped: () => boolean): Promise<Problem | null> {
  const { agents, values } = list;
  const ruled = forbidsCoalitions(rules, agents);
  const spare = list.unassigned ? agents : 0;
  const starts = new Uint32Array(values.length + spare + 1);
  const members = new Uint16Array(list.members.length + spare);
  const scores = new Float64Array(values.length + spare);
  const entries = new Int32Array(scores.length);
  // Open addressing, at most half full. A cell holds a column plus 1.
  const bits = Math.ceil(Math.log2(values.length + 1)) + 1;
  const cells = new Int32Array(2 ** bits);
  let count = 0;
  const repeats = (column: number, length: number): boolean => {
    let same = starts[column + 1] - starts[column] === length;
    for (let i = 0; same && i < length; i++) same = members[starts[column] + i] === members[starts[count] + i];
    return same;
  };
  const add = (entry: number): void => {
    if (!isValidValue(values[entry], sign)) throw badValue(values[entry], list.membersAt(entry), list.names, sign);
    const score = sign * values[entry];
    if (score === -Infinity || (ruled && !permits(rules, list.membersAt(entry)))) return;
    let end = starts[count];
    let hash = 0;
    for (let at = list.starts[entry]; at < list.starts[entry + 1]; at++) {
      hash = Math.imul((hash ^ (hash >>> 15)) + (members[end++] = list.members[at]) + 1, 0x9e3779b1);
    }
    let cell = hash >>> (32 - bits);
    while (cells[cell] !== 0 && !repeats(cells[cell] - 1, end - starts[count])) cell = (cell + 1) & (cells.length - 1);
    if (cells[cell] === 0) starts[(cells[cell] = ++count)] = end;
    else if (score <= scores[cells[cell] - 1]) return;
    scores[cells[cell] - 1] = score;
    entries[cells[cell] - 1] = entry;
  };
  for (let first = 0; first < values.length; first += CHUNK) {
    await breathe();
    if (stopped()) return null;
    for (let entry = first; entry < Math.min(first + CHUNK, values.length); entry++) add(entry);
  }
  for (let agent = 0; agent < spare; agent++) {
    members[starts[count]] = agent;
    entries[count] = UNASSIGNED;
    starts[count + 1] = starts[count++] + 1;
  }
  const columns = { agents, starts, members: members.subarray(0, starts[count]), scores: scores.subarray(0, count) };
  return { ...columns, entries, prices: shareRanges(columns).highest, minCoalitions: rules.minCoalitions, maxCoalitions: rules.maxCoalitions };
}

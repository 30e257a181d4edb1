// DCVC: which worker computes the value of which coalitions.
import { InputError, quote, requireInteger, requireKnownOptions } from "../errors.js";
import { MAX_AGENTS } from "../game/agents.js";
import { Division } from "./division.js";
import { coalitionAt, countOf, sizesBetween, stepBack, type SubList, wholeLists } from "./lists.js";
import { OutsiderDivision } from "./outsiders.js";

export const MAX_WORKERS = 2 ** 20;

/** A worker's unique identifier. */
export type Uid = number | string;

export interface ShareOptions {
  agents: number;
  /** How many (their UIDs are then 0, 1, ...), or their UIDs in any order. By default, one for each agent. */
  workers?: number | readonly Uid[];
  /** How long each worker takes over the same work, in the order of `workers`. A worker twice as slow gets half. */
  times?: readonly number[];
  /** The permitted sizes. By default, all. */
  sizes?: readonly number[];
  /** The agents that can join a coalition, by index. By default, all. */
  available?: readonly number[];
  /** The `nextAlpha` of the last round among the same workers. */
  alpha?: number;
  /** No agent gets a coalition that it belongs to. Agent i is the plan's `workers[i]`. It does not go with `times`. */
  excludeOwn?: boolean;
}

/** One worker's coalitions. Iterating gives the ascending members of each, and holds one coalition at a time. */
export interface Share extends Iterable<number[]> {
  readonly count: bigint;
  /** @internal Their members are places among the available agents. With `excludeOwn` there are none. */
  readonly subLists: readonly SubList[];
}

export interface SharePlan {
  /** The workers' UIDs, ascending. */
  readonly workers: readonly Uid[];
  /** The number of coalitions in all shares together. */
  readonly count: bigint;
  /** The place among the workers, from 1, of the next to get a coalition that is left over. */
  readonly nextAlpha: number;
  /** With `excludeOwn`: the coalition that every worker belongs to, if it is wanted. It is in no share, and not in `count`. */
  readonly grandCoalition?: readonly number[];
  share(worker: Uid): Share;
}

/** Strings go by code unit, since a locale's order may differ from one machine to the next. */
const ascending = (a: Uid, b: Uid): number => (a < b ? -1 : Number(a > b));

function sortedSet(name: string, given: readonly number[], least: number, most: number): number[] {
  if (!Array.isArray(given)) throw new InputError(`${name} must be a list of whole numbers, but is ${quote(given)}.`);
  return [...new Set(Array.from(given, (item, i) => requireInteger(`${name}[${i}]`, item, least, most)))].sort(ascending);
}

function listWorkers(workers: number | readonly Uid[]): readonly Uid[] {
  const count = requireInteger("The number of workers", Array.isArray(workers) ? workers.length : workers, 1, MAX_WORKERS);
  if (typeof workers === "number") return sizesBetween(0, count - 1);
  if (!workers.every(Number.isFinite) && !workers.every((uid) => typeof uid === "string")) {
    throw new InputError("The UIDs of the workers must be all numbers or all strings.");
  }
  return workers;
}

function requireTimes(times: readonly number[], workers: number): void {
  if (!Array.isArray(times) || times.length !== workers) {
    const found = Array.isArray(times) ? times.length : quote(times);
    throw new InputError(`Expected ${workers} times, one for each worker, but found ${found}.`);
  }
  const bad = times.findIndex((time) => !(Number.isFinite(time) && time > 0));
  if (bad >= 0) throw new InputError(`A worker's time must be a positive number, but one is ${quote(times[bad])}.`);
}

function* coalitionsOf(subLists: readonly SubList[], available: readonly number[]): Generator<number[]> {
  for (const { size, last, count } of subLists) {
    const places = coalitionAt(available.length, size, last);
    for (let left = Number(count); left > 0; left--) {
      yield places.map((place) => available[place]);
      stepBack(places, available.length);
    }
  }
}

function checkExcludeOwn({ excludeOwn, times }: ShareOptions, available: readonly number[], workers: number): void {
  if (typeof excludeOwn !== "boolean") throw new InputError(`excludeOwn must be true or false, but is ${quote(excludeOwn)}.`);
  if (!excludeOwn) return;
  if (times?.some((time) => time !== times[0])) {
    throw new InputError("Shares that exclude an agent's own coalitions are equal in size, so they cannot go by unequal times.");
  }
  const needed = (available.at(-1) ?? 0) + 1;
  if (workers < needed) {
    throw new InputError(`Shares that exclude an agent's own coalitions need the agents to be the workers: at least ${needed} workers, but there are ${workers}.`);
  }
}

/** Divides the coalitions among workers. All who call it with the same options get the same disjoint, exhaustive shares. */
export function planShares(options: ShareOptions): SharePlan {
  const agents = requireInteger("The number of agents", options?.agents, 1, MAX_AGENTS);
  requireKnownOptions(options, ["agents", "workers", "times", "sizes", "available", "alpha", "excludeOwn"]);
  const { times, alpha = 1 } = options;
  const given = listWorkers(options.workers ?? agents);
  if (times !== undefined) requireTimes(times, given.length);
  requireInteger("alpha", alpha, 1, given.length);
  const sizes = sortedSet("sizes", options.sizes ?? sizesBetween(1, agents), 1, agents);
  const available = sortedSet("available", options.available ?? sizesBetween(0, agents - 1), 0, agents - 1);
  if (options.excludeOwn !== undefined) checkExcludeOwn(options, available, given.length);

  const order = [...given.keys()].sort((a, b) => ascending(given[a], given[b]));
  const workers = order.map((i) => given[i]);
  const places = new Map(workers.map((uid, place) => [uid, place]));
  const repeated = workers.find((uid, place) => places.get(uid) !== place);
  if (repeated !== undefined) throw new InputError(`Two workers have the UID ${quote(repeated)}. UIDs must differ.`);
  const placeOf = (worker: Uid): number => {
    const place = places.get(worker);
    if (place === undefined) throw new InputError(`No worker has the UID ${quote(worker)}.`);
    return place;
  };

  const lists = wholeLists(available.length, sizes);
  if (options.excludeOwn) {
    const division = new OutsiderDivision(lists, available, workers.length, alpha - 1);
    return {
      workers,
      count: division.count,
      nextAlpha: division.nextTurn + 1,
      ...(division.leavesGrand && { grandCoalition: [...available] }),
      share: (worker) => ({ count: division.countOf(placeOf(worker)), subLists: [], [Symbol.iterator]: () => division.coalitionsOf(placeOf(worker)) }),
    };
  }
  const division = new Division(lists, workers.length, times && order.map((i) => times[i]), alpha - 1);
  return {
    workers,
    count: countOf(lists),
    nextAlpha: division.nextTurn + 1,
    share(worker) {
      const subLists = division.shareOf(placeOf(worker)).flat();
      return { count: countOf(subLists), subLists, [Symbol.iterator]: () => coalitionsOf(subLists, available) };
    },
  };
}

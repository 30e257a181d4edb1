// Solves a list of any width, as a whole game or as a step of another solver. docs/internals/lists.md explains the method.
import type { ListedGame } from "../../game/listed.js";
import type { Rules } from "../../game/rules.js";
import type { Sign } from "../../game/values.js";
import { sumUp } from "../../numeric/sum.js";
import { breathe, machineMemory } from "../../wasm/platform.js";
import type { Part } from "../run/ranking.js";
import type { Tuning } from "../run/settings.js";
import type { TreeGoal } from "../tree/search.js";
import type { Effort } from "./effort.js";
import { offerByShares } from "./heuristics/from-lp.js";
import { enumerate } from "./presolve/enumerate.js";
import { searchParts, splitIntoParts } from "./presolve/parts.js";
import { presolve } from "./presolve/reductions.js";
import { type Goal, isCounted, loadProblem, type Problem, type Search } from "./problem.js";
import type { Rival } from "./rivals/rivalry.js";
import { afterChoosing, withGrain } from "./rounding.js";
import { branchAndCut } from "./tree/branch-and-cut.js";

/** A `Run` is one. Its cutoff has to rise as it ranks what it is offered. */
export interface ListGoal extends TreeGoal {
  /** Takes a structure of the list that keeps the rules. */
  offer(parts: Part[]): unknown;
}

export interface ListOptions {
  sign: Sign;
  rules: Rules;
  /** How many structures the goal ranks. */
  top?: number;
  /** As scores, one for each agent: a hint for the first columns. */
  prices?: ArrayLike<number>;
  /** In rough nanoseconds, which are counted and not timed. */
  maxWork?: number;
  maxMemory?: number;
  tuning?: Tuning;
  count?: (name: string, amount: number) => void;
  rivals?: readonly Rival[];
  /** Hears of the agents that are in no coalition that is allowed, if there are any. */
  onStranded?: (agents: number[]) => void;
}

export type SearchList = typeof searchList;

/** The rough nanoseconds that it takes to set up a problem, and for each of its members. */
const SETUP_WORK = { fixed: 1e5, member: 40 };

async function searchProblem(given: Problem, outer: Goal, effort: Effort): Promise<void> {
  await breathe();
  if (outer.stopped()) return;
  if (!effort.tuning.noListing && enumerate(given, outer, effort)) return outer.tighten(-Infinity);
  effort.work += SETUP_WORK.fixed + SETUP_WORK.member * given.members.length;
  const presolved = presolve(given, effort.top);
  if (!presolved) return outer.tighten(-Infinity);
  const { problem, forced } = presolved;
  if (problem.agents === 0) {
    outer.offer(forced);
    return outer.tighten(-Infinity);
  }
  const goal = withGrain(afterChoosing(outer, forced, sumUp(forced.map(effort.scoreOf))), problem);
  const search: Search = (smaller, its) => searchProblem(smaller, its, effort);
  const parts = isCounted(problem) ? [problem] : splitIntoParts(problem);
  if (parts.length > 1) {
    if (!effort.tuning.noHeuristics) offerByShares(problem, goal, effort);
    if (await searchParts(parts, goal, effort, search)) return goal.tighten(-Infinity);
  }
  await breathe();
  const remainder = goal.stopped() ? undefined : await branchAndCut(problem, goal, effort, search);
  if (remainder) await search(remainder, goal);
}

export function effortFor(list: ListedGame, { sign, top = 1, tuning = {}, maxMemory = machineMemory(), rivals = [], count }: ListOptions): Effort {
  return { top, tuning, maxMemory, rivals, work: 0, scoreOf: (entry) => sign * list.values[entry], count: (name, amount) => count?.(name, amount) };
}

/** Resolves with whether every structure of the list that beats the cutoff has been offered, which it tells the goal too. */
export async function searchList(list: ListedGame, goal: ListGoal, options: ListOptions): Promise<boolean> {
  const { sign, rules, prices, maxWork = Infinity } = options;
  const problem = await loadProblem(list, sign, rules, () => goal.stopped());
  if (!problem) return false;
  const stranded = [...problem.prices.keys()].filter((agent) => problem.prices[agent] === -Infinity);
  if (stranded.length > 0) options.onStranded?.(stranded);
  if (prices) problem.prices = problem.prices.map((price, agent) => (Number.isFinite(prices[agent]) ? prices[agent] : price));
  const effort = effortFor(list, options);
  let least = Infinity;
  await searchProblem(problem, {
    get cutoff() {
      return goal.cutoff;
    },
    tighten: (ceiling) => void (ceiling < least && goal.tighten((least = ceiling))),
    stopped: () => least <= goal.cutoff || effort.work > maxWork || goal.stopped(),
    offer: (entries) => void goal.offer(entries.map((entry) => ({ members: [...list.membersAt(entry)], value: list.values[entry] }))),
  }, effort);
  const finished = least <= goal.cutoff;
  if (finished) goal.tighten(-Infinity);
  return finished;
}

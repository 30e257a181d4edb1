// Function games: proven from a list or by passes where that can be done, and otherwise searched without a proof.
import { countOf, listsBetween } from "../../dcvc/lists.js";
import { InputError } from "../../errors.js";
import type { FunctionGame } from "../../game/function.js";
import type { ListedGame } from "../../game/listed.js";
import { MAX_SOURCE_AGENTS } from "../../game/source-interface.js";
import { machineMemory } from "../../wasm/platform.js";
import type { Task } from "../../wasm/task.js";
import type { SearchList } from "../list/search.js";
import type { Run } from "../run/run.js";
import { hasFewCoalitions, listPermitted } from "../values/permitted.js";
import { ValueCache } from "./cache.js";
import { LocalSearch } from "./search.js";
import { walkTask } from "./walk.js";

export const functionTasks: Task<never, unknown, unknown>[] = [walkTask];

const MAX_FUNCTION_AGENTS = 5000;
/** The cache holds so many coalitions of a typical size, if they take no more than this part of the limit on memory. */
const CACHED = 2 ** 19;
const TYPICAL_SIZE = 24;
const CACHE_SHARE = 1 / 8;
/** The early search takes these parts of the pass in calls and in steps, but some steps for each agent in a small game. */
const EARLY_CALLS = 1 / 100;
const EARLY_STEPS = 1 / 64;
const EARLY_SWEEPS = 32;
/** It runs on one thread, so it gets less where the pass has more threads than this. */
const EARLY_THREADS = 4;
/** A pass over fewer coalitions would end hardly later than the search. */
const MIN_EARLY_COALITIONS = 512;

/** The solvers that a function game is handed over to. */
interface Solvers {
  scan(game: FunctionGame, run: Run): Promise<void>;
  solveList(list: ListedGame): Promise<void>;
  searchList: SearchList;
}

function cacheRoom(run: Run, size: number): number {
  return Math.min(CACHED, Math.floor((CACHE_SHARE * (run.options.maxMemory ?? machineMemory())) / ValueCache.bytesFor(size)));
}

/**
 * Gives the run a structure long before every value is known. Resolves with the game and the values that this took, which
 * are not asked for again. One thread searches, since two could call the function on the same coalition.
 */
async function answerEarly(game: FunctionGame, run: Run, searchList: SearchList): Promise<FunctionGame> {
  const { rules, options } = run;
  const count = Number(countOf(listsBetween(game.agents, rules)));
  // Only a limit, an abort or a report can show an early answer.
  const seen = options.timeLimit !== undefined || options.signal || options.onProgress;
  if (!seen || count < MIN_EARLY_COALITIONS) return game;
  const share = game.spec.module ? count / Math.max(1, run.threads / EARLY_THREADS) : count;
  const least = Math.min(count / 8, EARLY_SWEEPS * game.agents);
  const maxCalls = Math.floor(Math.min(Math.max(least, EARLY_CALLS * share), cacheRoom(run, rules.maxSize)));
  if (maxCalls === 0) return game;
  const cache = ValueCache.allocate(game.agents, maxCalls, rules.maxSize);
  await run.load(() => new LocalSearch(game, run, cache, searchList, { threads: 1, maxCalls, maxSteps: Math.max(least, EARLY_STEPS * share) }).work());
  return run.stopped() ? game : { ...game, known: cache.toList(game.names) };
}

async function searchWithoutProof(game: FunctionGame, run: Run, searchList: SearchList): Promise<void> {
  run.enter("searching");
  run.notify(
    `A function of ${game.agents} agents has too many coalitions to evaluate, so the answer comes from a search that proves nothing. ` +
      "A maxSize that leaves few enough coalitions gives a proof.",
  );
  const size = Math.min(TYPICAL_SIZE, run.rules.maxSize);
  const cache = ValueCache.allocate(game.agents, Math.max(4 * game.agents, Math.min(cacheRoom(run, size), 2 ** (game.agents + 1))), size);
  run.count("calls", await new LocalSearch(game, run, cache, searchList, { threads: run.threads, maxCalls: Infinity, maxSteps: Infinity }).work());
}

export async function solveFunction(game: FunctionGame, run: Run, { scan, solveList, searchList }: Solvers): Promise<void> {
  if (game.agents > MAX_FUNCTION_AGENTS) {
    throw new InputError(`This function game has ${game.agents} agents, but the auto algorithm takes at most ${MAX_FUNCTION_AGENTS}.`);
  }
  const listed = hasFewCoalitions(game, run);
  if (!listed && (game.agents > MAX_SOURCE_AGENTS || run.tuning.wide)) return searchWithoutProof(game, run, searchList);
  const partlyKnown = await answerEarly(game, run, searchList);
  if (run.stopped()) return;
  if (!listed) return scan(partlyKnown, run);
  const list = await run.load(() => listPermitted(partlyKnown, run));
  if (list) await solveList(list);
}

// The default algorithm. It gives each kind of game to the method that suits it, and each method the solvers that it hands
// over to. All of them are loaded on first use.
import { MASK_BITS } from "../../assembly/layout.js";
import type { Game } from "../game/game.js";
import { limbsOf } from "../game/graph-limbs.js";
import type { ListedGame } from "../game/listed.js";
import { load } from "../wasm/load.js";
import { prestartWorkers } from "../wasm/pool.js";
import type { Rival } from "./list/rivals/rivalry.js";
import type { SearchList } from "./list/search.js";
import type { Run } from "./run/run.js";

/** Up to this size, a scan of all of a graph's coalitions costs less than setting up branch and price. */
const MAX_SCANNED_AGENTS = 19;

const scans = (): Promise<typeof import("./scan/index.js")> => import("./scan/index.js");
const lists = (): Promise<typeof import("./list/index.js")> => import("./list/index.js");
const graphs = (): Promise<typeof import("./graph/index.js")> => import("./graph/index.js");
const functions = (): Promise<typeof import("./function/index.js")> => import("./function/index.js");

const searchPriced = async (game: ListedGame, run: Run): Promise<void> => (await load(scans)).searchListByPrices(game, run);
const searchList: SearchList = async (...given) => (await load(lists)).searchList(...given);

async function scan(game: Game, run: Run): Promise<void> {
  // A worker takes about as long to start as the solver takes to load and find its first prices.
  if (game.kind !== "function") prestartWorkers(run.threadsFor(2 ** game.agents / 2));
  return (await load(scans)).solveByScan(game, run);
}

/** The priced search where the agents fit its masks and it is quick, and else branch and cut. */
async function solveList(game: ListedGame, run: Run, rivals: readonly Rival[]): Promise<void> {
  if (game.agents <= MASK_BITS && !run.tuning.wide) {
    return (await load(scans)).takeTurns(game, run, async (maxWork) => (await load(lists)).searchByTree(game, run, rivals, maxWork));
  }
  const { pricedRival, searchByTree } = await load(lists);
  await searchByTree(game, run, [...rivals, pricedRival(run, searchPriced)]);
}

/** `rivals` may take what remains of a list that is slow to finish. */
export async function searchAuto(game: Game, run: Run, rivals: readonly Rival[] = []): Promise<void> {
  switch (game.kind) {
    case "graph":
      if (game.agents <= MAX_SCANNED_AGENTS && !run.tuning.wide && limbsOf(game.spec.weights)) return scan(game, run);
      return (await load(graphs)).solveGraph(game, run, { scan, searchList });
    case "listed":
      return solveList(game, run, rivals);
    case "function":
      return (await load(functions)).solveFunction(game, run, { scan, searchList, solveList: (list) => solveList(list, run, rivals) });
    default:
      return scan(game, run);
  }
}

export async function searchDp(game: Game, run: Run): Promise<void> {
  return (await load(scans)).solveByDp(game, run);
}

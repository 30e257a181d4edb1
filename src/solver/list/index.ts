// Lists of any width, by branch and cut.
import type { ListedGame } from "../../game/listed.js";
import type { Run } from "../run/run.js";
import type { Rival } from "./rivals/rivalry.js";
import { searchList } from "./search.js";

export { pricedRival } from "./rivals/remainder.js";
export { searchList };

export function searchByTree(game: ListedGame, run: Run, rivals: readonly Rival[], maxWork?: number): Promise<boolean> {
  const { sign, rules, top, tuning, options } = run;
  run.enter("searching");
  return searchList(game, run, {
    sign, rules, top, tuning, maxWork,
    // A remainder may hold one coalition for several, so it serves only the search for the best structure.
    rivals: top > 1 || tuning.handOver === "never" ? [] : rivals,
    maxMemory: options.maxMemory,
    count: (name, amount) => run.count(name, amount),
    onStranded: (agents) => run.strand(agents.map((agent) => game.names[agent])),
  });
}

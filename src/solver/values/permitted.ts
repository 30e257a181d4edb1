// A computed game as the list of the coalitions that the rules permit.
import { countOf, listsBetween } from "../../dcvc/lists.js";
import { listBytes, listFits } from "../../dcvc/store.js";
import { maskOf } from "../../game/agents.js";
import { functionGame } from "../../game/function.js";
import type { ComputedGame } from "../../game/game.js";
import { graphValue } from "../../game/graph.js";
import type { ListedGame } from "../../game/listed.js";
import { openSource } from "../../game/source.js";
import { MAX_SOURCE_AGENTS } from "../../game/source-interface.js";
import { Arena } from "../../wasm/arena.js";
import { machineMemory } from "../../wasm/platform.js";
import type { Run } from "../run/run.js";
import { loadEvaluation } from "./evaluation.js";

/** An entry of a list costs about as much as this many values of a table, or of a kernel that computes them. */
const ENTRY_COST = { function: 16, random: 512, graph: 512 };

/** Whether the size limits leave so few coalitions that their list fits, and costs less than a pass over all 2^n. */
export function hasFewCoalitions({ kind, agents }: ComputedGame, { rules, options }: Run): boolean {
  if (!listFits(agents, rules) || listBytes(agents, rules) > (options.maxMemory ?? machineMemory())) return false;
  return Number(countOf(listsBetween(agents, rules))) * ENTRY_COST[kind] <= 2 ** agents;
}

/** Evaluates each permitted coalition once. Refuses a list that does not fit, and resolves with null if the run stopped. */
export async function listPermitted(game: ComputedGame, run: Run): Promise<ListedGame | null> {
  const { evaluateList } = await loadEvaluation();
  if (game.kind === "function") return evaluateList(game, run.rules, run);
  const list = (value: (members: number[]) => number): Promise<ListedGame | null> => evaluateList(functionGame({ agents: game.names, value }), run.rules, run);
  if (game.kind === "graph" && game.agents > MAX_SOURCE_AGENTS) return list((members) => graphValue(game.spec, members));
  const arena = Arena.borrow(0);
  run.defer(() => arena.recycle());
  const source = await openSource(game.spec, arena);
  return list((members) => source.value(maskOf(members)));
}

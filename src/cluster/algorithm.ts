// `auto` with its values computed on other machines.
import { LEAF_BITS } from "../../assembly/layout.js";
import { InputError } from "../errors.js";
import type { ComputedGame, Game } from "../game/game.js";
import { auto } from "../solver/auto.js";
import { searchOrHandOver } from "../solver/narrow.js";
import type { Algorithm } from "../solver/options.js";
import { isSparse, requireMaskFits } from "../solver/priced/forms/open.js";
import type { Run } from "../solver/run.js";
import { tableFits } from "../wasm/shards.js";
import { connectFor, Coordinator, PATIENCE, type Patience, Stopped } from "./coordinator.js";
import { gatherList, gatherTable } from "./evaluate.js";
import { describeProblem } from "./identity.js";
import { type Address, parseAddress } from "./redis.js";
import { clusterCatalog } from "./scan.js";

export interface ClusterOptions {
  /** A `redis://` or `rediss://` URL. */
  redis: string;
  /** @internal Lets tests wait less. */
  patience?: Partial<Patience>;
}

function requireComputed(game: Game): asserts game is ComputedGame {
  if (game.kind === "table" || game.kind === "listed") {
    throw new InputError("A cluster computes the values of random, graph and module games. This game has its values already, so solve it without one.");
  }
  if (game.kind === "function" && game.spec.module === undefined) {
    throw new InputError("A closure cannot run on other machines. Put the function in a module, load it with moduleGame, and start each worker with it.");
  }
}

async function shareOut(game: ComputedGame, sparse: boolean, coordinator: Coordinator): Promise<void> {
  const { run } = coordinator;
  const stored = sparse || game.agents < LEAF_BITS || (tableFits(game.agents, run.options.maxMemory) && !run.tuning.noTable);
  if (game.kind !== "function" || !stored) return searchOrHandOver(await clusterCatalog(game, coordinator), run);
  return auto.search(await run.load<Game>(() => (sparse ? gatherList : gatherTable)(game, coordinator)), run);
}

async function search(game: Game, run: Run, address: Address, patience: Patience): Promise<void> {
  requireComputed(game);
  requireMaskFits(game);
  const sparse = isSparse(game, run);
  const { redis, bullmq } = await connectFor(run, address);
  run.defer(() => redis.disconnect());
  if (game.kind !== "function" && (sparse || game.agents < LEAF_BITS)) {
    run.notify("This game has too few coalitions to share out, so it is solved here.");
    return auto.search(game, run);
  }

  const problem = await run.load(() => describeProblem(game, run));
  if (!problem) return;
  const coordinator = new Coordinator(run, problem, address, patience, redis, bullmq);
  let finished = false;
  try {
    await coordinator.open().then(() => shareOut(game, sparse, coordinator)).catch(unlessStopped);
    finished = run.result().status !== "aborted";
  } finally {
    await coordinator.close(finished);
  }
}

function unlessStopped(error: unknown): void {
  if (!(error instanceof Stopped)) throw error;
}

/** An algorithm for `solve` that has the workers on this Redis compute the values of a random, graph or module game. */
export function cluster(options: ClusterOptions): Algorithm {
  const address = parseAddress(options?.redis);
  const patience = { ...PATIENCE, ...options.patience };
  return { name: "cluster", honours: auto.honours, search: (game, run) => search(game, run, address, patience).catch(unlessStopped) };
}

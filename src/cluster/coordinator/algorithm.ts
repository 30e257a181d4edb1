// `auto` with its values computed on other machines.
import { LEAF_BITS } from "../../../assembly/layout.js";
import { listFits, requireListMemory } from "../../dcvc/store.js";
import { InputError, quote, requireKnownOptions } from "../../errors.js";
import type { FunctionGame } from "../../game/function.js";
import type { ComputedGame, Game } from "../../game/game.js";
import { MAX_SOURCE_AGENTS } from "../../game/source-interface.js";
import { auto } from "../../solver/algorithms.js";
import { isSparse } from "../../solver/priced/forms/open-computed.js";
import type { Algorithm } from "../../solver/run/options.js";
import type { Run } from "../../solver/run/run.js";
import { searchOrHandOver } from "../../solver/scan/index.js";
import { tableFits } from "../../wasm/shards.js";
import { probe } from "../identity.js";
import type { Problem } from "../protocol.js";
import { type Address, parseAddress } from "../redis.js";
import { AnswerCheck, Mismatch } from "./check.js";
import { connectFor, Coordinator, PATIENCE, type Patience, Stopped } from "./coordinator.js";
import { gatherList, gatherTable } from "./evaluate.js";
import { clusterCatalog } from "./scan.js";

export interface ClusterOptions {
  /** A `redis://` or `rediss://` URL. */
  redis: string;
  /** Discard the results that an interrupted solve of the same game has left in Redis, in place of resuming from them. */
  fresh?: boolean;
  /** @internal Lets tests wait less. */
  patience?: Partial<Patience>;
}

interface Settings {
  address: Address;
  fresh: boolean;
  patience: Patience;
}

function requireComputed(game: Game): asserts game is ComputedGame {
  if (game.kind === "table" || game.kind === "listed") {
    throw new InputError("A cluster computes the values of random, graph and module games. This game has its values already, so solve it without one.");
  }
  if (game.kind === "function" && game.spec.module === undefined) {
    throw new InputError("A closure cannot run on other machines. Put the function in a module, load it with moduleGame, and start each worker with it.");
  }
}

/** Past the most agents that can be scanned, workers can only compute a list of every permitted coalition. */
function requireListable({ agents }: FunctionGame, { rules, options }: Run): void {
  if (listFits(agents, rules)) return requireListMemory(agents, rules, options.maxMemory);
  throw new InputError(
    `A cluster takes a function of more than ${MAX_SOURCE_AGENTS} agents only if every permitted coalition fits in a list, and ` +
      `${agents} agents have too many of sizes ${rules.minSize} to ${rules.maxSize}. Set a lower maxSize, or solve the game without a cluster.`,
  );
}

/** What the workers compute: a list or a table of the values, each scan of them, or nothing. */
function chooseMethod(game: ComputedGame, run: Run): "list" | "table" | "scans" | "local" {
  const tooLarge = game.agents > MAX_SOURCE_AGENTS;
  if (game.kind !== "function") return tooLarge || game.agents < LEAF_BITS || isSparse(game, run) ? "local" : "scans";
  if (tooLarge) requireListable(game, run);
  if (tooLarge || isSparse(game, run)) return "list";
  return game.agents < LEAF_BITS || (tableFits(game.agents, run.options.maxMemory) && !run.tuning.noTable) ? "table" : "scans";
}

/** What the workers are told of a solve. Resolves with null if the run stopped. */
async function describeProblem(game: ComputedGame, run: Run): Promise<Problem | null> {
  const { sign, rules } = run;
  if (game.kind === "random") return { game: game.spec, sign, rules };
  if (game.kind === "graph") return { game: { kind: "graph", agents: game.agents, weights: game.spec.weights, scale: game.spec.scale }, sign, rules };
  const print = await probe(game, rules, run);
  return print && { game: { kind: "module", agents: game.agents, ...print, names: [...print.names] }, sign, rules };
}

async function distribute(game: ComputedGame, method: "list" | "table" | "scans", coordinator: Coordinator, check?: AnswerCheck): Promise<void> {
  const { run } = coordinator;
  if (game.kind !== "function" || method === "scans") return searchOrHandOver(await clusterCatalog(game, coordinator, check), run);
  return auto.search(await run.load<Game>(() => (method === "list" ? gatherList : gatherTable)(game, coordinator)), run);
}

async function search(game: Game, run: Run, { address, fresh, patience }: Settings): Promise<void> {
  requireComputed(game);
  const method = chooseMethod(game, run);
  const connection = await connectFor(run, address);
  run.defer(() => connection.redis.disconnect());
  if (method === "local") {
    const cause = game.agents > MAX_SOURCE_AGENTS ? `Workers scan at most ${MAX_SOURCE_AGENTS} agents` : "There are too few coalitions to share out";
    run.notify(`${cause}, so this game is solved here.`);
    return auto.search(game, run);
  }

  const problem = await run.load(() => describeProblem(game, run));
  if (!problem) return;
  const check = game.kind === "function" ? new AnswerCheck(game, problem, run) : undefined;
  const coordinator = new Coordinator(run, problem, address, patience, connection);
  let keepResults = true;
  try {
    await coordinator.open(fresh).then(() => distribute(game, method, coordinator, check)).catch(unlessStopped);
    const result = run.result();
    if (result.status !== "aborted") await check?.verify(result);
    keepResults = result.status === "aborted" || result.status === "time-limit";
  } catch (error) {
    keepResults = !(error instanceof Mismatch);
    throw error;
  } finally {
    await coordinator.close(keepResults);
  }
}

function unlessStopped(error: unknown): void {
  if (!(error instanceof Stopped)) throw error;
}

/** An algorithm for `solve` that has the workers on this Redis compute the values of a random, graph or module game. */
export function cluster(options: ClusterOptions): Algorithm {
  requireKnownOptions(options ?? {}, ["redis", "fresh"], ["patience"]);
  const address = parseAddress(options?.redis);
  const { fresh = false } = options;
  if (typeof fresh !== "boolean") throw new InputError(`fresh must be true or false, but is ${quote(fresh)}.`);
  const settings = { address, fresh, patience: { ...PATIENCE, ...options.patience } };
  return { name: "cluster", honours: auto.honours, search: (game, run) => search(game, run, settings).catch(unlessStopped) };
}

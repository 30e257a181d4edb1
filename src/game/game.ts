import { InputError } from "../errors.js";
import { load } from "../wasm/load.js";
import type { FunctionGame } from "./function.js";
import type { GraphGame } from "./graph.js";
import type { ListedGame } from "./listed.js";
import type { RandomGame } from "./random.js";
import type { TableGame } from "./table.js";

export type Game = TableGame | RandomGame | GraphGame | FunctionGame | ListedGame;

/** A game that computes its values, and so can do without a table. */
export type ComputedGame = RandomGame | GraphGame | FunctionGame;

export function requireGame(game: Game): void {
  if (["table", "random", "graph", "function", "listed"].includes(game?.kind)) return;
  throw new InputError("Expected a game from tableGame, randomGame, functionGame, graphGame or listedGame.");
}

/** @internal Has `work` use a module that may have to be fetched first. A table that is released meanwhile lasts until the work ends. */
export async function withModule<Module, Answer>(game: Game, importer: () => Promise<Module>, work: (module: Module) => Promise<Answer>): Promise<Answer> {
  requireGame(game);
  const letGo = game.kind === "table" ? game.hold() : undefined;
  try {
    return await work(await load(importer));
  } finally {
    letGo?.();
  }
}

/** @internal What long work answers to. */
export interface Watch {
  readonly threads: number;
  /** Once true, the work returns as soon as it can, unfinished. */
  stopped(): boolean;
  /** Says how far the work is, from 0 to 1. Cheap to call often. */
  advance(fraction: number): void;
}

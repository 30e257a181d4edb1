// Opens the source of any game that gives its values on demand.
import type { Arena } from "../wasm/arena.js";
import { type FunctionSpec, openFunction } from "./function.js";
import { type GraphSpec, openGraph } from "./graph.js";
import { openRandom, type RandomSpec } from "./random.js";
import type { Source } from "./source-interface.js";

export { MAX_SOURCE_AGENTS, type Source } from "./source-interface.js";

/** Describes a game's values in plain data that any thread or machine can open. Only a closure cannot travel. */
export type SourceSpec = RandomSpec | GraphSpec | FunctionSpec;

/** The source keeps its state in the SOURCE region of this thread's slot, so the arena must not be a user's table. */
export async function openSource(spec: SourceSpec, arena: Arena): Promise<Source> {
  switch (spec.kind) {
    case "random":
      return openRandom(spec, arena);
    case "graph":
      return openGraph(spec, arena);
    case "function":
      return openFunction(spec, arena);
  }
}

// Opens the source of any game that gives its values on demand.
import type { FileSpec } from "../files/array.js";
import type { Arena } from "../wasm/arena.js";
import { type FunctionSpec, openFunction } from "./function.js";
import type { GraphSpec } from "./graph.js";
import { openGraph } from "./graph-source.js";
import type { RandomSpec } from "./random.js";
import { openRandom } from "./random-source.js";
import { openFile } from "./file-source.js";
import type { Source } from "./source-interface.js";

/** Describes a game's values in plain data that other threads and machines can open. A closure stays on its thread, and a file in its process. */
export type SourceSpec = RandomSpec | GraphSpec | FunctionSpec | FileSpec;

/** The source keeps its state in the SOURCE region of this thread's slot, so the arena must not be a user's table. */
export async function openSource(spec: SourceSpec, arena: Arena): Promise<Source> {
  switch (spec.kind) {
    case "random":
      return openRandom(spec, arena);
    case "graph":
      return openGraph(spec, arena);
    case "function":
      return openFunction(spec, arena);
    case "file":
      return openFile(spec, arena);
  }
}

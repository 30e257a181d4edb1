// The table of formats. A reader is loaded only when a file needs it.
import type { Game } from "../game/game.js";
import type { Reading } from "./reading.js";

const MIB = 2 ** 20;
const GIB = 2 ** 30;

/** @internal The options that apply to only some formats. */
export const PARTICULAR = ["order", "minimize", "modularity", "resolution", "unassigned", "onePer"] as const;

interface Entry {
  /** The uncompressed size of the largest file. */
  maxBytes: number;
  takes: readonly (typeof PARTICULAR)[number][];
  /** Besides the name of the format. */
  extensions?: readonly string[];
  binary?: true;
  load(): Promise<{ read(reading: Reading): Promise<Game> }>;
}

const VECTOR = ["minimize", "order"] as const;
const LIST = ["minimize", "unassigned"] as const;
const GRAPH = ["minimize", "modularity", "resolution"] as const;

const ENTRIES = {
  vector: { maxBytes: 64 * GIB, takes: VECTOR, extensions: ["vec"], load: () => import("./readers/vector.js") },
  f64: { maxBytes: 64 * GIB, takes: ["minimize"], binary: true, load: () => import("./readers/f64.js") },
  npy: { maxBytes: 64 * GIB, takes: VECTOR, binary: true, load: () => import("./readers/npy.js") },
  majan: { maxBytes: 64 * GIB, takes: ["minimize"], load: () => import("./readers/majan.js") },
  csv: { maxBytes: GIB, takes: [...LIST, "onePer"], extensions: ["tsv"], load: () => import("./readers/csv/index.js") },
  json: { maxBytes: 256 * MIB, takes: [...LIST, "order"], extensions: ["jsonc"], load: () => import("./readers/json.js") },
  orlib: { maxBytes: 4 * GIB, takes: LIST, load: () => import("./readers/orlib.js") },
  cats: { maxBytes: 4 * GIB, takes: ["unassigned"], load: () => import("./readers/cats.js") },
  cplib: { maxBytes: 512 * MIB, takes: GRAPH, load: () => import("./readers/cplib.js") },
  edges: { maxBytes: GIB, takes: GRAPH, extensions: ["edgelist"], load: () => import("./readers/edges/index.js") },
} as const;

export type Format = keyof typeof ENTRIES;
export const FORMATS = Object.keys(ENTRIES) as readonly Format[];
/** @internal */
export const READERS: Record<Format, Entry> = ENTRIES;

/** @internal The format that a file's extension names, under any ".gz". */
export function formatByExtension(name: string): Format | undefined {
  const extension = /\.(\w+)$/.exec(name.toLowerCase().replace(/\.gz$/, ""))?.[1] ?? "";
  return FORMATS.find((format) => format === extension || READERS[format].extensions?.includes(extension));
}

// The table of formats. A reader is loaded only when a file needs it.
import type { Game } from "../game/game.js";
import type { Reading, ReadSheet } from "./reading.js";

const MIB = 2 ** 20;
const GIB = 2 ** 30;

/** @internal The options that apply to only some formats. */
export const PARTICULAR = ["order", "minimize", "modularity", "resolution", "weight", "threshold", "unassigned", "onePer", "sheet"] as const;

interface Entry {
  /** The uncompressed size of the largest file. */
  maxBytes: number;
  takes: readonly (typeof PARTICULAR)[number][];
  /** Besides the name of the format. */
  extensions?: readonly string[];
  /** Tells the format beyond doubt: from the first bytes if it is binary, and else from the first lines, trimmed and without blank ones. */
  signature?: RegExp;
  binary?: true;
  /** A sheet of a workbook can have this layout. */
  inSheets?: true;
  load(): Promise<{ read(reading: Reading): Promise<Game | ReadSheet> }>;
}

const VECTOR = ["minimize", "order"] as const;
const LIST = ["minimize", "unassigned"] as const;
const GRAPH = ["minimize", "modularity", "resolution", "threshold"] as const;
const GRAPH_WITH_ATTRIBUTES = [...GRAPH, "weight"] as const;

/* eslint-disable no-control-regex -- signatures are bytes */
const ENTRIES = {
  vector: { maxBytes: 64 * GIB, takes: VECTOR, extensions: ["vec"], inSheets: true, load: () => import("./readers/vector.js") },
  f64: { maxBytes: 65 * GIB, takes: ["minimize"], binary: true, load: () => import("./readers/f64.js") },
  npy: { maxBytes: 65 * GIB, takes: VECTOR, signature: /^\x93NUMPY/, binary: true, load: () => import("./readers/npy.js") },
  majan: { maxBytes: 64 * GIB, takes: ["minimize"], signature: /^"*number\s+of\s+agents\s*(->|:|=)[^]{0,9999}\{ *\d/im, load: () => import("./readers/majan.js") },
  csv: { maxBytes: GIB, takes: [...LIST, "order", "onePer"], extensions: ["tsv"], inSheets: true, load: () => import("./readers/csv/index.js") },
  json: { maxBytes: 256 * MIB, takes: [...LIST, "order"], extensions: ["jsonc"], signature: /^(\/\/.*\n)*(\[\s*)?\{\s*"[^"]*"\s*:/, load: () => import("./readers/json/index.js") },
  orlib: { maxBytes: 4 * GIB, takes: LIST, load: () => import("./readers/orlib.js") },
  cats: { maxBytes: 4 * GIB, takes: ["unassigned"], signature: /^("?(goods|bids|dummy)[ \t,;"]+\d+[ \t,;"]*(%.*)?(\n|$)([%/,;].*\n)*){2,3}("?\d|(?![^]))/im, load: () => import("./readers/cats.js") },
  cplib: { maxBytes: 512 * MIB, takes: GRAPH, load: () => import("./readers/cplib.js") },
  edges: { maxBytes: GIB, takes: GRAPH_WITH_ATTRIBUTES, extensions: ["edgelist", "ncol"], inSheets: true, load: () => import("./readers/edges/index.js") },
  matrix: { maxBytes: GIB, takes: GRAPH, inSheets: true, load: () => import("./readers/matrix/index.js") },
  xlsx: { maxBytes: 64 * MIB, takes: PARTICULAR, extensions: ["xlsm"], signature: /^PK\x03\x04/, binary: true, load: () => import("./readers/xlsx/index.js") },
  gml: { maxBytes: GIB, takes: GRAPH_WITH_ATTRIBUTES, signature: /^((creator|version)\s.*\s)?graph\s*\[\s*(#|\w+[\s[])/im, load: () => import("./readers/gml.js") },
  graphml: { maxBytes: 256 * MIB, takes: GRAPH_WITH_ATTRIBUTES, signature: /<(\w+:)?graphml[\s>]/, load: () => import("./readers/graphml.js") },
  pajek: { maxBytes: GIB, takes: GRAPH, extensions: ["net", "paj"], signature: /^\* ?vertices\s+\d/im, load: () => import("./readers/pajek.js") },
  mtx: { maxBytes: GIB, takes: GRAPH, extensions: ["mm"], signature: /^%+ *MatrixMarket\s/im, load: () => import("./readers/mtx.js") },
  mps: { maxBytes: GIB, takes: LIST, signature: /^ROWS\n(\*.*\n)*[NELG][ \t]+\S/im, load: () => import("./readers/mps.js") },
} as const;

/** By way of this, the published types name the formats and not their readers. */
const keysOf = <Key extends string>(table: Record<Key, unknown>): readonly Key[] => Object.keys(table) as Key[];

export const FORMATS = keysOf(ENTRIES);
export type Format = (typeof FORMATS)[number];
/** @internal */
export const READERS: Record<Format, Entry> = ENTRIES;

export const WRITE_FORMATS = ["vector", "f64", "npy", "majan", "csv"] as const;
export type WriteFormat = (typeof WRITE_FORMATS)[number];

/** @internal The format that a file's extension names, under any ".gz". */
export function formatByExtension(name: string): Format | undefined {
  const extension = /\.(\w+)$/.exec(name.toLowerCase().replace(/\.gz$/, ""))?.[1] ?? "";
  return FORMATS.find((format) => format === extension || READERS[format].extensions?.includes(extension));
}

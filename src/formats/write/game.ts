// Writes a game block by block, so that one that computes its values needs no table.
import Papa from "papaparse";
import { BLOCK_BITS } from "../../../assembly/layout.js";
import { InputError, quote, requireKnownOptions } from "../../errors.js";
import { membersOf } from "../../game/agents.js";
import type { FunctionGame } from "../../game/function.js";
import { type Game, requireGame } from "../../game/game.js";
import { type ListedGame, refuseWinners } from "../../game/listed.js";
import { openSource } from "../../game/source.js";
import type { TableGame } from "../../game/table.js";
import { badValue } from "../../game/values.js";
import { Arena, DATA_PTR } from "../../wasm/arena.js";
import { compileKernels } from "../../wasm/kernels.js";
import { MAX_TABLE_AGENTS } from "../../wasm/shards.js";
import { tidyName } from "../collect/list.js";
import { EMPTY_WORD } from "../collect/members/codes.js";
import { firstNaN, NPY_MAGIC } from "../numbers/binary.js";
import { formatByExtension, WRITE_FORMATS, type WriteFormat } from "../registry.js";
import { guarded, quotedName } from "../text/exact-names.js";
import { TOTAL } from "../text/rows.js";

export interface WriteOptions {
  /** By default, what the extension says, and otherwise vector. */
  format?: WriteFormat;
  /** Aborting rejects the write, and leaves no file behind. */
  signal?: AbortSignal;
  /** Called with the part that is written, from 0 to 1. */
  onProgress?: (fraction: number) => void;
}

/** A function may be asynchronous or run on threads, which only filling a table allows for. That is a job for the layers above. */
type Tabulate = (game: FunctionGame) => Promise<TableGame>;

/** A complete game of more agents is past what the csv reader takes. */
const MAX_CSV_AGENTS = 23;
const BATCH = 2 ** 15;

type Chunk = string | Uint8Array;

interface Writer {
  header?(agents: number): Chunk;
  /** The values from mask `first` on. */
  batch(values: Float64Array, first: number, names: readonly string[]): Chunk;
  footer?: string;
}

/** Version 1.0, padded so that the data starts at byte 128. */
function npyHeader(agents: number): Uint8Array {
  const fields = `${`{'descr': '<f8', 'fortran_order': False, 'shape': (${2 ** agents},), }`.padEnd(117)}\n`;
  return Uint8Array.from(`${NPY_MAGIC}\x01\0${String.fromCharCode(fields.length)}\0${fields}`, (char) => char.charCodeAt(0));
}

/**
 * The names as the cells spell them. The reader takes plain cells as people mean them, so it would split, merge or drop
 * some names. If any is of that kind, all are put in quotes. `joined` says whether any coalition has two members.
 */
function spelledNames(names: readonly string[], joined: boolean): readonly string[] {
  const known = new Set(names.map((name) => name.toLowerCase()));
  const plain = joined ? /^[\p{L}\p{N}][\p{L}\p{M}\p{N} .'_&-]*$/u : /^\p{L}[\p{Ll}\d]+$/u;
  const isMadeOfNames = (name: string): boolean => name.includes(" ") && name.toLowerCase().split(" ").every((word) => known.has(word));
  const isPlain = (name: string): boolean => plain.test(name) && name === tidyName(name) && !EMPTY_WORD.test(name) && !TOTAL.test(name) && !isMadeOfNames(name);
  return known.size === names.length && names.every(isPlain) ? names : names.map(quotedName);
}

function csvRows(entries: [members: ArrayLike<number>, value: number][], spelled: readonly string[]): string {
  const rows = entries.map(([members, value]) => [guarded(Array.from(members, (agent) => spelled[agent]).join(" + ")), value]);
  return `${Papa.unparse(rows, { newline: "\n" })}\n`;
}

const CSV_HEADER = "coalition,value\n";
const bytesOf = (values: Float64Array): Uint8Array => new Uint8Array(values.buffer);

const WRITERS: Record<WriteFormat, Writer> = {
  vector: { batch: (values) => `${values.join("\n")}\n` },
  f64: { batch: bytesOf },
  npy: { header: npyHeader, batch: bytesOf },
  majan: {
    header: (agents) => `Number of agents -> ${agents}\n// Structure: {ID, value}\nCoalitions -> `,
    batch: (values, first) => Array.from(values, (value, i) => `${first + i > 0 ? " | " : ""}{${first + i}, ${value}}`).join(""),
    footer: "\n",
  },
  csv: {
    header: () => CSV_HEADER,
    batch(values, first, names) {
      const entries = Array.from(values, (value, i): [number[], number] => [membersOf(first + i), value]);
      return csvRows(entries.slice(first === 0 ? 1 : 0), spelledNames(names, names.length > 1));
    },
  },
};

/** All values in mask order, in arrays that are the caller's to keep. */
async function* batches(game: Exclude<Game, ListedGame>, tabulate: Tabulate): AsyncGenerator<Float64Array> {
  if (game.kind === "table" || game.kind === "function") {
    const table = game.kind === "table" ? game : await tabulate(game);
    try {
      for (const shard of table.shards) for (let start = 0; start < shard.length; start += BATCH) yield shard.slice(start, start + BATCH);
    } finally {
      if (table !== game) table.release();
    }
    return;
  }
  await compileKernels();
  const length = Math.min(BATCH, 2 ** game.agents);
  const bits = Math.min(BLOCK_BITS, game.agents);
  const arena = Arena.borrow(8 * BATCH);
  try {
    const source = await openSource(game.spec, arena);
    for (let first = 0; first < 2 ** game.agents; first += length) {
      for (let i = 0; i < length; i += 2 ** bits) source.fill(DATA_PTR + 8 * i, first + i, bits);
      yield arena.doubles(DATA_PTR, length).slice();
    }
  } finally {
    arena.recycle();
  }
}

async function* tableChunks(game: Exclude<Game, ListedGame>, writer: Writer, { onProgress }: WriteOptions, tabulate: Tabulate): AsyncGenerator<Chunk> {
  if (writer.header) yield writer.header(game.agents);
  let first = 0;
  for await (const values of batches(game, tabulate)) {
    if (first === 0) values[0] = 0;
    const bad = firstNaN(values);
    if (bad >= 0) throw badValue(NaN, membersOf(first + bad), game.names);
    yield writer.batch(values, first, game.names);
    first += values.length;
    onProgress?.(first / 2 ** game.agents);
  }
  if (writer.footer) yield writer.footer;
}

async function* listChunks(game: ListedGame, { onProgress }: WriteOptions): AsyncGenerator<Chunk> {
  yield CSV_HEADER;
  const spelled = spelledNames(game.names, game.members.length > game.values.length);
  for (let first = 0; first < game.values.length; first += BATCH) {
    const values = game.values.subarray(first, first + BATCH);
    yield csvRows(Array.from(values, (value, i) => [game.membersAt(first + i), value]), spelled);
    onProgress?.((first + values.length) / game.values.length);
  }
}

/** @internal The content of a file. What cannot be written is refused here, before the first chunk is asked for. */
export function gameChunks(game: Game, name: string, options: WriteOptions, tabulate: Tabulate): AsyncGenerator<Chunk> {
  requireGame(game);
  requireKnownOptions(options, ["format", "signal", "onProgress"]);
  refuseWinners(game, "written");
  const asked = options.format ?? formatByExtension(name) ?? (/\.bin(\.gz)?$/i.test(name) ? "f64" : "vector");
  const format = WRITE_FORMATS.find((known) => known === asked);
  if (!format) throw new InputError(`${name}: cannot write the format ${quote(asked)}, only ${WRITE_FORMATS.join(", ")}.`);
  if (game.kind === "listed") {
    // A CSV file names only the agents in its coalitions, and has no place to say that they may stay unassigned.
    if (format === "csv" && !game.unassigned && new Set(game.members).size === game.agents) return listChunks(game, options);
    throw new InputError(`${name}: a listed game can be written only as csv, and only if every agent must and can join a coalition. Tabulate it first.`);
  }
  const most = format === "csv" ? MAX_CSV_AGENTS : MAX_TABLE_AGENTS;
  if (game.agents > most) throw new InputError(`${name}: the ${format} format holds a complete game of at most ${most} agents, but this has ${game.agents}.`);
  return tableChunks(game, WRITERS[format], options, tabulate);
}

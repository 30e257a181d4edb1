// A table from an uncompressed binary file: loaded on all threads, or left where it lies.
import { InputError } from "../errors.js";
import { type ArrayLayout, arrayReader, closeArray, type FileSpec, openArray, requireUnchanged } from "../files/array.js";
import { cores } from "../wasm/platform.js";
import type { Shards } from "../wasm/shards.js";
import { nameAgents } from "./agents.js";
import { fillTable } from "./fill.js";
import { fileValue } from "./file-source.js";
import { TableGame } from "./table.js";

export const MAX_FILE_AGENTS = 33;

export interface TableFileOptions {
  /** Leave the values in the file. Only `solve` with `auto` takes such a game, and it keeps the file open until it is released. */
  inPlace?: boolean;
  threads?: number;
  maxMemory?: number;
  signal?: AbortSignal;
  onProgress?: (fraction: number) => void;
}

class TableInFile extends TableGame {
  declare readonly file: FileSpec;
  readonly #value: (mask: number) => number;
  #open = true;

  constructor(file: FileSpec) {
    super(nameAgents(file.agents), {}, file);
    this.#value = fileValue(file);
  }

  override get(mask: number): number {
    return this.#value(mask);
  }

  /** A solve holds its table from start to end, so this is where it learns that all it read was of one game. */
  override hold(): () => void {
    return () => requireUnchanged(this.file);
  }

  override release(): void {
    if (this.#open) closeArray(this.file);
    this.#open = false;
  }
}

async function load(file: FileSpec, { threads = cores, maxMemory, signal, onProgress }: TableFileOptions): Promise<TableGame> {
  let table;
  try {
    table = new TableGame(nameAgents(file.agents), { maxMemory });
    await fillTable(file, table.storage as Shards, { threads, stopped: () => signal?.aborted ?? false, advance: (fraction) => onProgress?.(fraction) });
    signal?.throwIfAborted();
    requireUnchanged(file);
    onProgress?.(1);
    return table;
  } catch (error) {
    table?.release();
    throw error;
  } finally {
    closeArray(file);
  }
}

/** For 16 agents or more. `warn` hears of a value for the empty coalition. */
export async function tableFromFile(path: string, layout: ArrayLayout, options: TableFileOptions, warn: (message: string) => void): Promise<TableGame> {
  if (options.inPlace && layout.agents > MAX_FILE_AGENTS) {
    throw new InputError(`the values are for ${layout.agents} agents, but a file holds at most ${MAX_FILE_AGENTS}.`);
  }
  const file = openArray(path, layout);
  const empty = new Float64Array(1);
  if (layout.firstMask === 0) arrayReader(file)(empty, 0);
  if (empty[0] !== 0 && Number.isFinite(empty[0])) warn(`the first value, ${empty[0]}, is the empty coalition's, and is ignored.`);
  return options.inPlace ? new TableInFile(file) : load(file, options);
}

// The entry point for files: coalition-solver/node.
import { pipeline } from "node:stream";
import { createGzip } from "node:zlib";
import { fileInput, writeWholeFile } from "./formats/files.js";
import { checkReadOptions, readInput, type ReadOptions, type ReadResult } from "./formats/read.js";
import { gameChunks, type WriteOptions } from "./formats/write/game.js";
import type { Game } from "./game/game.js";
import { tabulate } from "./solver/tabulate.js";

export { type Format, type ReadOptions, type ReadResult, resultToCsv } from "./formats/api.js";
export type { WriteOptions } from "./formats/write/game.js";

/** Reads a game from a file, or from standard input for "-". */
export async function readGameFile(path: string, options: ReadOptions = {}): Promise<ReadResult> {
  checkReadOptions(options);
  return readInput(await fileInput(path, options.signal), options);
}

/** Writes a game to a file, compressed if the name ends in ".gz". The file appears only once it is whole. */
export async function writeGameFile(game: Game, path: string, options: WriteOptions = {}): Promise<void> {
  const chunks = gameChunks(game, path, options, (computed) => tabulate(computed, { signal: options.signal }));
  async function* compressed(): AsyncGenerator<Uint8Array> {
    yield* pipeline(chunks, createGzip(), () => {});
  }
  await writeWholeFile(path, /\.gz$/i.test(path) ? compressed() : chunks, options.signal);
}

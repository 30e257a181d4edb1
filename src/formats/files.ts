// Files on disk. Of src/formats, only this file needs Node.
import { open, realpath, rename, rm, stat, writeFile } from "node:fs/promises";
import { fileError, InputError } from "../errors.js";
import { tableFromFile } from "../game/table-file.js";
import type { Input } from "./bytes/input.js";

const CHUNK_BYTES = 2 ** 20;

async function* fileChunks(path: string): AsyncGenerator<Uint8Array> {
  try {
    const file = await open(path);
    try {
      const buffer = new Uint8Array(CHUNK_BYTES);
      for (let length; (length = (await file.read(buffer, 0, buffer.length)).bytesRead) > 0; ) yield buffer.subarray(0, length);
    } finally {
      await file.close();
    }
  } catch (cause) {
    throw fileError(path, "read", cause);
  }
}

/** A file, or standard input for "-". The signal ends a wait for standard input. */
export async function fileInput(path: string, signal?: AbortSignal): Promise<Input> {
  if (path === "-") {
    const { addAbortSignal } = await import("node:stream");
    return { name: "standard input", once: true, open: () => (signal ? addAbortSignal(signal, process.stdin) : process.stdin) };
  }
  const stats = await stat(path).catch((cause) => Promise.reject(fileError(path, "read", cause)));
  if (stats.isDirectory()) throw new InputError(`${path}: this is a folder. Name a file in it.`);
  const input = { name: path, open: () => fileChunks(path) };
  if (!stats.isFile()) return { ...input, once: true };
  return { ...input, size: stats.size, readArray: (layout, options, warn) => tableFromFile(path, layout, options, warn) };
}

/**
 * Writes under a temporary name and renames at the end, so that `path` never holds half a file. On an error or an
 * abort the temporary file is removed, and whatever was at `path` is kept.
 */
export async function writeWholeFile(
  path: string,
  content: string | AsyncIterable<string | Uint8Array>,
  signal?: AbortSignal,
): Promise<void> {
  const existing = await stat(path).catch(() => undefined);
  if (existing?.isDirectory()) throw new InputError(`${path}: this is a folder. Name a file in it.`);
  // Renaming would replace a pipe or a device, or the link to a file, in place of writing to it.
  const direct = existing !== undefined && !existing.isFile();
  const target = existing?.isFile() ? await realpath(path) : path;
  const temporary = `${target}.${crypto.randomUUID().slice(0, 8)}.tmp`;
  try {
    if (direct) return await writeFile(path, content, { signal });
    const file = await open(temporary, "wx", existing?.mode);
    try {
      await writeFile(file, content, { signal });
      await file.datasync();
    } finally {
      await file.close();
    }
    signal?.throwIfAborted();
    await rename(temporary, target);
  } catch (cause) {
    await rm(temporary, { force: true }).catch(() => {});
    signal?.throwIfAborted();
    throw fileError(path, "write", cause);
  }
}

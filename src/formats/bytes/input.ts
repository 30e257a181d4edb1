// Where bytes come from, in one form.
import { InputError, quote } from "../../errors.js";
import type { ArrayLayout } from "../../files/array.js";
import type { TableGame } from "../../game/table.js";
import type { TableFileOptions } from "../../game/table-file.js";

/** The text of a game, or its bytes. */
export type GameData = string | ArrayBuffer | ArrayBufferView | Blob | ReadableStream<Uint8Array | string> | AsyncIterable<Uint8Array | string>;

/** @internal */
export interface Input {
  /** Starts every message, unless it is empty. Its extension helps to detect the format. */
  name: string;
  /** In bytes, where known. */
  size?: number;
  /** A chunk may be overwritten once the next one is asked for. */
  open(): AsyncIterable<Uint8Array>;
  /** The input cannot be opened twice, like a pipe. */
  once?: boolean;
  /** For a file on disk: takes an uncompressed array of values in mask order, on all threads. */
  readArray?(layout: ArrayLayout, options: TableFileOptions, warn: (message: string) => void): Promise<TableGame>;
}

const SLICE_BYTES = 2 ** 20;
const PATH = /^[\w.:~/\\-]+\.[a-z]\w{1,7}$/i;

function bytesOf(data: unknown): Uint8Array | undefined {
  if (typeof data === "string") return new TextEncoder().encode(data);
  if (ArrayBuffer.isView(data)) return new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
  // Unlike instanceof, this knows a buffer from another realm.
  return Object.prototype.toString.call(data) === "[object ArrayBuffer]" ? new Uint8Array(data as ArrayBuffer) : undefined;
}

async function* slices(size: number, slice: (start: number, end: number) => Uint8Array | Promise<Uint8Array>): AsyncGenerator<Uint8Array> {
  for (let start = 0; start < size; start += SLICE_BYTES) yield slice(start, start + SLICE_BYTES);
}

/** Safari cannot iterate a ReadableStream. */
function iteratorOf(stream: ReadableStream | AsyncIterable<unknown>): AsyncIterator<unknown> {
  if (!("getReader" in stream)) return stream[Symbol.asyncIterator]();
  const reader = stream.getReader();
  return { next: () => reader.read() as Promise<IteratorResult<unknown>>, return: () => reader.cancel().then(() => ({ done: true, value: undefined })) };
}

/** The signal ends a wait for a stream that has nothing to give. */
async function* streamChunks(stream: ReadableStream | AsyncIterable<unknown>, signal?: AbortSignal): AsyncGenerator<Uint8Array> {
  const iterator = iteratorOf(stream);
  let reject: (reason: unknown) => void = () => {};
  const abort = (): void => reject(signal?.reason);
  signal?.addEventListener("abort", abort);
  try {
    for (;;) {
      signal?.throwIfAborted();
      const { done, value } = await new Promise<IteratorResult<unknown>>((resolve, fail) => iterator.next().then(resolve, (reject = fail)));
      if (done) return;
      const bytes = bytesOf(value);
      if (!bytes) throw new InputError(`a stream must give bytes or text, but this gave ${quote(value)}.`);
      yield bytes;
    }
  } finally {
    signal?.removeEventListener("abort", abort);
    iterator.return?.().catch(() => {});
  }
}

/** @internal */
export function inputOf(data: GameData, name = "", signal?: AbortSignal): Input {
  if (typeof data === "string" && data.length < 260 && PATH.test(data)) {
    throw new InputError(`readGame takes the text of a game, but ${quote(data)} looks like a path. Use readGameFile from "coalition-solver/node".`);
  }
  const bytes = bytesOf(data);
  if (bytes) return { name, size: bytes.length, open: () => slices(bytes.length, (start, end) => bytes.subarray(start, end)) };
  if (data instanceof Blob) {
    const slice = async (start: number, end: number): Promise<Uint8Array> => new Uint8Array(await data.slice(start, end).arrayBuffer());
    return { name: name || ((data as File).name ?? ""), size: data.size, open: () => slices(data.size, slice) };
  }
  if (typeof data === "object" && data !== null && ("getReader" in data || Symbol.asyncIterator in data)) {
    return { name, once: true, open: () => streamChunks(data, signal) };
  }
  throw new InputError(`readGame: expected a string, bytes, a Blob or a stream, but got ${quote(data)}.`);
}

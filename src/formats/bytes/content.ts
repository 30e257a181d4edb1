// The bytes of an input: decompressed, within a limit, and with a look at their start.
import { formatBytes, InputError } from "../../errors.js";
import { breathe } from "../../wasm/platform.js";
import { gunzip, isGzip } from "./gzip.js";
import type { Input } from "./input.js";

/** Formats, encodings and separators are told from this many bytes. */
const HEAD_BYTES = 2 ** 16;
/** A head of fewer lines than this can be widened, to hold several rows of the largest matrix. */
const FEW_LINES = 8;
const WIDE_HEAD_BYTES = 2 ** 20;
/** Readers get chunks no longer than this, so that they can pause between them. */
export const CHUNK_BYTES = 2 ** 18;
export const LF = 10;
export const CR = 13;

export interface ContentOptions {
  /** Aborting rejects the read. */
  signal?: AbortSignal;
  /** Called with the part that is read, from 0 to 1, when the size of the input is known. */
  onProgress?: (fraction: number) => void;
}

export function joinBytes(parts: readonly Uint8Array[]): Uint8Array {
  const joined = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}

/** A stream whose start has been seen. Iterating it, once, still gives all of it. */
interface Peeked {
  head: Uint8Array;
  isAll: boolean;
  [Symbol.asyncIterator](): AsyncGenerator<Uint8Array>;
  close(): Promise<unknown>;
}

async function peek(chunks: AsyncGenerator<Uint8Array>, bytes = HEAD_BYTES): Promise<Peeked> {
  const parts: Uint8Array[] = [];
  for (let length = 0, next; length < bytes && !(next = await chunks.next()).done; length += next.value.length) {
    parts.push(new Uint8Array(next.value));
  }
  const start = joinBytes(parts);
  const close = (): Promise<unknown> => chunks.return(undefined);
  return {
    head: start.subarray(0, bytes),
    isAll: start.length < bytes,
    close,
    async *[Symbol.asyncIterator]() {
      try {
        yield start;
        yield* chunks;
      } finally {
        await close();
      }
    },
  };
}

/** @internal */
export class Content {
  /** The first HEAD_BYTES, or all if there are fewer. */
  head: Uint8Array = new Uint8Array();
  headIsAll = false;
  /** Known ahead only for an input that is not compressed. */
  size: number | undefined;
  /** A reader that is going to go through the content twice says so, for the sake of progress. */
  passes = 1;
  #pass = 0;
  #taken = 0;
  #reported = 0;
  #unread: Peeked | undefined;
  #limit = { bytes: Infinity, format: "" };

  private constructor(
    readonly input: Input,
    private readonly options: ContentOptions,
  ) {}

  static async open(input: Input, options: ContentOptions): Promise<Content> {
    const content = new Content(input, options);
    content.#setHead(await content.#start());
    return content;
  }

  /** Makes a head of only a few lines longer. Call it before `chunks`. */
  async widenHead(): Promise<void> {
    const count = (end: number): number => this.head.reduce((sum, byte) => sum + Number(byte === end), 0);
    if (this.headIsAll || this.head.length > HEAD_BYTES || count(LF) >= FEW_LINES || count(CR) >= FEW_LINES) return;
    this.#setHead(await peek(this.#unread![Symbol.asyncIterator](), WIDE_HEAD_BYTES));
  }

  /** Whether `chunks` can be called only once. */
  get once(): boolean {
    return this.input.once ?? false;
  }

  limit(bytes: number, format: string): void {
    this.#limit = { bytes, format };
    this.#requireWithinLimit(this.size ?? 0);
  }

  /** All the bytes. A chunk may be overwritten once the next one is asked for. */
  async *chunks(): AsyncGenerator<Uint8Array> {
    const stream = this.#unread ?? (await this.#start());
    this.#unread = undefined;
    let given = 0;
    for await (const chunk of stream) {
      this.#requireWithinLimit((given += chunk.length));
      for (let start = 0; start < chunk.length; start += CHUNK_BYTES) {
        await this.pause();
        yield chunk.subarray(start, start + CHUNK_BYTES);
      }
      const { size } = this.input;
      const fraction = size ? Math.min(1, (this.#pass + this.#taken / size) / this.passes) : 0;
      if (fraction > this.#reported) this.options.onProgress?.((this.#reported = fraction));
    }
    this.#pass++;
  }

  /** Lets the event loop turn, and throws if the read was aborted. Await it every few milliseconds. */
  async pause(): Promise<void> {
    await breathe();
    this.options.signal?.throwIfAborted();
  }

  async close(): Promise<void> {
    await this.#unread?.close();
  }

  #setHead(peeked: Peeked): void {
    this.#unread = peeked;
    this.head = peeked.head;
    this.headIsAll = peeked.isAll;
  }

  async #start(): Promise<Peeked> {
    const stored = await peek(this.#stored());
    if (isGzip(stored.head)) return peek(gunzip(stored));
    this.size = this.input.size;
    return stored;
  }

  async *#stored(): AsyncGenerator<Uint8Array> {
    this.#taken = 0;
    for await (const chunk of this.input.open()) {
      this.#taken += chunk.length;
      yield chunk;
    }
  }

  #requireWithinLimit(bytes: number): void {
    if (bytes <= this.#limit.bytes) return;
    const found = this.size === undefined ? "more" : formatBytes(bytes);
    const { format, bytes: most } = this.#limit;
    throw new InputError(`the limit for the ${format} format is ${formatBytes(most)} uncompressed, but this file has ${found}.`);
  }
}

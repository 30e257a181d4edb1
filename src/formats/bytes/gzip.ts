// Gzip, decompressed no faster than it is read.
import { formatBytes, InputError } from "../../errors.js";
import { node } from "../../wasm/platform.js";

/** Past the first FREE_BYTES, data may expand at most MAX_EXPANSION times. Real games expand about 2 to 20 times. */
const FREE_BYTES = 2 ** 26;
const MAX_EXPANSION = 200;
/** A browser inflates all of a piece at once, to as much as a thousand times its size. */
const PIECE_BYTES = 2 ** 15;

type Chunks = AsyncGenerator<Uint8Array<ArrayBuffer>>;

export function isGzip(head: Uint8Array): boolean {
  return head[0] === 0x1f && head[1] === 0x8b && head[2] === 8;
}

/** The next piece from its first byte that is not 0, or undefined at the end. */
async function afterPadding(rest: Uint8Array, pieces: Chunks): Promise<Uint8Array | undefined> {
  for (let piece: Uint8Array | undefined = rest; piece; piece = (await pieces.next()).value) {
    const start = piece.findIndex((byte) => byte !== 0);
    if (start >= 0) return piece.subarray(start);
  }
  return undefined;
}

/**
 * Node's own DecompressionStream queues hundreds of megabytes ahead of a slow reader. Its zlib goes on from one gzip member
 * to the next, but ends without a word at zeros between them, so a new inflater takes over after each padding.
 */
async function* inflateInNode(process: NodeJS.Process, pieces: Chunks): AsyncGenerator<Uint8Array> {
  try {
    for (let start = await afterPadding(new Uint8Array(), pieces); start; ) {
      const inflater = process.getBuiltinModule("node:zlib").createGunzip({ chunkSize: 2 ** 17 });
      let [last, fed] = [start, 0];
      const feed = async (): Promise<void> => {
        for (let piece: Uint8Array | undefined = last; piece; piece = (await pieces.next()).value) {
          fed += (last = piece).length;
          await new Promise((resolve) => inflater.write(last, resolve));
          if (inflater.destroyed || inflater.bytesWritten < fed) return;
        }
        inflater.end();
      };
      feed().catch((error: Error) => inflater.destroy(error));
      yield* inflater;
      start = await afterPadding(last.subarray(last.length - (fed - inflater.bytesWritten)), pieces);
    }
  } finally {
    // A read that is under way must not hold up an error or an abort.
    pieces.return(undefined).catch(() => {});
  }
}

async function* inflateInBrowser(pieces: Chunks): Chunks {
  const source = new ReadableStream<BufferSource>({
    async pull(controller) {
      const { done, value } = await pieces.next();
      if (done) controller.close();
      else controller.enqueue(value);
    },
    cancel: async () => void (await pieces.return(undefined)),
  });
  const reader = source.pipeThrough(new DecompressionStream("gzip")).getReader();
  try {
    for (let next; !(next = await reader.read()).done; ) yield next.value;
  } finally {
    reader.cancel().catch(() => {});
  }
}

export async function* gunzip(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  let taken = 0;
  let given = 0;
  let tooLarge = false;
  let readError: unknown;
  async function* pieces(): Chunks {
    try {
      for await (const chunk of chunks) {
        for (let start = 0; start < chunk.length; start += PIECE_BYTES) {
          const piece = new Uint8Array(chunk.subarray(start, start + PIECE_BYTES));
          taken += piece.length;
          yield piece;
        }
      }
    } catch (error) {
      throw (readError = error);
    }
  }
  try {
    for await (const chunk of node ? inflateInNode(node, pieces()) : inflateInBrowser(pieces())) {
      if ((tooLarge = (given += chunk.length) > FREE_BYTES + MAX_EXPANSION * taken)) break;
      yield chunk;
    }
  } catch (cause) {
    const advice = node ? "" : " A browser also refuses gzip files that were joined or padded: decompress those first.";
    throw readError ?? new InputError(`the gzip data is damaged or cut short (${(cause as Error).message}).${advice}`, { cause });
  }
  if (tooLarge) {
    throw new InputError(
      `the gzip data expands past the limit of ${formatBytes(FREE_BYTES)} plus ${MAX_EXPANSION} times its size. ` +
        "If the file is sound, decompress it first.",
    );
  }
}

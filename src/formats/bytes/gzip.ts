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

/** Node's own DecompressionStream queues hundreds of megabytes ahead of a slow reader. */
function inflateInNode(process: NodeJS.Process, pieces: Chunks): AsyncIterable<Uint8Array> {
  const inflater = process.getBuiltinModule("node:zlib").createGunzip({ chunkSize: 2 ** 17 });
  return process.getBuiltinModule("node:stream").pipeline(pieces, inflater, () => {});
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
    throw readError ?? new InputError(`the gzip data is damaged or cut short (${(cause as Error).message}).`, { cause });
  }
  if (tooLarge) {
    throw new InputError(
      `the gzip data expands past the limit of ${formatBytes(FREE_BYTES)} plus ${MAX_EXPANSION} times its size. ` +
        "If the file is sound, decompress it first.",
    );
  }
}

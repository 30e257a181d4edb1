// The zip archive that a workbook is. Its parts are found by its directory, and unpacked a piece at a time.
import { Inflate } from "fflate";
import { formatBytes, InputError, quote } from "../../../errors.js";
import { CHUNK_BYTES, joinBytes } from "../../bytes/content.js";
import { memoryLimit } from "../../collect/list.js";
import type { Reading } from "../../reading.js";
import { MAX_PARTS, MAX_UNPACKED_BYTES, requireAtMost } from "./limits.js";

/** A piece inflates to at most about a thousand times its size. */
const PIECE_BYTES = 2 ** 12;
const STORED = 0;

/** The records of the zip format: the mark that each starts with, where its fields lie, and its fixed length. */
const END = { mark: 0x06054b50, directory: 16, length: 22, longestComment: 0xffff };
const LOCATOR_64 = { mark: 0x07064b50, end: 8, length: 20 };
const END_64 = { directory: 48 };
const ENTRY = { mark: 0x02014b50, method: 10, checksum: 16, packed: 20, size: 24, name: 28, extra: 30, comment: 32, header: 42, length: 46 };
const EXTRA_64 = { mark: 1, size: 2, length: 4, inPlaceOf: 0xffffffff };
const HEADER = { name: 26, extra: 28, length: 30 };

interface Part {
  data: Uint8Array;
  stored: boolean;
  size: number;
  checksum: number;
}

export const damaged = (why: string): InputError => new InputError(`the workbook is damaged or cut short: ${why}.`);

/** Writers differ in the letter case and the slashes of a part's name. */
const keyOf = (path: string): string => path.toLowerCase().replaceAll("\\", "/").replace(/^\//, "");

/** fflate tells where a part lies only by unpacking all of it, or by a search for marks that packed data may hold by chance. */
function partsOf(zip: Uint8Array): Map<string, Part> {
  const integer = (at: number, bytes: number): number => {
    if (at < 0 || at + bytes > zip.length) throw damaged("its directory is not whole");
    return bytes === 0 ? 0 : zip[at] + 256 * integer(at + 1, bytes - 1);
  };
  let end = zip.length - END.length;
  while (integer(end, 4) !== END.mark) if (zip.length - END.length - end-- > END.longestComment) throw damaged("it has no directory");
  const locator = end - LOCATOR_64.length;
  let entry = integer(locator, 4) === LOCATOR_64.mark ? integer(integer(locator + LOCATOR_64.end, 8) + END_64.directory, 8) : integer(end + END.directory, 4);

  const parts = new Map<string, Part>();
  const decoder = new TextDecoder();
  while (integer(entry, 4) === ENTRY.mark) {
    const nameEnd = entry + ENTRY.length + integer(entry + ENTRY.name, 2);
    const extraEnd = nameEnd + integer(entry + ENTRY.extra, 2);
    let extra = nameEnd;
    while (extra < extraEnd && integer(extra, 2) !== EXTRA_64.mark) extra += EXTRA_64.length + integer(extra + EXTRA_64.size, 2);
    let wide = 0;
    const [size, packed, header] = [ENTRY.size, ENTRY.packed, ENTRY.header]
      .map((field) => integer(entry + field, 4))
      .map((value) => (value === EXTRA_64.inPlaceOf ? integer(extra + EXTRA_64.length + 8 * wide++, 8) : value));
    const start = header + HEADER.length + integer(header + HEADER.name, 2) + integer(header + HEADER.extra, 2);
    const part = { data: zip.subarray(start, start + packed), stored: integer(entry + ENTRY.method, 2) === STORED, size, checksum: integer(entry + ENTRY.checksum, 4) };
    parts.set(keyOf(decoder.decode(zip.subarray(entry + ENTRY.length, nameEnd))), part);
    requireAtMost(parts.size, MAX_PARTS, "parts in the archive");
    entry = extraEnd + integer(entry + ENTRY.comment, 2);
  }
  if (parts.size === 0) throw damaged("its directory is not whole");
  return parts;
}

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, crc) => {
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  return crc;
});

function crc32(bytes: Uint8Array, before: number): number {
  let crc = ~before;
  for (let i = 0; i < bytes.length; i++) crc = CRC_TABLE[(crc ^ bytes[i]) & 255] ^ (crc >>> 8);
  return ~crc >>> 0;
}

export class Archive {
  readonly #maxBytes: number;
  #unpacked = 0;

  private constructor(
    private readonly parts: Map<string, Part>,
    private readonly reading: Reading,
  ) {
    this.#maxBytes = Math.min(MAX_UNPACKED_BYTES, memoryLimit(reading));
  }

  static async open(reading: Reading): Promise<Archive> {
    const chunks: Uint8Array[] = [];
    for await (const chunk of reading.content.chunks()) chunks.push(new Uint8Array(chunk));
    return new Archive(partsOf(joinBytes(chunks)), reading);
  }

  has(path: string): boolean {
    return this.parts.has(keyOf(path));
  }

  /** A part that is wanted `whole` is refused by its stated size, and may not outgrow that. So the limit holds even where the archive lies. */
  async *unpack(path: string, whole: boolean): AsyncGenerator<Uint8Array> {
    const part = this.parts.get(keyOf(path));
    if (!part) throw damaged(`it lacks ${quote(path)}`);
    if (whole) this.#requireWithinLimit(this.#unpacked + part.size);
    let piece: Uint8Array;
    const inflater = new Inflate((inflated) => (piece = inflated));
    let [size, checksum] = [0, 0];
    for (let start = 0; start < part.data.length; start += PIECE_BYTES) {
      await this.reading.content.pause();
      const packed = (piece = part.data.subarray(start, start + PIECE_BYTES));
      try {
        if (!part.stored) inflater.push(packed, start + PIECE_BYTES >= part.data.length);
      } catch {
        throw damaged(`${quote(path)} cannot be unpacked`);
      }
      if ((size += piece.length) > part.size) throw damaged(`${quote(path)} is larger than stated`);
      this.#requireWithinLimit((this.#unpacked += Math.max(piece.length, packed.length)));
      checksum = crc32(piece, checksum);
      for (let at = 0; at < piece.length; at += CHUNK_BYTES) {
        yield piece.subarray(at, at + CHUNK_BYTES);
        await this.reading.content.pause();
      }
    }
    if (checksum !== part.checksum) throw damaged(`${quote(path)} does not match its checksum`);
  }

  #requireWithinLimit(bytes: number): void {
    if (bytes <= this.#maxBytes) return;
    throw new InputError(`the workbook unpacks to ${formatBytes(bytes)}, past the limit of ${formatBytes(this.#maxBytes)}. Save the sheet as CSV.`);
  }
}

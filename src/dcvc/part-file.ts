// The part file: one worker's values, in frames that are checked one by one. docs/dcvc.md gives the layout. Node only.
import { constants, statSync } from "node:fs";
import { type FileHandle, open } from "node:fs/promises";
import { crc32 } from "node:zlib";
import * as v from "valibot";
import { fileError, InputError } from "../errors.js";
import { MAX_AGENTS } from "../game/agents.js";
import { type Fingerprint, gameDifference } from "./fingerprint.js";
import { type Sizes, sizesBetween } from "./lists.js";
import { MAGIC } from "./part-magic.js";
import { MAX_WORKERS, planShares, type Share } from "./shares.js";

const VERSION = 1;
const PREFIX_BYTES = MAGIC.length + 4;
export const MAX_FRAME_VALUES = 2 ** 22;

export interface Plan extends Sizes {
  workers: number;
  times?: readonly number[];
}

export interface Header {
  game: Fingerprint;
  plan: Plan;
  /** Counts from 1, as on the command line. */
  worker: number;
}

const counting = (most: number) => v.pipe(v.number(), v.integer(), v.minValue(1), v.maxValue(most));

const HEADER = v.pipe(
  v.object({
    game: v.object({
      names: v.pipe(v.array(v.string()), v.maxLength(MAX_AGENTS)),
      source: v.string(),
      probes: v.array(v.string()),
    }),
    plan: v.object({
      workers: counting(MAX_WORKERS),
      times: v.optional(v.array(v.pipe(v.number(), v.finite(), v.gtValue(0)))),
      minSize: counting(MAX_AGENTS),
      maxSize: counting(MAX_AGENTS),
    }),
    worker: counting(MAX_WORKERS),
  }),
  v.check(({ game, plan }) => plan.minSize <= plan.maxSize && plan.maxSize <= game.names.length),
  v.check(({ plan, worker }) => worker <= plan.workers && (plan.times?.length ?? plan.workers) === plan.workers),
);

/** Gives the share of each worker, counted from 1. */
export function sharesOf(agents: number, { workers, times, minSize, maxSize }: Plan): (worker: number) => Share {
  const plan = planShares({ agents, workers, times, sizes: sizesBetween(minSize, maxSize) });
  return (worker) => plan.share(worker - 1);
}

/** Why two parts cannot go together, as a phrase for a message, or undefined if they can. */
export function mismatch(a: Header, b: Header): string | undefined {
  const terms = ({ plan }: Header): string[] => [
    `${plan.workers} workers`,
    `sizes ${plan.minSize} to ${plan.maxSize}`,
    plan.times ? `times ${plan.times.join()}` : "no times",
  ];
  const [ours, theirs] = [terms(a), terms(b)];
  const term = ours.findIndex((text, i) => text !== theirs[i]);
  // The probes depend on the sizes, so they are compared only within one plan.
  const difference = gameDifference(term < 0 ? a.game : { ...a.game, probes: [] }, b.game);
  if (difference) return `from a different game (${difference})`;
  return term < 0 ? undefined : `from a different share plan (${ours[term]}, against ${theirs[term]})`;
}

/** A frame is torn when the file ends before it does, and damaged when its bytes are not those that were written. */
export type Flaw = "torn" | "damaged";

/** Goes through a part from its start: reading while frames are sound, and then appending. */
export class PartFile {
  /** The end of the last sound frame. */
  #offset = 0;
  /** Each checksum continues the one before, which ties a frame to its place and to the header. */
  #checksum = 0;

  private constructor(
    readonly path: string,
    readonly handle: FileHandle,
  ) {}

  /** Has the file open while `work` runs. To write creates a file that is missing, and keeps one that exists. */
  static async use<T>(path: string, action: "read" | "write", work: (file: PartFile) => Promise<T>): Promise<T> {
    let handle: FileHandle | undefined;
    try {
      if (statSync(path, { throwIfNoEntry: false })?.isFile() === false) throw new InputError(`${path}: a part must be a regular file.`);
      handle = await open(path, action === "read" ? "r" : constants.O_RDWR | constants.O_CREAT);
      return await work(new PartFile(path, handle));
    } catch (cause) {
      throw fileError(path, action, cause);
    } finally {
      await handle?.close();
    }
  }

  /** A file that ends within the header, even an empty one, is torn. */
  async readHeader(): Promise<Header | Flaw> {
    const prefix = await this.#read(0, PREFIX_BYTES);
    const start = prefix.subarray(0, MAGIC.length);
    if (!start.equals(MAGIC.subarray(0, start.length))) throw new InputError(`${this.path}: this is not a part file.`);
    if (prefix.length < PREFIX_BYTES) return "torn";
    const version = prefix.readUInt32LE(MAGIC.length);
    if (version !== VERSION) {
      throw new InputError(`${this.path}: the part is in version ${version} of the format, but this release reads version ${VERSION}.`);
    }
    this.#offset = PREFIX_BYTES;
    const text = await this.#readFrame(8 * MAX_FRAME_VALUES);
    // Zeros are in no JSON text, but are in the length of any frame that follows: the length itself is wrong.
    if (text === "torn" && (await this.#read(PREFIX_BYTES + 4, 8 * MAX_FRAME_VALUES)).includes(0)) return "damaged";
    if (typeof text === "string") return text;
    try {
      return v.parse(HEADER, JSON.parse(text.toString()));
    } catch {
      return "damaged";
    }
  }

  /** Reads the `count` values of a share while `take` says to go on. Says how many were sound, and what flaw followed. */
  async readValues(
    count: number,
    take: (values: Float64Array, first: number) => boolean | Promise<boolean>,
  ): Promise<{ sound: number; flaw?: Flaw }> {
    let sound = 0;
    while (sound < count) {
      const bytes = await this.#readFrame(8 * Math.min(count - sound, MAX_FRAME_VALUES), 8);
      if (typeof bytes === "string") return { sound, flaw: bytes };
      const going = await take(new Float64Array(bytes.buffer, bytes.byteOffset, bytes.length / 8), sound);
      sound += bytes.length / 8;
      if (!going) return { sound };
    }
    return (await this.#read(this.#offset, 1)).length > 0 ? { sound, flaw: "damaged" } : { sound };
  }

  async writeHeader(header: Header): Promise<void> {
    const prefix = Buffer.concat([MAGIC], PREFIX_BYTES);
    prefix.writeUInt32LE(VERSION, MAGIC.length);
    this.#offset = 0;
    await this.dropTail();
    await this.#write(prefix);
    await this.#writeFrame(Buffer.from(JSON.stringify(header)));
  }

  writeValues(values: Float64Array): Promise<void> {
    return this.#writeFrame(new Uint8Array(values.buffer, values.byteOffset, values.byteLength));
  }

  /** Cuts off whatever follows the last sound frame. */
  dropTail(): Promise<void> {
    return this.handle.truncate(this.#offset);
  }

  async #readFrame(most: number, unit = 1): Promise<Buffer | Flaw> {
    const head = await this.#read(this.#offset, 4);
    if (head.length < 4) return "torn";
    const length = head.readUInt32LE();
    if (length === 0 || length > most || length % unit !== 0) return "damaged";
    const body = await this.#read(this.#offset + 4, length + 4);
    if (body.length < length + 4) return "torn";
    const payload = body.subarray(0, length);
    const checksum = crc32(payload, this.#checksum);
    if (checksum !== body.readUInt32LE(length)) return "damaged";
    this.#checksum = checksum;
    this.#offset += length + 8;
    return payload;
  }

  #writeFrame(payload: Uint8Array): Promise<void> {
    const frame = Buffer.allocUnsafe(payload.length + 8);
    frame.writeUInt32LE(payload.length);
    frame.set(payload, 4);
    frame.writeUInt32LE((this.#checksum = crc32(payload, this.#checksum)), payload.length + 4);
    return this.#write(frame);
  }

  /** Fewer bytes only at the end of the file. The buffer is aligned for doubles. */
  async #read(position: number, length: number): Promise<Buffer> {
    const bytes = Buffer.allocUnsafeSlow(length);
    let filled = 0;
    for (let got = 1; got > 0 && filled < length; filled += got) {
      got = (await this.handle.read(bytes, filled, length - filled, position + filled)).bytesRead;
    }
    return bytes.subarray(0, filled);
  }

  async #write(bytes: Buffer): Promise<void> {
    for (let sent = 0; sent < bytes.length; ) {
      sent += (await this.handle.write(bytes, sent, bytes.length - sent, this.#offset + sent)).bytesWritten;
    }
    this.#offset += bytes.length;
  }
}

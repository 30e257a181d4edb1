// An uncompressed array of numbers in a file, read in place from any thread. Node's modules are fetched at run time,
// since the workers of a browser hold this code too, though they never call it.
import { InputError } from "../errors.js";
import { node } from "../wasm/platform.js";

/** How the values of a game lie in a file, in mask order. */
export interface ArrayLayout {
  /** As NumPy writes it: byte order, kind and width in bytes, such as "<f8". */
  type: string;
  /** Of the first value, in bytes. */
  offset: number;
  agents: number;
  /** 1 if the empty coalition is left out. */
  firstMask: number;
}

/** An open file, as plain data. The threads of a process share its descriptors. */
export interface FileSpec extends ArrayLayout {
  kind: "file";
  path: string;
  descriptor: number;
  /** The file's size and times when it was opened. */
  stamp: string;
}

const fs = (): typeof import("node:fs") => node!.getBuiltinModule("node:fs");

/** Unlike the time of modification, the time of change cannot be set back. */
function stampOf(descriptor: number): string {
  const { size, mtimeNs, ctimeNs } = fs().fstatSync(descriptor, { bigint: true });
  return [size, mtimeNs, ctimeNs].join();
}

/** The byte at which the value of a mask starts. */
function positionOf({ type, offset, firstMask }: ArrayLayout, mask: number): number {
  return offset + (mask - firstMask) * Number(type[2]);
}

export function openArray(path: string, layout: ArrayLayout): FileSpec {
  const descriptor = fs().openSync(path, "r");
  const file: FileSpec = { ...layout, kind: "file", path, descriptor, stamp: stampOf(descriptor) };
  // The layout comes from an earlier look at the file.
  if (fs().fstatSync(descriptor).size === positionOf(layout, 2 ** layout.agents)) return file;
  closeArray(file);
  throw changed(path);
}

export function closeArray({ descriptor }: FileSpec): void {
  fs().closeSync(descriptor);
}

function changed(path: string): InputError {
  return new InputError(`${path}: the file changed while it was being read. Run again once nothing is writing to it.`);
}

export function requireUnchanged({ path, descriptor, stamp }: FileSpec): void {
  if (stampOf(descriptor) !== stamp) throw changed(path);
}

const ARRAY_TYPES: Record<string, new (buffer: ArrayBuffer) => ArrayLike<number> | BigInt64Array | BigUint64Array> = {
  f8: Float64Array, f4: Float32Array,
  i8: BigInt64Array, i4: Int32Array, i2: Int16Array, i1: Int8Array,
  u8: BigUint64Array, u4: Uint32Array, u2: Uint16Array, u1: Uint8Array, b1: Uint8Array,
};

/** Returns a function that fills an array with the values from a mask on. They are not checked. */
export function arrayReader(file: FileSpec): (to: Float64Array, first: number) => void {
  const { path, descriptor, type, firstMask } = file;
  const { readSync } = fs();
  const width = Number(type[2]);
  function readBytes(to: NodeJS.ArrayBufferView, first: number): void {
    for (let done = 0, count; done < to.byteLength; done += count) {
      try {
        count = readSync(descriptor, to, done, to.byteLength - done, positionOf(file, first) + done);
      } catch (cause) {
        throw new InputError(`${path}: cannot read the file: ${(cause as Error).message}.`, { cause });
      }
      if (count === 0) throw changed(path);
    }
  }
  let raw = new ArrayBuffer(0);
  function readConverted(to: Float64Array, first: number): void {
    if (raw.byteLength !== to.length * width) raw = new ArrayBuffer(to.length * width);
    const bytes = node!.getBuiltinModule("node:buffer").Buffer.from(raw);
    readBytes(bytes, first);
    // Wasm is little-endian, and so is every machine that runs it with SIMD.
    if (type[0] === ">" && width > 1) bytes[`swap${(8 * width) as 16 | 32 | 64}`]();
    const numbers = new ARRAY_TYPES[type.slice(1)](raw);
    if (typeof numbers[0] === "bigint") for (let i = 0; i < to.length; i++) to[i] = Number(numbers[i]);
    else to.set(numbers as ArrayLike<number>);
  }
  const read = type === "<f8" ? readBytes : readConverted;
  return (to, first) => {
    if (first >= firstMask) return read(to, first);
    to[0] = 0;
    read(to.subarray(1), 1);
  };
}

export function foundNaN(file: FileSpec, mask: number): InputError {
  return new InputError(
    `${file.path}: the value at index ${mask - file.firstMask} (byte ${positionOf(file, mask)}) is NaN. ` +
      "To forbid a coalition, use -Infinity (Infinity when minimising).",
  );
}

// Arrays of binary numbers.
import { InputError } from "../../errors.js";
import { CHUNK_BYTES, type Content } from "../bytes/content.js";

export const NPY_MAGIC = "\x93NUMPY";

/** IEEE 754 binary16: a sign, 5 bits of exponent and 10 of fraction. */
function fromHalf(bits: number): number {
  const exponent = (bits >> 10) & 31;
  const fraction = bits & 1023;
  const size = exponent === 31 ? (fraction === 0 ? Infinity : NaN) : exponent === 0 ? fraction * 2 ** -24 : (1024 + fraction) * 2 ** (exponent - 25);
  return bits >> 15 ? -size : size;
}

/** NumPy's types, by kind and width in bytes. */
export const TYPES: Record<string, (view: DataView, at: number, little: boolean) => number> = {
  f8: (view, at, little) => view.getFloat64(at, little),
  f4: (view, at, little) => view.getFloat32(at, little),
  f2: (view, at, little) => fromHalf(view.getUint16(at, little)),
  i8: (view, at, little) => Number(view.getBigInt64(at, little)),
  i4: (view, at, little) => view.getInt32(at, little),
  i2: (view, at, little) => view.getInt16(at, little),
  i1: (view, at) => view.getInt8(at),
  u8: (view, at, little) => Number(view.getBigUint64(at, little)),
  u4: (view, at, little) => view.getUint32(at, little),
  u2: (view, at, little) => view.getUint16(at, little),
  u1: (view, at) => view.getUint8(at),
  b1: (view, at) => view.getUint8(at),
};

export function firstNaN(values: Float64Array): number {
  for (let i = 0; i < values.length; i++) if (values[i] !== values[i]) return i;
  return -1;
}

/** The values of a type such as "<f8" that start at byte `offset`. */
export function binaryPass(content: Content, type: string, offset: number): (take: (values: Float64Array) => void) => Promise<void> {
  const width = Number(type[2]);
  const read = TYPES[type.slice(1)];
  return async (take) => {
    const bytes = new Uint8Array(CHUNK_BYTES + 8);
    const view = new DataView(bytes.buffer);
    // Wasm is little-endian, and so is every machine that runs it with SIMD.
    const native = type === "<f8";
    const batch = native ? new Float64Array(bytes.buffer) : new Float64Array(bytes.length);
    let skip = offset;
    let length = 0;
    let index = 0;
    for await (const chunk of content.chunks()) {
      const data = chunk.subarray(skip);
      skip -= chunk.length - data.length;
      bytes.set(data, length);
      length += data.length;
      const values = batch.subarray(0, Math.floor(length / width));
      if (!native) for (let i = 0; i < values.length; i++) values[i] = read(view, i * width, type[0] !== ">");
      const bad = firstNaN(values);
      if (bad >= 0) {
        throw new InputError(
          `the value at index ${index + bad} (byte ${offset + (index + bad) * width}) is NaN. ` +
            "To forbid a coalition, use -Infinity (Infinity when minimising).",
        );
      }
      take(values);
      index += values.length;
      bytes.copyWithin(0, values.length * width, length);
      length %= width;
    }
    if (length > 0) throw endsInValue(index);
  };
}

export function endsInValue(whole: number): InputError {
  return new InputError(`the file is cut short: it ends in the middle of a value, after ${whole} whole ones.`);
}

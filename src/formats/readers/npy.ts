// NumPy's .npy: the values of all coalitions, as an array of one dimension.
import { InputError, quote } from "../../errors.js";
import type { Game } from "../../game/game.js";
import type { Content } from "../bytes/content.js";
import { readTable } from "../collect/table.js";
import { binaryPass, NPY_MAGIC, TYPES } from "../numbers/binary.js";
import type { Reading } from "../reading.js";
import { latin1 } from "../text/encoding.js";

function isNpy({ head }: Content): boolean {
  return latin1(head.subarray(0, NPY_MAGIC.length)) === NPY_MAGIC;
}

function npyHeader({ head }: Content): { type: string; count: number; offset: number } {
  const version = head[NPY_MAGIC.length];
  if (version < 1 || version > 3) throw new InputError(`this is version ${version} of the npy format, but only 1 to 3 are known.`);
  const start = version === 1 ? 10 : 12;
  const offset = start + head.subarray(8, start).reduceRight((length, byte) => 256 * length + byte, 0);
  if (offset > head.length) throw new InputError("the npy header is cut short, or longer than the limit of 64 KiB.");
  const header = latin1(head.subarray(start, offset));
  const type = /["']descr["']: *["']([^"']*)/.exec(header)?.[1] ?? "a record";
  const shape = /["']shape["']: *\(([\d, L]*)\)/.exec(header)?.[1];
  if (shape === undefined) throw new InputError("the npy header is damaged: it gives no shape.");
  if (!/^[<>|][a-z]\d$/.test(type) || !(type.slice(1) in TYPES)) {
    throw new InputError(`the array's type is ${quote(type)}, but it must hold floats or integers. Save array.astype(float).`);
  }
  const lengths = (shape.match(/\d+/g) ?? []).map(Number).filter((length) => length !== 1);
  if (lengths.length > 1) throw new InputError(`the array's shape is ${quote(shape)}, but it must be one row of values, indexed by mask. For a matrix of pairs, use numpy.savetxt.`);
  return { type, count: lengths[0] ?? 1, offset };
}

export function read(reading: Reading): Promise<Game> {
  const { content } = reading;
  if (!isNpy(content)) throw new InputError("this is not a NumPy .npy file: it does not start like one.");
  const { type, count, offset } = npyHeader(content);
  const expected = offset + count * Number(type[2]);
  if (content.size !== undefined && content.size !== expected) {
    const cause = content.size < expected ? "the file is cut short" : "the file goes on after the array";
    throw new InputError(`${cause}: ${count} values take ${expected} bytes, but it has ${content.size}.`);
  }
  // No typed array holds 16-bit floats, so threads cannot take them straight from the file.
  const array = type.endsWith("f2") ? undefined : { type, offset };
  return readTable(reading, { flexible: true, count, pass: binaryPass(content, type, offset), array });
}

// The f64 format: the values of all coalitions, as raw little-endian doubles.
import { InputError } from "../../errors.js";
import type { Game } from "../../game/game.js";
import { readTable } from "../collect/table.js";
import { option } from "../messages.js";
import { binaryPass, endsInValue } from "../numbers/binary.js";
import type { Reading } from "../reading.js";
import { isText } from "../text/encoding.js";

export function read(reading: Reading): Promise<Game> {
  const { content } = reading;
  const { size } = content;
  if (isText(content)) throw new InputError(`this is text, not raw doubles. For values as text, use ${option("format", "vector")}.`);
  if (size !== undefined && size % 8 !== 0) throw endsInValue(Math.floor(size / 8));
  return readTable(reading, { flexible: false, count: size && size / 8, pass: binaryPass(content, "<f8", 0), array: { type: "<f8", offset: 0 } });
}

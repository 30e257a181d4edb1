// Text in pieces that are decoded and end where a reader can stop.
import { formatBytes, InputError } from "../../errors.js";
import { CR, joinBytes, LF } from "../bytes/content.js";
import { placed } from "../messages.js";
import type { Reading } from "../reading.js";
import { lineDecoder, textBytes } from "./encoding.js";

export const MAX_LINE_BYTES = 2 ** 20;

const endsLine = (byte: number): boolean => byte === LF || byte === CR;

/** The text in blocks that each end with a byte that `ends` accepts, and the last with "\n". By default, whole lines. */
export async function* textBlocks(reading: Reading, nextLine: () => number, ends = endsLine): AsyncGenerator<string> {
  const decode = lineDecoder(reading, nextLine);
  let rest: Uint8Array[] = [];
  let restBytes = 0;
  let afterCr = false;
  for await (const whole of textBytes(reading.content)) {
    if (whole.length === 0) continue;
    const chunk: Uint8Array = whole.subarray(afterCr && whole[0] === LF ? 1 : 0);
    afterCr = chunk.at(-1) === CR;
    const end = chunk.findLastIndex(ends) + 1;
    if (restBytes + (end > 0 ? chunk.findIndex(ends) : chunk.length) > MAX_LINE_BYTES) {
      throw new InputError(`line ${nextLine()}: the line is longer than the limit of ${formatBytes(MAX_LINE_BYTES)}.`);
    }
    if (end > 0) {
      yield decode(joinBytes([...rest, chunk.subarray(0, end)]));
      [rest, restBytes] = [[], 0];
    }
    rest.push(new Uint8Array(chunk.subarray(end)));
    restBytes += chunk.length - end;
  }
  yield `${decode(joinBytes(rest))}\n`;
}

/** Gives each line that is not blank, trimmed, and adds its number to the message of any InputError from `onLine`. */
export async function readLines(reading: Reading, onLine: (text: string, line: number) => void): Promise<void> {
  let line = 1;
  for await (const block of textBlocks(reading, () => line)) {
    try {
      for (let start = 0, end; (end = block.indexOf("\n", start)) >= 0; start = end + 1, line++) {
        const text = block.slice(start, end).trim();
        if (text !== "") onLine(text, line);
      }
    } catch (error) {
      throw placed(`line ${line}`, error);
    }
  }
}

/** Returns a function that gives the line of an offset in `text`. Offsets must not go down. */
export function lineCounter(text: string, firstLine = 1): (offset: number) => number {
  let line = firstLine;
  let end = text.indexOf("\n");
  return (offset) => {
    for (; end >= 0 && end < offset; line++) end = text.indexOf("\n", end + 1);
    return line;
  };
}

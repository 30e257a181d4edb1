// Text in pieces that are decoded and end where a reader can stop.
import { formatBytes, InputError } from "../../errors.js";
import { CR, joinBytes, LF } from "../bytes/content.js";
import { placed } from "../messages.js";
import type { Reading } from "../reading.js";
import { COMMENT_MARK, lineDecoder, textBytes } from "./encoding.js";

export const MAX_LINE_BYTES = 2 ** 20;

const MAX_BLANK_LINES = 2 ** 21;
const BLANK_LINES_PER_ITEM = 8;

/** Lines without data take time and count towards no other limit. `items` are the lines, numbers or elements that hold data. */
export function requireFewBlanks(lines: number, items: number): void {
  if (lines - items <= MAX_BLANK_LINES + BLANK_LINES_PER_ITEM * items) return;
  throw new InputError(`line ${lines}: the file has more than the limit of ${MAX_BLANK_LINES} blank lines and comments.`);
}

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
export async function readLines(reading: Reading, onLine: (text: string, line: number, indented: boolean) => void): Promise<void> {
  let line = 1;
  let filled = 0;
  for await (const block of textBlocks(reading, () => line)) {
    try {
      for (let start = 0, end; (end = block.indexOf("\n", start)) >= 0; start = end + 1, line++) {
        const text = block.slice(start, end).trim();
        if (text === "") continue;
        if (!COMMENT_MARK.test(text) && !text.startsWith("*")) filled++;
        onLine(text, line, block[start] !== text[0]);
      }
    } catch (error) {
      throw placed(`line ${line}`, error);
    }
    requireFewBlanks(line, filled);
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

// What the two commands share: lists of names and of numbers, and the folder for their output.
import { mkdir } from "node:fs/promises";
import { InvalidArgumentError } from "commander";
import { decimal, listOf, type Parser, wholeNumber } from "../../src/cli/flags.js";
import { sizesBetween } from "../../src/dcvc/lists.js";
import { fileError, quote } from "../../src/errors.js";
import { MAX_SOURCE_AGENTS } from "../../src/game/source-interface.js";

const MAX_RANGE = 10000;

export function namesFrom<Name extends string>(known: readonly Name[]): Parser<Name[]> {
  return listOf((text) => {
    const name = known.find((name) => name === text);
    if (name) return name;
    throw new InvalidArgumentError(`There is no ${quote(text)}. Choose from ${known.join(", ")}.`);
  });
}

/** Whole numbers and ranges, such as "12,15-20". */
function numbersFrom(least: number, most?: number): Parser<number[]> {
  const range: Parser<number[]> = (text) => {
    const [first, last = first, ...more] = text.split("-").map(wholeNumber(least, most));
    if (more.length === 0 && first <= last && last - first < MAX_RANGE) return sizesBetween(first, last);
    throw new InvalidArgumentError(`Expected a rising range of at most ${MAX_RANGE} numbers, such as 15-20.`);
  };
  return (text) => [...new Set(listOf(range)(text).flat())];
}

export const agentCounts = numbersFrom(1, MAX_SOURCE_AGENTS);
export const seedList = numbersFrom(0);
export const positiveSeconds = decimal("a number of seconds above 0", (seconds) => seconds > 0);

export async function makeFolder(path: string): Promise<void> {
  await mkdir(path, { recursive: true }).catch((cause) => Promise.reject(fileError(path, "write", cause)));
}

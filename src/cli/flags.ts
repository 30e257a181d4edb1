// Strict parsers for the values of flags. Commander puts the flag and the given text before each message.
import bytes from "bytes";
import { InvalidArgumentError, Option } from "commander";
import { InputError, quote, quoteSome } from "../errors.js";

export type Parser<T> = (text: string) => T;

export function wholeNumber(least: number, most = Number.MAX_SAFE_INTEGER): Parser<number> {
  return (text) => {
    const number = Number(text);
    if (/^\d+$/.test(text) && number >= least && number <= most) return number;
    const open = most === Number.MAX_SAFE_INTEGER && !(number > most);
    throw new InvalidArgumentError(`Expected a whole number ${open ? `of at least ${least}` : `from ${least} to ${most}`}.`);
  };
}

/** A finite number without a sign. `expected` completes the sentence "Expected ...". */
export function decimal(expected: string, valid: (number: number) => boolean = () => true): Parser<number> {
  return (text) => {
    const number = Number(text);
    if (/^(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text) && Number.isFinite(number) && valid(number)) return number;
    throw new InvalidArgumentError(`Expected ${expected}.`);
  };
}

export function signedDecimal(expected: string): Parser<number> {
  return (text) => (text.startsWith("-") ? -decimal(expected)(text.slice(1)) : decimal(expected)(text));
}

export function listOf<T>(parse: Parser<T>): Parser<T[]> {
  return (text) => text.split(",").map((item) => parse(item.trim()));
}

/** `bytes` reads any text that it does not know, even "2GiB", as its leading digits, so it is given only its own form. */
export function byteSize(text: string): number {
  const [, number, unit] = /^(\d+(?:\.\d+)?) ?(?:([kmgtp])(?:i?b)?|b)?$/i.exec(text) ?? [];
  const size = number === undefined ? null : bytes.parse(unit ? `${number}${unit}b` : number);
  if (size) return size;
  throw new InvalidArgumentError("Expected a size such as 512MB or 1.5GB.");
}

const withoutCase = (name: string): string => name.normalize().replace(/\s+/g, " ").toLowerCase();
const withoutAccents = (name: string): string => withoutCase(name).normalize("NFD").replace(/\p{M}/gu, "");

/**
 * The indices of agents given as "Ann,Bob" or "1,3". A name comes before a number, as agents may be named "0" or "17".
 * Letter case and accents matter only where they tell two agents apart.
 */
export function findAgents(text: string, names: readonly string[], flag: string): number[] {
  return text.split(",").map((item) => {
    const given = item.trim();
    if (names.includes(given)) return names.indexOf(given);
    if (/^\d+$/.test(given) && Number(given) >= 1 && Number(given) <= names.length) return Number(given) - 1;
    for (const key of [withoutCase, withoutAccents]) {
      const alike = names.filter((name) => key(name) === key(given));
      if (alike.length === 1) return names.indexOf(alike[0]);
      if (alike.length > 1) throw new InputError(`${flag}: ${quote(given)} could be ${quote(alike[0])} or ${quote(alike[1])}. Spell it exactly.`);
    }
    throw new InputError(`${flag}: there is no agent ${quote(given)}. Give names (${quoteSome(names, 3)}) or numbers from 1 to ${names.length}.`);
  });
}

export function threadsOption(): Option {
  return new Option("--threads <n>", "threads to use (default: one for each core)").argParser(wholeNumber(1));
}

export function agentsOption(): Option {
  return new Option("--agents <n>", "the number of agents of the random game").argParser(wholeNumber(1));
}

export function quietOption(): Option {
  return new Option("-q, --quiet", "no progress bar and no notices");
}

/** Text for `addHelpText("after", ...)`. Each example is what follows "coalition". */
export function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  coalition ${line}`).join("\n")}`;
}

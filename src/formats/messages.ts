// The parts of a reader's messages that only its caller can word: the names of options, and the place.
import { InputError } from "../errors.js";

/** The options that messages speak of. `apart` is an option of `solve`. */
export type OptionName = "format" | "order" | "minimize" | "modularity" | "resolution" | "weight" | "threshold" | "unassigned" | "onePer" | "sheet" | "apart";

/** Names an option, with or without a value, in a sentence such as "If these are edges, use ...". */
export type NameOption = (option: OptionName, value?: string) => string;

/** Readers quote all text from a file, which escapes these control characters. So no file can forge a placeholder. */
// eslint-disable-next-line no-control-regex
const PLACEHOLDER = /\x02(\w+)(?:=([^\x03]*))?\x03/g;
const SWITCHES: readonly OptionName[] = ["minimize", "modularity", "unassigned"];

/** @internal A placeholder for an option in a message, which `withOptionNames` fills. */
export function option(name: OptionName, value?: string): string {
  return `\x02${name}${value === undefined ? "" : `=${JSON.stringify(value)}`}\x03`;
}

const asInCode: NameOption = (name, value) =>
  value !== undefined ? `${name}: ${JSON.stringify(value)}` : SWITCHES.includes(name) ? `${name}: true` : `the ${name} option`;

/** @internal */
export function withOptionNames(message: string, nameOption = asInCode): string {
  return message.replace(PLACEHOLDER, (_, name: OptionName, value?: string) => nameOption(name, value && (JSON.parse(value) as string)));
}

/** @internal Starts the message of an InputError with a place. Any other error is returned as it is. */
export function placed(place: string, error: unknown): unknown {
  if (error instanceof InputError && !error.message.startsWith(`${place}: `)) error.message = `${place}: ${error.message}`;
  return error;
}

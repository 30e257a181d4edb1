// Reads a game from bytes, in Node or in a browser.
import { InputError, quote, requireKnownOptions } from "../errors.js";
import type { Game } from "../game/game.js";
import { Content } from "./bytes/content.js";
import { type GameData, type Input, inputOf } from "./bytes/input.js";
import { findFormat } from "./detect/index.js";
import { type NameOption, option, withOptionNames } from "./messages.js";
import { ORDERS, type ReaderOptions, type Reading } from "./reading.js";
import { type Format, FORMATS, PARTICULAR, READERS } from "./registry.js";
import { summarize } from "./summary.js";

export interface ReadOptions extends ReaderOptions {
  /** By default it is detected, wherever that is safe. */
  format?: Format;
  /** How messages name an option. By default, as code does. */
  nameOption?: NameOption;
}

export interface ReadResult {
  game: Game;
  /** Whether to solve with `minimize`: as asked, or as the file implies. */
  minimize: boolean;
  warnings: string[];
  /** What the input was read as. For a workbook, the layout of its sheet. */
  format: Format;
  /** The kind of game, its counts and where its values came from, as in "a network of 4 agents and 3 edges, each of weight 1". */
  summary: string;
  /** For a workbook: the sheet that was read. */
  sheet?: string;
  /** For a workbook: the names of all its sheets. An InputError about a workbook has them too. */
  sheets?: string[];
  /** For a sheet of coalitions: the headings that `onePer` could name. */
  columns?: string[];
}

const OPTIONS = ["format", ...PARTICULAR, "maxMemory", "nameOption", "signal", "onProgress"];

/** @internal `more` are the options that only one entry point has. */
export function checkReadOptions(options: ReadOptions, more: readonly string[] = []): void {
  requireKnownOptions(options, [...OPTIONS, ...more], ["inPlace", "threads"]);
  const oneOf = (name: keyof ReadOptions, allowed: readonly unknown[]): void => {
    const given = options[name];
    if (given !== undefined && !allowed.includes(given)) throw new InputError(`${name} must be one of ${allowed.join(", ")}, but is ${quote(given)}.`);
  };
  const ofType = (name: keyof ReadOptions, type: string): void => {
    if (options[name] !== undefined && typeof options[name] !== type) throw new InputError(`${name} must be a ${type}, but is ${quote(options[name])}.`);
  };
  oneOf("format", FORMATS);
  oneOf("order", ORDERS);
  for (const name of ["minimize", "modularity", "unassigned"] as const) oneOf(name, [true, false]);
  for (const name of ["weight", "onePer", "sheet"] as const) ofType(name, "string");
  ofType("resolution", "number");
  ofType("nameOption", "function");
  const { maxMemory, resolution, modularity, threshold, nameOption } = options;
  if (maxMemory !== undefined && !(typeof maxMemory === "number" && maxMemory > 0)) {
    throw new InputError(`maxMemory must be a positive number of bytes, but is ${quote(maxMemory)}.`);
  }
  if (threshold !== undefined && !Number.isFinite(threshold)) throw new InputError(`threshold must be a finite number, but is ${quote(threshold)}.`);
  if (threshold !== undefined && modularity) {
    throw new InputError(withOptionNames(`${option("threshold")} makes weights negative, so it cannot go with ${option("modularity")}.`, nameOption));
  }
  if (resolution !== undefined && !modularity) {
    throw new InputError(withOptionNames(`Use ${option("resolution")} only with ${option("modularity")}.`, nameOption));
  }
}

function requireApplicable(format: Format, options: ReadOptions): void {
  const refused = PARTICULAR.find((name) => options[name] !== undefined && options[name] !== false && !READERS[format].takes.includes(name));
  if (!refused) return;
  if (refused === "unassigned") throw new InputError(`${option(refused)} applies to a list of coalitions, but this file gives every coalition a value.`);
  const formats = FORMATS.filter((other) => READERS[other].takes.includes(refused));
  throw new InputError(`${option(refused)} does not apply to the ${format} format, only to ${formats.join(", ")}.`);
}

/** The format that is asked of a workbook is the layout of its sheet. */
function sheetOptions(options: ReadOptions): ReadOptions {
  return { ...options, format: options.format === "xlsx" ? undefined : options.format, sheet: undefined, onProgress: undefined };
}

/** Its messages still lack the input's name, and hold placeholders for options. */
async function readBytes(input: Input, options: ReadOptions): Promise<ReadResult> {
  const content = await Content.open(input, options);
  const warnings: string[] = [];
  let doubt: string | undefined;
  try {
    if (content.head.length === 0) throw new InputError("the file is empty.");
    const finding = await findFormat(input.name, content, options);
    const { format } = finding;
    if ((doubt = finding.doubt)) warnings.push(doubt);
    requireApplicable(format, options);
    content.limit(READERS[format].maxBytes, format);
    const reading: Reading = { content, options, minimize: options.minimize ?? false, warn: (message) => warnings.push(message) };
    const game = await (await READERS[format].load()).read(reading);
    if (typeof game === "function") return game((text) => readBytes(text, sheetOptions(options)));
    const { minimize, columns } = reading;
    return { game, minimize, warnings, format, summary: summarize(game, format, reading), ...(columns && { columns }) };
  } catch (error) {
    if (doubt && error instanceof InputError) error.message += `\nNote that ${doubt}`;
    throw error;
  } finally {
    await content.close();
  }
}

/** @internal The options have been through `checkReadOptions`. */
export async function readInput(input: Input, options: ReadOptions = {}): Promise<ReadResult> {
  options.signal?.throwIfAborted();
  const place = input.name && `${input.name}: `;
  const worded = (message: string): string => (message.startsWith(place) ? "" : place) + withOptionNames(message, options.nameOption);
  try {
    const result = await readBytes(input, options);
    return { ...result, warnings: result.warnings.map(worded) };
  } catch (error) {
    options.signal?.throwIfAborted();
    if (!(error instanceof InputError)) throw error;
    // A new error, since the stack of the old one holds the message as it first was.
    throw Object.assign(new InputError(worded(error.message), "cause" in error ? { cause: error.cause } : undefined), error);
  }
}

/** Reads a game from its text or its bytes. `name` starts every message, and its extension helps to detect the format. */
export async function readGame(data: GameData, options: ReadOptions & { name?: string } = {}): Promise<ReadResult> {
  checkReadOptions(options, ["name"]);
  return readInput(inputOf(data, options.name, options.signal), options);
}

// Games whose values come from a user's function: a closure, or the default export of a module.
import { InputError, quote, requireInteger, requireKnownOptions } from "../errors.js";
import type { Arena } from "../wasm/arena.js";
import { node } from "../wasm/platform.js";
import { type Agents, describeCoalition, membersOf, nameAgents } from "./agents.js";
import type { ListedGame } from "./listed.js";
import type { Source } from "./source-interface.js";
import { badValue } from "./values.js";

export interface GameDefinition {
  /** The number of agents, or their names. */
  agents: Agents;
  /** Gets the ascending indices of a coalition's members, never none, in an array that it may keep or change. */
  value(members: number[]): number | PromiseLike<number>;
}

export interface FunctionOptions {
  /** The most calls of an async function that are under way at once. By default 16. */
  concurrency?: number;
}

/** @internal */
export interface FunctionSpec {
  kind: "function";
  agents: number;
  names: readonly string[];
  concurrency?: number;
  /** The URL of a game module. Without it the function is a closure, which runs on the calling thread alone. */
  module?: string;
  closure?: GameDefinition;
}

export interface FunctionGame {
  readonly kind: "function";
  readonly agents: number;
  readonly names: readonly string[];
  /** @internal */
  readonly spec: FunctionSpec;
  /** @internal Permitted coalitions that this solve has evaluated already, each once. A table or a list takes their values from here. */
  readonly known?: ListedGame;
}

const EXPECTED = "{ agents, value(members) }";

/** `place` starts the error messages. */
function describeGame(place: string, definition: GameDefinition, { concurrency }: FunctionOptions): FunctionSpec {
  try {
    if (typeof definition !== "object" || definition === null) {
      throw new InputError(`Expected ${EXPECTED}, but found ${typeof definition === "function" ? "a function" : quote(definition)}.`);
    }
    if (typeof definition.value !== "function") {
      throw new InputError(`value must be a function of a coalition's members, but is ${quote(definition.value)}.`);
    }
    if (concurrency !== undefined) requireInteger("concurrency", concurrency, 1);
    const names = nameAgents(definition.agents);
    return { kind: "function", agents: names.length, names, concurrency };
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${place}: ${error.message}`) : error;
  }
}

function gameOf(spec: FunctionSpec): FunctionGame {
  return { kind: "function", agents: spec.agents, names: spec.names, spec };
}

/** A game whose values are computed on the calling thread. To compute them on all cores, use `moduleGame`. */
export function functionGame(definition: GameDefinition, options: FunctionOptions = {}): FunctionGame {
  if (typeof definition === "string" || definition instanceof URL) {
    throw new InputError(`functionGame: expected ${EXPECTED}. For a game in a module, use \`await moduleGame(url)\`.`);
  }
  requireKnownOptions(options, ["concurrency"]);
  return gameOf({ ...describeGame("functionGame", definition, options), closure: definition });
}

function locate(given: string | URL): string {
  if (given instanceof URL) return given.href;
  if (typeof given !== "string" || given === "") throw new InputError(`moduleGame: expected a URL or a path, but got ${quote(given)}.`);
  if (!node) return new URL(given, globalThis.document?.baseURI ?? location.href).href;
  if (/^(file|data|https?):/i.test(given)) return given;
  if (!node.getBuiltinModule("node:fs").existsSync(given)) throw new InputError(`${given}: there is no such file.`);
  return node.getBuiltinModule("node:url").pathToFileURL(given).href;
}

/** Adds the line of the module that the error came through, where its stack has one. */
function explain(thrown: unknown, module?: string): string {
  // An error from another realm, as under Jest, is no instance of this one's Error.
  const { stack, message } = (thrown ?? {}) as Partial<Error>;
  if (typeof stack !== "string") return quote(message ?? thrown);
  const line = module && /^\d+/.exec(stack.split(`${module}:`)[1] ?? "")?.[0];
  return line ? `${thrown} (line ${line} of the module)` : String(thrown);
}

async function importGame(url: string, place: string): Promise<GameDefinition & FunctionOptions> {
  let exports;
  try {
    exports = await import(/* @vite-ignore */ /* webpackIgnore: true */ url);
  } catch (cause) {
    // Node keeps the place of a syntax error to itself when the import is dynamic.
    const hint = node && cause instanceof SyntaxError && !cause.stack?.includes(url) ? "\nRun the file with node to see the line." : "";
    throw new InputError(`${place}: the game module did not load. ${explain(cause, url)}${hint}`, { cause });
  }
  if (exports.default === undefined) throw new InputError(`${place}: a game module needs \`export default ${EXPECTED}\`.`);
  return exports.default;
}

/**
 * The game that a module exports by default. Its values are computed on worker threads, each of which imports the
 * module for itself. In Node a path will do, from the working directory.
 */
export async function moduleGame(url: string | URL): Promise<FunctionGame> {
  const module = locate(url);
  const place = module.startsWith("data:") ? "moduleGame" : String(url);
  const definition = await importGame(module, place);
  return gameOf({ ...describeGame(place, definition, definition ?? {}), module });
}

/** @internal The game's function on this thread. */
export async function openDefinition({ closure, module, names }: FunctionSpec): Promise<GameDefinition> {
  if (closure) return closure;
  const place = module!.startsWith("data:") ? "moduleGame" : module!;
  const definition = await importGame(module!, place);
  if (JSON.stringify(describeGame(place, definition, {}).names) !== JSON.stringify(names)) {
    throw new InputError(`${place}: the module has other agents on a second import. It must define the same game each time.`);
  }
  return definition;
}

/** @internal */
export function isPromise(result: unknown): result is PromiseLike<unknown> {
  return typeof (result as PromiseLike<unknown> | undefined)?.then === "function";
}

/** @internal The error for a function that threw. Its stack ends with the function's own, which outlives a thread. */
export function failedCall(cause: unknown, members: readonly number[], names: readonly string[], module?: string): InputError {
  const error = new InputError(`The value function failed on ${describeCoalition(members, names)}: ${explain(cause, module)}`, { cause });
  if (cause instanceof Error) error.stack = `${String(error)}\nCaused by ${cause.stack}`;
  return error;
}

/** @internal The members of a coalition in a block: those of the bits of `low`, and those that the whole block shares. */
export function withLowMembers(low: number, shared: readonly number[]): number[] {
  let size = 0;
  for (let rest = low; rest !== 0; rest &= rest - 1) size++;
  const members = new Array<number>(size + shared.length);
  for (let i = 0, rest = low; i < size; i++, rest &= rest - 1) members[i] = 31 - Math.clz32(rest & -rest);
  for (let i = 0; i < shared.length; i++) members[size + i] = shared[i];
  return members;
}

/** @internal The function may change `members`, so an error goes by the mask. The result is not checked. */
export function callOn(definition: GameDefinition, spec: FunctionSpec, members: number[], mask: number): unknown {
  try {
    return definition.value(members);
  } catch (cause) {
    throw failedCall(cause, membersOf(mask), spec.names, spec.module);
  }
}

/** @internal Unlike other sources, this one throws for a value that is not a number. */
export async function openFunction(spec: FunctionSpec, { f64 }: Arena): Promise<Source> {
  const definition = await openDefinition(spec);
  const valueOf = (members: number[], mask: number): number => {
    const result = mask === 0 ? 0 : callOn(definition, spec, members, mask);
    if (typeof result === "number" && !Number.isNaN(result)) return result;
    if (!isPromise(result)) throw badValue(result, membersOf(mask), spec.names);
    result.then(undefined, () => {});
    throw new InputError(
      `The value of ${describeCoalition(membersOf(mask), spec.names)} is a promise, but here values are needed at once, since a table ` +
        `of ${spec.agents} agents does not fit. Without a table, only auto takes promises, and only from a function that always returns one.`,
    );
  };
  return {
    value: (mask) => valueOf(membersOf(mask), mask),
    fill(ptr, first, bits) {
      const shared = membersOf(first);
      for (let low = 0; low < 1 << bits; low++) f64[ptr / 8 + low] = valueOf(withLowMembers(low, shared), first + low);
    },
  };
}

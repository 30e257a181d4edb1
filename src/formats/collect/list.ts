// What the formats that list coalitions share.
import { formatBytes, InputError, quote } from "../../errors.js";
import { describeCoalition, MAX_AGENTS } from "../../game/agents.js";
import { ListBuilder, type ListedGame } from "../../game/listed.js";
import { machineMemory } from "../../wasm/platform.js";
import type { Reading } from "../reading.js";
import { SPREADSHEET_ERROR } from "../text/encoding.js";

export function memoryLimit({ options }: Reading): number {
  return options.maxMemory ?? machineMemory();
}

export function requireListFits(bytes: number, maxBytes: number): void {
  if (bytes > maxBytes) throw new InputError(`the list takes more than the memory limit of ${formatBytes(maxBytes)}.`);
}

/** Collects a list one member at a time, within the memory limit. */
export class ListCollector {
  readonly #builder = new ListBuilder();
  readonly #members: number[] = [];
  /** For each agent, the number of the last coalition that it was in, from 1. */
  readonly #lastSeenIn = new Uint32Array(MAX_AGENTS);
  readonly #maxBytes: number;
  #bytes = 0;

  constructor(
    private readonly reading: Reading,
    /** How a message refers to an agent. */
    readonly label: (agent: number) => string,
  ) {
    this.#maxBytes = memoryLimit(reading);
  }

  get count(): number {
    return this.#builder.count;
  }

  /** The size of the coalition that is being collected. */
  get size(): number {
    return this.#members.length;
  }

  member(agent: number): void {
    if (this.#lastSeenIn[agent] === this.count + 1) throw new InputError(`${this.label(agent)} is in the coalition twice.`);
    this.#lastSeenIn[agent] = this.count + 1;
    this.#members.push(agent);
  }

  /** Ends a coalition, which has at least one member. */
  end(value: number): void {
    this.#bytes += 12 + 2 * this.size;
    requireListFits(this.#bytes, this.#maxBytes);
    this.#builder.add(this.#members, value);
    while (this.#members.length > 0) this.#members.pop();
  }

  build(names: readonly string[], unassigned = false): ListedGame {
    return this.#builder.build(names, unassigned || this.reading.options.unassigned);
  }
}

/** Numbers agents in the order in which their names appear. */
export class Roster {
  readonly names: string[] = [];
  readonly #indices = new Map<string, number>();

  constructor(readonly tidy = tidyName) {}

  indexOf(spelling: string): number {
    let index = this.#indices.get(spelling);
    if (index !== undefined) return index;
    const name = this.tidy(spelling);
    index = this.#indices.get(name) ?? this.names.push(name) - 1;
    if (index >= MAX_AGENTS) throw new InputError(`${quote(name)} is one name more than the limit of ${MAX_AGENTS} agents.`);
    if (this.#indices.size < 4 * MAX_AGENTS) this.#indices.set(spelling, index);
    this.#indices.set(name, index);
    return index;
  }
}

/** The one spelling of names that look the same. */
export function tidyName(spelling: string): string {
  return spelling.normalize().replace(/\s+/g, " ").trim();
}

/** Refuses a failed formula, and punctuation that was meant to separate names. */
export function requireName(name: string, advice = ""): void {
  if (SPREADSHEET_ERROR.test(name)) throw new InputError(`expected a name, but found the spreadsheet's error ${quote(name)}.`);
  if (/^[\p{P}\p{Sm}`]+$/u.test(name)) throw new InputError(`expected a name, but found ${quote(name)}. ${advice}`.trim());
}

/** Names that are all whole numbers go in numeric order, so that agent 3 is the one named 3. Others stay as they are. */
export function inNaturalOrder(names: readonly string[]): string[] {
  return names.every((name) => /^\d+$/.test(name)) ? names.toSorted((a, b) => Number(a) - Number(b)) : [...names];
}

export function repeatWarning(first: string, repeats: number): string {
  const more = repeats > 1 ? `, and there are ${repeats} repeats in all` : "";
  return `the coalition ${first} is listed again${more}. The best value counts.`;
}

/** Warns once if any entry has the members, and any winner, of an earlier one. */
export async function warnOfRepeats(game: ListedGame, reading: Reading, placeOf: (entry: number) => string): Promise<void> {
  const { starts, members, values, winners } = game;
  const bits = Math.ceil(Math.log2(2 * values.length + 2));
  const slots = new Int32Array(2 ** bits).fill(-1);
  const same = (a: number, b: number): boolean => {
    const size = starts[a + 1] - starts[a];
    if (size !== starts[b + 1] - starts[b] || winners?.ofEntry[a] !== winners?.ofEntry[b]) return false;
    for (let i = 0; i < size; i++) if (members[starts[a] + i] !== members[starts[b] + i]) return false;
    return true;
  };
  let first = 0;
  let repeats = 0;
  for (let entry = 0; entry < values.length; entry++) {
    if (entry % 2 ** 14 === 0) await reading.content.pause();
    let hash = 1 + (winners ? Math.imul(winners.ofEntry[entry] + 1, 0x85ebca6b) : 0);
    for (let i = starts[entry]; i < starts[entry + 1]; i++) hash = Math.imul((hash ^ (hash >>> 15)) + members[i], 0x9e3779b1);
    let slot = hash >>> (32 - bits);
    while (slots[slot] >= 0 && !same(slots[slot], entry)) slot = (slot + 1) & (slots.length - 1);
    if (slots[slot] < 0) slots[slot] = entry;
    else if (repeats++ === 0) first = entry;
  }
  if (repeats > 0) reading.warn(`${placeOf(first)}: ${repeatWarning(describeCoalition(game.membersAt(first), game.names), repeats)}`);
}

// Coalitions that are written without their members' names: the empty one as a word, and others as bits or masks.
import { InputError, quote } from "../../../errors.js";
import { MAX_AGENTS, membersOf } from "../../../game/agents.js";
import type { Reading } from "../../reading.js";
import type { Cells } from "./cells.js";

export const EMPTY_WORD = /^(empty([ _-]?(set|coalition))?|\\(emptyset|varnothing)|none|null|nil|nobody|no ?one|(character|integer|numeric)\(0\)|[øφϕ—–-])$/i;
const BIT = /^(?:(1|1\.0*|true)|0|0\.0*|false)$/i;

export function warnOfEmptyValue(value: number, line: number, reading: Reading): void {
  if (value !== 0 && Number.isFinite(value)) reading.warn(`line ${line}: the value ${value} is the empty coalition's, and is ignored.`);
}

/**
 * Resolves with whether a cell was left out. A word like "none" is an agent's name if any other cell holds it. So is "0",
 * unless it is worth nothing and the cells are as many as a complete game has.
 */
export async function omitEmptyCoalition(cells: Cells, reading: Reading): Promise<boolean> {
  let found: { cell: string; value: number; line: number } | undefined;
  const complete = cells.count > 2 && Number.isInteger(Math.log2(cells.count));
  await cells.each(reading, (cell, value, line) => {
    if (!found && cell.length < 20 && (EMPTY_WORD.test(cell) || (complete && cell === "0" && value === 0))) found = { cell, value, line };
  });
  if (!found) return false;
  const { cell: word, value, line } = found;
  const named = new RegExp(`(?<![\\p{L}\\p{N}])${word.replace(/[\\()]/g, "\\$&")}(?![\\p{L}\\p{N}])`, "iu");
  const isDash = /^[—–-]$/.test(word);
  let others = 0;
  await cells.each(reading, (cell) => (others += Number(word.length === 1 && !isDash ? cell.includes(word) : isDash ? cell === word : named.test(cell))));
  if (others > 1) return false;
  cells.omit(word);
  warnOfEmptyValue(value, line, reading);
  return true;
}

export interface Code {
  agents: number;
  membersOf(cell: string): number[];
  notice?: string;
}

/** The digits of "101", "0b101" or "1, 0, 1". */
function bitsOf(cell: string): string | undefined {
  if (/^(0b)?[01]+$/.test(cell)) return cell.replace("0b", "");
  const bits = cell.split(/[ ,;|]+/).map((token) => BIT.exec(token));
  return bits.length > 1 && bits.every(Boolean) ? bits.map((bit) => (bit![1] ? "1" : "0")).join("") : undefined;
}

/** One digit for each agent. A spreadsheet drops the zeros at the start, unless the digits are apart. */
async function bitCode(cells: Cells, reading: Reading): Promise<Code | undefined> {
  if (cells.matches(/[2-9]|[^\d\s,;|.btruefals]/i)) return undefined;
  let [all, repeats, padded] = [true, false, false];
  let [least, most] = [Infinity, 0];
  await cells.each(reading, (cell) => {
    const bits = all ? bitsOf(cell) : undefined;
    if (bits === undefined) return void (all = false);
    [least, most] = [Math.min(least, bits.length), Math.max(most, bits.length)];
    // Agents named 0 and 1 would each be in a coalition at most once.
    repeats ||= bits.length > 2 || bits[0] === bits[1];
    padded ||= /^0\d|[ ,;|]/.test(cell);
  });
  if (!all || !repeats || most > MAX_AGENTS || (least < most && padded)) return undefined;
  return {
    agents: most,
    membersOf: (cell) => [...bitsOf(cell)!.padStart(most, "0")].flatMap((bit, agent) => (bit === "1" ? [agent] : [])),
    notice: "the coalitions are read as strings of bits, with the first digit for agent a1.",
  };
}

/** Agent i is bit i of a number. Without a heading that says so, only all of 1 to 2^n - 1 are taken for masks. */
async function maskCode(cells: Cells, reading: Reading, stated: boolean): Promise<Code | undefined> {
  if (cells.matches(/[^\da-fx\n]/i)) return undefined;
  let [all, most, filled] = [true, 0, 0];
  await cells.each(reading, (cell, _, line) => {
    all &&= /^(\d+|0x[\da-f]+)$/i.test(cell);
    if (!all) return;
    if (stated && !Number.isSafeInteger(Number(cell))) throw new InputError(`line ${line}: the mask ${quote(cell)} is past the limit of 53 agents. List the members by name.`);
    most = Math.max(most, Number(cell));
    filled += Number(Number(cell) > 0);
  });
  const complete = most === filled && most > 2 && Number.isInteger(Math.log2(most + 1));
  if (!all || most === 0 || !(stated || complete)) return undefined;
  const notice = stated ? undefined : "the coalitions are read as masks: 1 is {a1}, 2 is {a2}, 3 is {a1, a2}, and so on.";
  return { agents: most.toString(2).length, membersOf: (cell) => membersOf(Number(cell)), notice };
}

/** `masks` says what the heading of the cells allows. */
export async function findCode(cells: Cells, reading: Reading, masks: "stated" | "possible" | "no"): Promise<Code | undefined> {
  return (await bitCode(cells, reading)) ?? (masks === "no" ? undefined : maskCode(cells, reading, masks === "stated"));
}

// The json format: the arguments of tableGame or listedGame, in one object.
import { InputError, quote, requireInteger } from "../../errors.js";
import { type Agent, agentFinder, type Agents, MAX_AGENTS, nameAgents } from "../../game/agents.js";
import type { Game } from "../../game/game.js";
import { joinBytes } from "../bytes/content.js";
import { JsonCursor } from "../text/json-cursor.js";
import { ListCollector, Roster, warnOfRepeats } from "../collect/list.js";
import { notANumber, requireNumber } from "../numbers/notation.js";
import { option, placed } from "../messages.js";
import type { Reading } from "../reading.js";
import { batched, readTable } from "../collect/table.js";
import { lineDecoder, textBytes } from "../text/encoding.js";

const VERSION = 1;
/** Keys that a person may add, and that mean nothing to us. */
const NOTES = ["$schema", "name", "title", "description", "comment", "source"];

/** A first look at the file: its settings, and where its one long list is. */
interface Outline {
  names?: readonly string[];
  unassigned?: boolean;
  list?: { key: "values" | "coalitions"; offset: number; count: number };
}

/** Reads each item of a list, and adds the item's place to any error. Resolves with their count. */
async function eachItem(json: JsonCursor, reading: Reading, take?: (item: unknown, offset: number) => void): Promise<number> {
  let count = 0;
  for (const items = json.items(); !items.next().done; ) {
    const { offset } = json;
    const item = json.value();
    try {
      take?.(item, offset);
    } catch (error) {
      throw placed(json.place(offset), error);
    }
    if (++count % 2 ** 12 === 0) await reading.content.pause();
  }
  return count;
}

const shown = (given: unknown): string => (given instanceof Map ? "an object" : given === undefined ? "missing" : quote(given));

function requireBoolean(key: string, given: unknown): boolean {
  if (typeof given !== "boolean") throw new InputError(`${key} must be true or false, but is ${shown(given)}.`);
  return given;
}

function setting(key: string, given: unknown, outline: Outline, reading: Reading): void {
  if (key === "agents") outline.names = nameAgents(given as Agents);
  else if (key === "unassigned") outline.unassigned = requireBoolean(key, given);
  else if (key === "minimize") {
    if (!requireBoolean(key, given) && reading.minimize) throw new InputError(`the file sets minimize to false, so ${option("minimize")} cannot be used.`);
    reading.minimize = given === true;
  } else if (key === "version") {
    const advice = Number(given) > VERSION ? " Try a newer release." : "";
    if (given !== VERSION && given !== `${VERSION}`) {
      throw new InputError(`the file has version ${shown(given)}, but this program reads version ${VERSION}.${advice}`);
    }
  } else if (!NOTES.includes(key)) {
    reading.warn(`the key ${quote(key)} is ignored. The keys are version, agents, minimize, unassigned, and values or coalitions.`);
  }
}

async function outlineOf(json: JsonCursor, reading: Reading): Promise<Outline> {
  const outline: Outline = {};
  if (json.atList) {
    const { offset } = json;
    let listed = false;
    const count = await eachItem(json, reading, (item) => (listed ||= item instanceof Map));
    outline.list = { key: listed ? "coalitions" : "values", offset, count };
  } else {
    const seen = new Set<string>();
    for (const spelled of json.keys()) {
      const key = spelled.toLowerCase();
      const { offset } = json;
      if (seen.size === seen.add(key).size) throw new InputError(`the key ${quote(key)} is given twice.`);
      if (seen.size > 100) throw new InputError("the object has more than the limit of 100 keys.");
      if (key === "values" || key === "coalitions") {
        if (outline.list) throw new InputError('a game has either "values" or "coalitions", but this has both.');
        outline.list = { key, offset, count: await eachItem(json, reading) };
      } else {
        const given = json.value();
        try {
          setting(key, given, outline, reading);
        } catch (error) {
          throw placed(json.place(offset), error);
        }
      }
    }
  }
  json.requireEnd();
  return outline;
}

function valueOf(given: unknown): number {
  if (typeof given === "number") return given;
  if (typeof given === "string") return requireNumber(given, "unsure");
  // JSON.stringify writes null for NaN and for both infinities, so it cannot be taken for any one of them.
  if (given === null) throw notANumber("null");
  throw new InputError(`a value must be a number, but is ${shown(given)}.`);
}

function readValues(json: JsonCursor, { names, unassigned }: Outline, count: number, reading: Reading): Promise<Game> {
  if (unassigned) throw new InputError('"unassigned" applies to "coalitions", but this game has "values".');
  if (reading.options.unassigned) throw new InputError(`${option("unassigned")} applies to a list of coalitions, but this game has "values".`);
  const pass = batched(async (add) => void (await eachItem(json, reading, (item) => add(valueOf(item)))));
  return readTable(reading, { flexible: true, count, pass, names });
}

async function readCoalitions(json: JsonCursor, outline: Outline, reading: Reading): Promise<Game> {
  if (reading.options.order) throw new InputError(`${option("order")} applies to "values", but this game has "coalitions".`);
  const find = outline.names && agentFinder(outline.names);
  const roster = new Roster();
  let numbered = 0;
  const mentioned = (agent: unknown): number => {
    const index = typeof agent === "string" && agent.trim() ? roster.indexOf(agent) : requireInteger("an agent's index", agent, 0, MAX_AGENTS - 1);
    if (typeof agent === "number") numbered = Math.max(numbered, index + 1);
    if (numbered > 0 && roster.names.length > 0) throw new InputError('the members mix names and indices, so give "agents".');
    return index;
  };
  const list = new ListCollector(reading, (agent) => quote((outline.names ?? roster.names)[agent] ?? agent));
  const offsets: number[] = [];
  await eachItem(json, reading, (item, offset) => {
    const members: unknown = item instanceof Map && item.get("members");
    if (!(item instanceof Map) || !Array.isArray(members)) throw new InputError('expected a coalition like { "members": ["Ann", "Bob"], "value": 5 }.');
    const value = valueOf(item.get("value"));
    if (members.length === 0) return;
    for (const agent of members) list.member(find ? find(agent as Agent, "members") : mentioned(agent));
    list.end(value);
    offsets.push(offset);
  });
  if (list.count === 0) throw new InputError("found no coalitions.");
  const game = list.build(outline.names ?? (numbered > 0 ? nameAgents(numbered) : roster.names), outline.unassigned);
  await warnOfRepeats(game, reading, (entry) => json.place(offsets[entry]));
  return game;
}

async function wholeText(reading: Reading): Promise<string> {
  const parts: Uint8Array[] = [];
  for await (const chunk of textBytes(reading.content)) parts.push(new Uint8Array(chunk));
  return lineDecoder(reading)(joinBytes(parts));
}

export async function read(reading: Reading): Promise<Game> {
  const json = new JsonCursor(await wholeText(reading));
  const outline = await outlineOf(json, reading).catch((error: unknown) => {
    throw error instanceof InputError && error.message.startsWith("line ") ? error : placed(json.place(), error);
  });
  if (!outline.list) throw new InputError('expected "values" with all 2^n values, or "coalitions" with a list of { "members", "value" }.');
  json.seek(outline.list.offset);
  return outline.list.key === "values" ? readValues(json, outline, outline.list.count, reading) : readCoalitions(json, outline, reading);
}

// The json format: the arguments of tableGame or listedGame, in one object.
import { InputError, quote, requireInteger } from "../../../errors.js";
import { type Agent, agentFinder, type Agents, MAX_AGENTS, nameAgents } from "../../../game/agents.js";
import type { Game } from "../../../game/game.js";
import { joinBytes } from "../../bytes/content.js";
import { ListCollector, Roster, warnOfRepeats } from "../../collect/list.js";
import { notANumber, requireNumber } from "../../numbers/notation.js";
import { option, placed } from "../../messages.js";
import type { Reading } from "../../reading.js";
import { batched, readTable } from "../../collect/table.js";
import { lineDecoder, textBytes } from "../../text/encoding.js";
import { JsonCursor } from "./cursor.js";
import { type MapSettings, readMap } from "./map.js";

const VERSION = 1;
/** Keys that a person may add, and that mean nothing to us. */
const NOTES = ["$schema", "name", "title", "description", "comment", "source"];

const OWN_KEYS = /^(version|agents|minimize|unassigned|values|coalitions)$/i;
/** Other programs put a map of values under these keys, and its agents under the next. */
const MAP_KEY = /^(v|value|coalition_values|characteristic_function)$/;
const AGENTS_KEYS = ["n", "players", "n_players", "num_players"];
const GRAPH_KEYS = ["links", "edges"];
const MAX_KEYS = 100;

/** A first look at the file: its settings, and where its one long list is. */
interface Outline extends MapSettings {
  list?: { key: "values" | "coalitions" | "map"; offset: number; count: number };
  /** The keys that mean nothing to us, with their values. */
  unknown: Map<string, unknown>;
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

/** Passes over an object, and resolves with the count of its keys. */
async function eachKey(json: JsonCursor, reading: Reading): Promise<number> {
  let count = 0;
  for (const keys = json.keys(); !keys.next().done; json.value()) if (++count % 2 ** 12 === 0) await reading.content.pause();
  return count;
}

/** Whether the whole file is a map from coalitions to values: it has numbers under keys that are none of ours. */
function isBareMap(json: JsonCursor): boolean {
  const probe = new JsonCursor(json.text);
  let count = 0;
  for (const key of probe.keys()) {
    if (probe.atList || probe.atObject || OWN_KEYS.test(key) || NOTES.includes(key)) return false;
    probe.value();
    if (++count > MAX_KEYS) break;
  }
  return count > 0;
}

const shown = (given: unknown): string => (given instanceof Map ? "an object" : given === undefined ? "missing" : quote(given));

function requireBoolean(key: string, given: unknown): boolean {
  if (typeof given !== "boolean") throw new InputError(`${key} must be true or false, but is ${shown(given)}.`);
  return given;
}

function setting(key: string, given: unknown, outline: Outline, reading: Reading): void {
  if (key === "agents") Object.assign(outline, { names: nameAgents(given as Agents), counted: !Array.isArray(given) });
  else if (key === "unassigned") outline.unassigned = requireBoolean(key, given);
  else if (key === "minimize") {
    if (!requireBoolean(key, given) && reading.minimize) throw new InputError(`the file sets minimize to false, so ${option("minimize")} cannot be used.`);
    reading.minimize = given === true;
  } else if (key === "version") {
    const advice = Number(given) > VERSION ? " Try a newer release." : "";
    if (given !== VERSION && given !== `${VERSION}`) {
      throw new InputError(`the file has version ${shown(given)}, but this program reads version ${VERSION}.${advice}`);
    }
  } else if (!NOTES.includes(key)) outline.unknown.set(key, given);
}

async function outlineOf(json: JsonCursor, reading: Reading): Promise<Outline> {
  const outline: Outline = { unknown: new Map() };
  if (json.atList) {
    const { offset } = json;
    let listed = false;
    const count = await eachItem(json, reading, (item) => (listed ||= item instanceof Map));
    outline.list = { key: listed ? "coalitions" : "values", offset, count };
  } else if (isBareMap(json)) outline.list = { key: "map", offset: json.offset, count: await eachKey(json, reading) };
  else {
    const seen = new Set<string>();
    for (const spelled of json.keys()) {
      const key = spelled.toLowerCase();
      const { offset } = json;
      if (seen.size === seen.add(key).size) throw new InputError(`the key ${quote(key)} is given twice.`);
      if (seen.size > MAX_KEYS) throw new InputError(`the object has more than the limit of ${MAX_KEYS} keys.`);
      if (GRAPH_KEYS.includes(key) && seen.has("nodes")) throw new InputError("this is a graph in node-link JSON. Convert it to GML, GraphML or a list of edges.");
      if (key === "values" || key === "coalitions" || (MAP_KEY.test(key) && json.atObject)) {
        if (outline.list) throw new InputError('a game has either "values" or "coalitions", but this has both.');
        outline.list = json.atObject ? { key: "map", offset, count: await eachKey(json, reading) } : { key: key as "values" | "coalitions", offset, count: await eachItem(json, reading) };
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
  const alias = outline.list.key === "map" && !outline.names ? AGENTS_KEYS.find((key) => outline.unknown.has(key)) : undefined;
  if (alias) setting("agents", outline.unknown.get(alias), outline, reading);
  for (const key of outline.unknown.keys()) {
    if (key !== alias) reading.warn(`the key ${quote(key)} is ignored. The keys are version, agents, minimize, unassigned, and values or coalitions.`);
  }
  if (reading.options.order && outline.list.key !== "values") throw new InputError(`${option("order")} applies to a list of "values", but this file names its coalitions.`);
  json.seek(outline.list.offset);
  if (outline.list.key === "map") return readMap(json, outline, valueOf, reading);
  return outline.list.key === "values" ? readValues(json, outline, outline.list.count, reading) : readCoalitions(json, outline, reading);
}

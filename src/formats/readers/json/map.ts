// A JSON object with a key for each coalition, as a Python dictionary is saved: { "[0, 1]": 40 } or { "Ann, Bob": 40 }.
import { InputError, quote } from "../../../errors.js";
import { ListedGame } from "../../../game/listed.js";
import { memoryLimit, requireListFits, warnOfRepeats } from "../../collect/list.js";
import { bareCell, Cells } from "../../collect/members/cells.js";
import { warnOfEmptyValue } from "../../collect/members/codes.js";
import { type Listing, listOfCells } from "../../collect/members/index.js";
import { renumbered, warnOfOddNames } from "../../collect/members/names.js";
import { placed } from "../../messages.js";
import type { Reading } from "../../reading.js";
import { lineCounter } from "../../text/lines.js";
import type { JsonCursor } from "./cursor.js";

export interface MapSettings {
  /** The agents, where the file gives their names or their number. */
  names?: readonly string[];
  /** Whether it gives only their number, so that the keys may name them. */
  counted?: boolean;
  unassigned?: boolean;
}

/** Members are the stated names, or their numbers: from 0, unless the largest shows that they count from 1. */
function withStatedAgents({ game, named }: Listing, names: readonly string[], counted = false): ListedGame {
  const indices = new Map(names.map((name, agent) => [name, agent]));
  const numbered = game.names.every((name) => /^\d+$/.test(name)) && !game.names.every((name) => indices.has(name));
  if (counted && named && game.agents === names.length && !numbered) return game;
  const base = numbered && !game.names.includes("0") && game.names.includes(`${names.length}`) ? 1 : 0;
  const agents = game.names.map((name, i) => (!named ? i : numbered ? Number(name) - base : (indices.get(name) ?? names.length)));
  const stranger = agents.findIndex((agent) => agent >= names.length);
  if (stranger >= 0) throw new InputError(`the keys name the agent ${quote(game.names[stranger])}, who is not one of the ${names.length} that the file states.`);
  return renumbered(game, names, agents);
}

export async function readMap(json: JsonCursor, settings: MapSettings, valueOf: (given: unknown) => number, reading: Reading): Promise<ListedGame> {
  const cells = new Cells();
  const lineAt = lineCounter(json.text);
  const maxBytes = memoryLimit(reading);
  for (const key of json.keys()) {
    const { offset } = json;
    try {
      const [cell, value] = [bareCell(key.trim()), valueOf(json.value())];
      if (cell === "") warnOfEmptyValue(value, lineAt(offset), reading);
      else cells.add(cell, value, lineAt(offset));
      requireListFits(cells.bytes, maxBytes);
    } catch (error) {
      throw placed(json.place(offset), error);
    }
    if (cells.count % 2 ** 12 === 0) await reading.content.pause();
  }
  cells.pack();
  const listing = await listOfCells(cells, reading, "possible");
  const { lines, named } = listing;
  if (listing.game.values.length === 0) throw new InputError("found no coalitions.");
  if (named) warnOfOddNames(listing.game, false, reading, lines);
  const { names, starts, members, values, unassigned } = settings.names ? withStatedAgents(listing, settings.names, settings.counted) : listing.game;
  const game = new ListedGame(names, unassigned || (settings.unassigned ?? false), starts, members, values);
  await warnOfRepeats(game, reading, (entry) => `line ${lines[entry]}`);
  return game;
}

// From cells that each spell a coalition, as in a CSV column or the keys of a JSON object, to a list.
import { InputError, quote } from "../../../errors.js";
import { nameAgents } from "../../../game/agents.js";
import type { ListedGame } from "../../../game/listed.js";
import { placed } from "../../messages.js";
import type { Reading } from "../../reading.js";
import { ListCollector, requireName, Roster } from "../list.js";
import type { Cells } from "./cells.js";
import { findCode, omitEmptyCoalition, warnOfEmptyValue } from "./codes.js";
import { settleNames } from "./names.js";
import { findSplitter, HOW_TO_SEPARATE } from "./separators.js";

export interface Listing {
  game: ListedGame;
  /** For each entry, its line. */
  lines: ArrayLike<number>;
  /** Whether the cells named the agents. */
  named: boolean;
}

export async function listOfCells(cells: Cells, reading: Reading, masks: Parameters<typeof findCode>[2]): Promise<Listing> {
  let code = await findCode(cells, reading, masks);
  if (!code && (await omitEmptyCoalition(cells, reading))) code = await findCode(cells, reading, masks);
  const split = code ? undefined : await findSplitter(cells, reading);
  const roster = new Roster();
  const list = new ListCollector(reading, (agent) => quote(roster.names[agent]));
  const addNames = (cell: string): void => {
    if (cell.startsWith("{") || cell.endsWith("}")) throw new InputError(`the braces of ${quote(cell)} do not match.`);
    const known = roster.names.length;
    for (const name of split!(cell)) if (name !== "") list.member(roster.indexOf(name));
    for (let agent = known; agent < roster.names.length; agent++) requireName(roster.names[agent], HOW_TO_SEPARATE);
    if (list.size === 0) throw new InputError(`${quote(cell)} names no agent.`);
  };
  const lines = new Uint32Array(cells.count);
  await cells.each(reading, (cell, value, line) => {
    try {
      if (code) for (const agent of code.membersOf(cell)) list.member(agent);
      else addNames(cell);
      if (list.size === 0) return warnOfEmptyValue(value, line, reading);
      lines[list.count] = line;
      list.end(value);
    } catch (error) {
      throw placed(`line ${line}`, error);
    }
  });
  if (code?.notice) reading.warn(code.notice);
  return { game: code ? list.build(nameAgents(code.agents)) : settleNames(list.build(roster.names), reading), lines, named: !code };
}

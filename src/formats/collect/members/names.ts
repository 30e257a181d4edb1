// The last word on the names in a list: which are the same agent, and their order.
import { quote } from "../../../errors.js";
import { ListedGame } from "../../../game/listed.js";
import { inNaturalOrder } from "../list.js";
import type { Reading } from "../../reading.js";
import { HOW_TO_SEPARATE } from "./separators.js";

/** Whether two names that differ only in case share a coalition, or each have a row of their own. */
function caseMatters(game: ListedGame, firstAlike: number[]): boolean {
  const lastSeenIn = new Int32Array(game.agents).fill(-1);
  const aloneAs = new Int32Array(game.agents).fill(-1);
  for (let entry = 0; entry < game.values.length; entry++) {
    const members = game.membersAt(entry);
    for (const agent of members) {
      const first = firstAlike[agent];
      if (lastSeenIn[first] === entry) return true;
      lastSeenIn[first] = entry;
      if (members.length > 1) continue;
      if (aloneAs[first] >= 0 && aloneAs[first] !== agent) return true;
      aloneAs[first] = agent;
    }
  }
  return false;
}

/** For each agent, the name that it goes by: "ann" is "Ann", unless the file shows that they differ. */
function spellings(game: ListedGame, reading: Reading): readonly string[] {
  const { names } = game;
  const firstByKey = new Map(names.map((name, i) => [name.toLowerCase(), i] as const).reverse());
  const firstAlike = names.map((name) => firstByKey.get(name.toLowerCase())!);
  const twin = firstAlike.findIndex((first, i) => first !== i);
  if (twin < 0 || caseMatters(game, firstAlike)) return names;
  reading.warn(`names that differ only in letter case, like ${quote(names[firstAlike[twin]])} and ${quote(names[twin])}, are one agent.`);
  return firstAlike.map((first) => names[first]);
}

/** `agents` has the new index of each agent. The members are renumbered in place, so the given game is spent. */
export function renumbered(game: ListedGame, names: readonly string[], agents: readonly number[]): ListedGame {
  const { starts, members, values } = game;
  for (let i = 0; i < members.length; i++) members[i] = agents[members[i]];
  for (let entry = 0; entry < values.length; entry++) game.membersAt(entry).sort();
  return new ListedGame(names, game.unassigned, starts, members, values);
}

/** The given game is spent. */
export function settleNames(game: ListedGame, reading: Reading): ListedGame {
  const spelled = spellings(game, reading);
  const names = inNaturalOrder([...new Set(spelled)]);
  if (game.names.every((name, i) => name === names[i])) return game;
  const indexOf = new Map(names.map((name, i) => [name, i]));
  return renumbered(game, names, spelled.map((name) => indexOf.get(name)!));
}

interface Presence {
  rows: number;
  firstEntry: number;
  /** Equal for agents that are in the same rows. */
  hash: number;
}

function presences({ names, starts, members, values }: ListedGame): Presence[] {
  const all = names.map(() => ({ rows: 0, firstEntry: 0, hash: 0 }));
  for (let entry = 0; entry < values.length; entry++) {
    for (let i = starts[entry]; i < starts[entry + 1]; i++) {
      const presence = all[members[i]];
      if (presence.rows++ === 0) presence.firstEntry = entry;
      presence.hash = Math.imul(presence.hash ^ (presence.hash >>> 15), 0x9e3779b1) ^ (entry + 1);
    }
  }
  return all;
}

/** Warns of what is read as the file says, but is more likely a slip. `spaced` says that members are separated by what could be part of a name. */
export function warnOfOddNames(game: ListedGame, spaced: boolean, reading: Reading, lines: ArrayLike<number>): void {
  const { names, agents } = game;
  if (agents > 1 && game.members.length === game.values.length) {
    const masks = names.every((name) => /^\d+$/.test(name)) ? ' If the numbers are masks, head their column "mask".' : "";
    return reading.warn(`every coalition has one member. ${HOW_TO_SEPARATE}${masks}`);
  }
  const known = new Set(game.names);
  const joined = game.names.find((name) => /^\p{L}{2,}$/u.test(name) && [...name].every((letter) => known.has(letter)));
  if (joined) return reading.warn(`${quote(joined)} is read as one agent, because other rows separate their members.`);

  const all = presences(game);
  const strangers = all.filter(({ rows }) => rows === 1);
  if (strangers.length > 0 && 3 * strangers.length <= agents) {
    const [first] = strangers;
    const name = quote(names[all.indexOf(first)]);
    reading.warn(`line ${lines[first.firstEntry]}: ${name} is in no other row, and is read as an agent. Check that it is no slip.`);
  }
  const paired = spaced ? all.findIndex(({ rows, hash }, i) => rows > 1 && all[i + 1]?.hash === hash) : -1;
  if (paired >= 0) {
    reading.warn(
      `line ${lines[all[paired].firstEntry]}: ${quote(names[paired])} and ${quote(names[paired + 1])} are never apart, but are read ` +
        "as two agents. If they are one name, separate the members with +.",
    );
  }
}

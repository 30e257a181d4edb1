// How the cells of a file name the members of a coalition. One cell seldom tells, so it is settled from all of them.
import { InputError, quote } from "../../../errors.js";
import { MAX_AGENTS } from "../../../game/agents.js";
import type { Reading } from "../../reading.js";
import type { Cells } from "./cells.js";

export const HOW_TO_SEPARATE = "Separate the members of a coalition with + or spaces.";

/** When two of these meet in one cell, the earlier one separates and the later is part of a name: "Lee, Ann; Bob". */
const SEPARATORS = ["|", ";", " + ", ",", "+"];
const JOINERS = [" - ", " – ", "-", "–", "_"];
/** As in "Ann, Bob and Cy", but also in "Marks & Spencer". */
const CONJUNCTION = /,? (?:&|and) /i;

export type Splitter = (cell: string) => string[];

const isOneLetter = (name: string): boolean => name.length === 1 || (name.length === 2 && name.codePointAt(0)! > 0xffff);

/** Refuses a cell like "Ann/Bob" where Ann and Bob are agents. */
async function wholeCells(cells: Cells, reading: Reading): Promise<Splitter> {
  const names = new Set<string>();
  await cells.each(reading, (cell) => names.size <= MAX_AGENTS && names.add(cell));
  return (cell) => {
    const parts = cell.split(/[^\p{L}\p{M}\p{N}]/u);
    if (parts.length === 1 || !parts.every((part) => names.has(part))) return [cell];
    throw new InputError(`${quote(cell)} could be one agent or ${parts.length}. ${HOW_TO_SEPARATE}`);
  };
}

/** No cell has a separator, so either names are run together, as in AHK, or every coalition has one member. */
async function runTogether(cells: Cells, reading: Reading): Promise<Splitter> {
  const singles = new Set<string>();
  let capitals = cells.count > 1;
  await cells.each(reading, (cell) => {
    if (isOneLetter(cell)) singles.add(cell.toLowerCase());
    capitals &&= /^\p{Lu}+$/u.test(cell);
  });
  if (singles.size === 0 && !capitals) return wholeCells(cells, reading);
  return (cell) => {
    const letters = [...cell];
    const unknown = letters.find((letter) => !singles.has(letter.toLowerCase()));
    if (unknown === undefined) return letters;
    throw new InputError(
      `${quote(cell)} could be one agent, or one-letter names run together, but ${quote(unknown)} has no row of its own. ` +
        HOW_TO_SEPARATE,
    );
  };
}

/** The separators of the file: all that occur, unless one cell shows that some are part of a name. */
async function separatorOf(cells: Cells, reading: Reading): Promise<RegExp> {
  const kindsIn = (cell: string): string[] =>
    SEPARATORS.filter((mark) => (mark === "+" ? cell.replaceAll(" + ", "") : cell).includes(mark));
  let chosen: string | undefined;
  if (SEPARATORS.filter((mark) => cells.includes(mark)).length > 1) {
    await cells.each(reading, (cell, _, line) => {
      const [outer, inner] = chosen ? [] : kindsIn(cell);
      if (!inner) return;
      chosen = outer;
      reading.warn(`line ${line}: in ${quote(cell)} and throughout, ${quote(outer)} separates members, and ${quote(inner)} is part of a name.`);
    });
  }
  return chosen === " + " ? / \+ / : new RegExp(` ?[${chosen ?? "|;,+"}] ?`);
}

/** Beside other separators a space is part of a name, except in a cell that is nothing but other agents' names. */
async function withSpacedNames(cells: Cells, reading: Reading, separator: RegExp): Promise<Splitter> {
  let doubtful = false;
  const isDoubtful = (cell: string): boolean => cell.includes(" ") && !separator.test(cell);
  await cells.each(reading, (cell) => (doubtful ||= isDoubtful(cell)));
  if (!doubtful) return (cell) => cell.split(separator);

  const names = new Set<string>();
  await cells.each(reading, (cell) => {
    if (names.size <= MAX_AGENTS && !isDoubtful(cell)) for (const name of cell.split(separator)) names.add(name);
  });
  return (cell) => {
    if (!isDoubtful(cell) || names.has(cell)) return cell.split(separator);
    const words = cell.split(" ");
    return words.every((word) => names.has(word)) ? words : [cell];
  };
}

/** Whether "and" or "&" somewhere joins names that also occur without each other. */
async function conjunctionsSeparate(cells: Cells, reading: Reading): Promise<boolean> {
  const firstPiece = new Map<string, string>();
  const recurring = new Set<string>();
  const joined = new Set<string>();
  await cells.each(reading, (cell) => {
    if (firstPiece.size > MAX_AGENTS) return;
    for (const piece of cell.split(/ ?,(?! (?:&|and) ) ?/i)) {
      const names = piece.split(CONJUNCTION);
      if (names.length > 1 && joined.size < MAX_AGENTS) joined.add(piece);
      for (const name of names) {
        if (!firstPiece.has(name)) firstPiece.set(name, piece);
        else if (firstPiece.get(name) !== piece) recurring.add(name);
      }
    }
  });
  return [...joined].some((piece) => piece.split(CONJUNCTION).every((name) => recurring.has(name)));
}

/**
 * Hyphens and underscores are more often part of a name. They separate only if each name that this gives has a row of its
 * own or is in several, so that "A-B" is two agents beside "A" and "B", and "team_1" is one.
 */
async function joinerOf(cells: Cells, reading: Reading): Promise<string | undefined> {
  const candidates: { joiner: string; alone: number }[] = [];
  for (const joiner of JOINERS.filter((mark) => cells.includes(mark))) {
    const rows = new Map<string, number>();
    const alone = new Set<string>();
    await cells.each(reading, (cell) => {
      if (rows.size > MAX_AGENTS) return;
      const names = cell.split(joiner);
      if (names.length === 1) alone.add(cell);
      for (const name of new Set(names)) rows.set(name, (rows.get(name) ?? 0) + 1);
    });
    const isAgent = ([name, count]: [string, number]): boolean => alone.has(name) || (count > 1 && /^\S+$/.test(name));
    // Where spaces separate, "A B" is no name.
    const spaced = [...alone].some((name) => name.includes(" ") && name.split(" ").every((word) => rows.has(word)));
    if (!spaced && [...rows].every(isAgent)) candidates.push({ joiner, alone: alone.size / rows.size });
  }
  const [best] = candidates.sort((a, b) => b.alone - a.alone);
  if (best?.alone === 0) reading.warn(`${quote(best.joiner)} is taken to separate members, and not for a part of their names.`);
  return best?.joiner;
}

export async function findSplitter(cells: Cells, reading: Reading): Promise<Splitter> {
  const marks = SEPARATORS.filter((mark) => cells.includes(mark));
  const likeProse = marks.every((mark) => mark === ",") && cells.matches(CONJUNCTION);
  if (likeProse && (await conjunctionsSeparate(cells, reading))) {
    return withSpacedNames(cells, reading, new RegExp(`${CONJUNCTION.source}| ?, ?`, "i"));
  }
  if (likeProse || marks.length > 0) return withSpacedNames(cells, reading, await separatorOf(cells, reading));
  const joiner = await joinerOf(cells, reading);
  if (joiner) return (cell) => cell.split(joiner);
  return cells.includes(" ") ? (cell) => cell.split(" ") : runTogether(cells, reading);
}

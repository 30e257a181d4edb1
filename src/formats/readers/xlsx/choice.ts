// Which sheet of a workbook is read.
import { InputError, quote, quoteSome } from "../../../errors.js";
import { looksLikeValue } from "../../numbers/notation.js";
import type { Cell } from "./grid.js";
import { holdsCells, readSheet, type Sheet } from "./sheet.js";
import type { Tab, Workbook } from "./workbook.js";

export interface Choice {
  sheet: Sheet;
  /** The other sheets that hold something, unless a sheet was asked for. */
  others: Tab[];
}

/** What a sheet may hold, the likeliest to be meant first. */
const RANKS = ["numbers", "table", "hidden numbers", "hidden table", "notes", "hidden notes"] as const;

async function hasTwoRows(sheet: Sheet, book: Workbook, test: (cells: Cell[]) => boolean): Promise<boolean> {
  let count = 0;
  for (const row of sheet.rows()) {
    if (test(row.filter((cell) => cell !== "")) && ++count === 2) return true;
    await book.pause();
  }
  return false;
}

async function rankOf(sheet: Sheet, book: Workbook): Promise<number> {
  const numbers = await hasTwoRows(sheet, book, (cells) => cells.some((cell) => looksLikeValue(`${cell}`)));
  const kind = numbers ? "numbers" : (await hasTwoRows(sheet, book, (cells) => cells.length > 1)) ? "table" : "notes";
  return RANKS.indexOf(sheet.tab.hidden ? `hidden ${kind}` : kind);
}

async function likeliestSheet(book: Workbook): Promise<Choice> {
  const filled: Tab[] = [];
  let best: Sheet | undefined;
  let bestRank = Infinity;
  for (const tab of book.tabs.toSorted((a, b) => Number(a.hidden) - Number(b.hidden))) {
    if (bestRank <= RANKS.indexOf(tab.hidden ? "hidden numbers" : "numbers")) {
      if (await holdsCells(book, tab)) filled.push(tab);
      continue;
    }
    const sheet = await readSheet(book, tab);
    if (sheet.isEmpty) continue;
    filled.push(tab);
    const rank = await rankOf(sheet, book);
    if (rank < bestRank) [best, bestRank] = [sheet, rank];
  }
  if (!best) throw new InputError("the workbook is empty.");
  return { sheet: best, others: filled.filter((tab) => tab !== best.tab) };
}

export async function chooseSheet(book: Workbook, asked: string | undefined): Promise<Choice> {
  if (asked === undefined) return likeliestSheet(book);
  const loose = (name: string): string => name.trim().toLowerCase();
  const tab = book.tabs.find(({ name }) => name === asked) ?? book.tabs.find(({ name }) => loose(name) === loose(asked));
  if (!tab) throw new InputError(`there is no sheet ${quote(asked)} with cells. The sheets are ${quoteSome(book.tabs.map(({ name }) => name))}.`);
  const sheet = await readSheet(book, tab);
  if (sheet.isEmpty) throw new InputError(`the sheet ${quote(tab.name)} is empty.`);
  return { sheet, others: [] };
}

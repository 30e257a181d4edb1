// The rows of a sheet, as a person sees them. Nothing here knows what a game is.
import { InputError, quote } from "../../../errors.js";
import { placed } from "../../messages.js";
import { CellParser } from "./cells.js";
import type { Cell } from "./grid.js";
import { rowsOf, spansOf } from "./spans.js";
import type { Tab, Workbook } from "./workbook.js";
import { readXml } from "./xml.js";

export interface Sheet {
  tab: Tab;
  isEmpty: boolean;
  /** All rows from the first, blank ones included, each as wide as the sheet. */
  rows(): Iterable<Cell[]>;
  warnings: string[];
  /** Adds what the sheet knows of the cause to a message that refuses its rows. */
  explain(message: string): string;
}

export const placeOf = (tab: Tab): string => `sheet ${quote(tab.name)}`;

export async function readSheet(book: Workbook, tab: Tab): Promise<Sheet> {
  const parser = new CellParser(book);
  const { grid, formulas } = parser;
  const warnings: string[] = [];
  const warn = (message: string): void => void warnings.push(message);
  try {
    await readXml(book.archive, tab.path, parser);
    await formulas.finish(warn);
    const spans = await spansOf(parser, book, warn);
    return { tab, isEmpty: grid.height === 0, rows: () => rowsOf(grid, spans), warnings, explain: (message) => formulas.explain(message) };
  } catch (error) {
    throw placed(placeOf(tab), error);
  }
}

/** Reads no further than the first filled cell. */
export async function holdsCells(book: Workbook, tab: Tab): Promise<boolean> {
  const parser = new CellParser(book);
  const found = (): boolean => parser.grid.height > 0;
  try {
    await readXml(book.archive, tab.path, parser, found);
    return found();
  } catch (error) {
    // What is wrong with a sheet matters only once it is read.
    if (error instanceof InputError) return true;
    throw error;
  }
}

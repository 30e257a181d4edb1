// The xlsx format: one sheet of an Excel workbook, which is read as the text of a game.
import { InputError, quote, quoteSome } from "../../../errors.js";
import { option } from "../../messages.js";
import type { Reading, ReadSheet } from "../../reading.js";
import { chooseSheet } from "./choice.js";
import { placeOf } from "./sheet.js";
import { SheetText } from "./text.js";
import { openWorkbook, type Tab } from "./workbook.js";

function adviceOn(others: Tab[]): string | undefined {
  if (others.length === 0) return undefined;
  const names = (hidden: boolean): string => quoteSome(others.filter((tab) => tab.hidden === hidden).map(({ name }) => name));
  const listed = [names(false), names(true) && `the hidden ${names(true)}`].filter(Boolean).join(", or ");
  return `To read another sheet (${listed}), use ${option("sheet")}.`;
}

export async function read(reading: Reading): Promise<ReadSheet> {
  const book = await openWorkbook(reading);
  const sheets = book.tabs.map(({ name }) => name);
  const { sheet, others } = await chooseSheet(book, reading.options.sheet).catch((error: unknown) => {
    throw error instanceof InputError ? Object.assign(error, { sheets }) : error;
  });
  const { name, hidden } = sheet.tab;
  const advice = adviceOn(others);
  const chosen = advice || (hidden && reading.options.sheet === undefined) ? [`only the ${hidden ? "hidden " : ""}sheet ${quote(name)} is read. ${advice ?? ""}`.trim()] : [];
  const text = new SheetText(sheet);
  const worded = (message: string): string => `${placeOf(sheet.tab)}: ${text.inRows(message)}`;
  return async (readText) => {
    try {
      const result = await readText(text);
      return { ...result, sheet: name, sheets, warnings: [...chosen, ...[...sheet.warnings, ...result.warnings].map(worded)] };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw Object.assign(new InputError(`${worded(sheet.explain(error.message))} ${advice ?? ""}`.trim()), { sheets });
    }
  };
}

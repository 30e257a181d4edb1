// Excel workbooks. A sheet becomes rows of text, so that it can have any layout that a CSV file can.
import { Unzip, UnzipInflate, unzipSync, zipSync } from "fflate";
import readWorkbook from "read-excel-file/universal";
import { formatBytes, InputError, quote, quoteSome } from "../../../errors.js";
import { joinBytes } from "../../bytes/content.js";
import { inputOf } from "../../bytes/input.js";
import { memoryLimit } from "../../collect/list.js";
import { option } from "../../messages.js";
import { looksLikeValue } from "../../numbers/notation.js";
import type { Reading, ReadSheet } from "../../reading.js";

const MAX_UNPACKED_BYTES = 2 ** 28;
/** The library makes every cell from A1 to the last, filled or not. */
const MAX_CELLS = 2 ** 25;
/** A piece inflates to at most about a thousand times its size. */
const PIECE_BYTES = 2 ** 14;
const NEEDED_PART = /^xl\/(?!theme|drawings|charts|calcChain|pivot|externalLinks).*\.xml(\.rels)?$/;

type Parts = Record<string, Uint8Array>;
type Cell = string | number | boolean | Date | null;

const damaged = (cause: unknown): InputError =>
  cause instanceof InputError ? cause : new InputError(`the workbook is damaged or cut short (${quote((cause as Error).message)}).`, { cause });

/** The size of each part that is needed, as the directory of the archive states it. */
function statedSizes(archive: Uint8Array): Map<string, number> {
  const sizes = new Map<string, number>();
  let entries = 0;
  unzipSync(archive, {
    filter({ name, originalSize }) {
      if (++entries > archive.length) throw new Error("invalid directory");
      if (name === "xl/workbook.bin") throw new InputError("this is a binary Excel workbook (.xlsb), which cannot be read. Save it as .xlsx.");
      if (NEEDED_PART.test(name)) sizes.set(name, originalSize);
      return false;
    },
  });
  if (!sizes.has("xl/workbook.xml")) throw new InputError("this is a zip archive, such as an .npz file, but not an Excel workbook. Unpack it.");
  return sizes;
}

/** No part may outgrow its stated size, so the limit holds even where the archive lies. */
async function unpack(reading: Reading): Promise<Parts> {
  const chunks: Uint8Array[] = [];
  for await (const chunk of reading.content.chunks()) chunks.push(new Uint8Array(chunk));
  const archive = joinBytes(chunks);
  const sizes = statedSizes(archive);
  const total = [...sizes.values()].reduce((sum, size) => sum + size);
  const limit = Math.min(MAX_UNPACKED_BYTES, memoryLimit(reading));
  if (total > limit) throw new InputError(`the workbook unpacks to ${formatBytes(total)}, past the limit of ${formatBytes(limit)}. Save the sheet as CSV.`);

  const parts: Parts = {};
  const unzip = new Unzip((file) => {
    const size = sizes.get(file.name);
    if (size === undefined || !sizes.delete(file.name)) return;
    const part = new Uint8Array(size);
    let length = 0;
    file.ondata = (error, data, final) => {
      if (error) throw error;
      if (length + data.length > size) throw new Error(`${file.name} is larger than stated`);
      part.set(data, length);
      length += data.length;
      if (final && length === size) parts[file.name] = part;
    };
    file.start();
  });
  unzip.register(UnzipInflate);
  const expected = [...sizes.keys()];
  for (let start = 0; start < archive.length; start += PIECE_BYTES) {
    await reading.content.pause();
    unzip.push(archive.subarray(start, start + PIECE_BYTES), start + PIECE_BYTES >= archive.length);
  }
  const lacking = expected.find((name) => !parts[name]);
  if (lacking) throw new Error(`${lacking} is not whole`);
  return parts;
}

/** The cells from A1 to the last that holds something, and one for each row that only has a style. */
function extentOf(xml: string): number {
  let [row, rows, columns] = [0, 0, 0];
  let lastRow = 0;
  for (const [tag, name] of xml.matchAll(/<(?:\w+:)?(c|row)\b(?:"[^"<]*"|'[^'<]*'|[^<>"'])*>/g)) {
    const address = /\sr\s*=\s*["']([^"']*)/.exec(tag)?.[1] ?? "";
    const [, letters, digits] = /^([A-Z]{0,3})(\d{0,7})$/.exec(address) ?? [];
    if (digits === undefined) throw new Error(`no cell has the address ${address}`);
    row = digits ? Math.max(Number(digits), name === "c" ? row : 0) : row + Number(name === "row");
    lastRow = Math.max(lastRow, row);
    if (name === "row" || tag.endsWith("/>")) continue;
    rows = Math.max(rows, row);
    columns = Math.max(columns, [...letters].reduce((column, letter) => 26 * column + letter.charCodeAt(0) - 64, 0));
  }
  return rows * columns + lastRow - rows;
}

/** The library reads a failed formula, and one that was never computed, as an empty cell, which a matrix would take for 0. */
function withErrorsAsText(xml: string): string {
  return xml
    .replace(/(<(?:\w+:)?c\s[^<>]*\bt=["'])e(?=["'])/g, "$1str")
    .replace(/<c\s([^<>]*)><f\b[^<>]*(?:\/>|>[^<]*<\/f>)(?:<v ?\/>|<v><\/v>)?<\/c>/g, (cell, attributes: string) =>
      /\bt="str"/.test(attributes) ? cell : `<c ${attributes.replace(/\bt="\w+"/, "")} t="str"><v>#UNCOMPUTED!</v></c>`,
    );
}

async function sheetsOf(reading: Reading): Promise<{ sheet: string; data: Cell[][] }[]> {
  const parts = await unpack(reading);
  let cells = 0;
  for (const name of Object.keys(parts)) {
    await reading.content.pause();
    const xml = new TextDecoder().decode(parts[name]);
    if (!xml.includes("sheetData")) continue;
    if ((cells += extentOf(xml)) > MAX_CELLS) throw new InputError(`the sheets span more than the limit of ${MAX_CELLS} cells. Delete stray cells far from the data, or save the sheet as CSV.`);
    parts[name] = new TextEncoder().encode(withErrorsAsText(xml));
  }
  // Parts that are stored without compression also keep the library from starting workers.
  return (await readWorkbook(zipSync(parts, { level: 0 }).buffer as ArrayBuffer)) as { sheet: string; data: Cell[][] }[];
}

function textOf(cell: Cell): string {
  // A fourth decimal keeps 1.234 from ever passing for a thousand.
  if (typeof cell === "number") return `${cell}`.replace(/\.\d{3}$/, "$&0");
  const text = cell instanceof Date ? (cell.toJSON() ?? "#DATE!").replace("T00:00:00.000Z", "") : `${cell ?? ""}`.replace(/\r\n?/g, "\n");
  return /["\t\n]|^(#|%|\/\/)/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export async function read(reading: Reading): Promise<ReadSheet> {
  const all = await sheetsOf(reading).catch((error: unknown) => Promise.reject(damaged(error)));
  const sheets = all.map(({ sheet }) => sheet);
  const refuse = (message: string): InputError => Object.assign(new InputError(message), { sheets });
  const filled = all.filter(({ data }) => data.length > 0);
  const asked = reading.options.sheet;
  const hasNumbers = ({ data }: (typeof all)[number]): boolean => data.filter((row) => row.some((cell) => cell !== null && looksLikeValue(`${cell}`))).length > 1;
  const named = (name: string): (typeof all)[number] | undefined => all[sheets.indexOf(name)] ?? all.find(({ sheet }) => sheet.trim().toLowerCase() === name.trim().toLowerCase());
  const chosen = asked === undefined ? (filled.find(hasNumbers) ?? filled[0]) : named(asked);
  if (!chosen) throw refuse(asked === undefined ? "the workbook is empty." : `there is no sheet ${quote(asked)}. The sheets are ${quoteSome(sheets)}.`);
  if (chosen.data.length === 0) throw refuse(`the sheet ${quote(chosen.sheet)} is empty.`);

  const others = filled.filter((other) => other !== chosen).map(({ sheet }) => sheet);
  const choice = asked === undefined && others.length > 0 ? `To read another sheet (${quoteSome(others)}), use ${option("sheet")}.` : undefined;
  const lines = chosen.data.map((row) => row.map(textOf).join("\t"));
  const rowOfLine = lines.flatMap((line, row) => line.split("\n").map(() => row + 1));
  const { sheet } = chosen;
  const inRows = (message: string): string => message.replace(/"(?:[^"\\]|\\.)*"|\bline (\d+)/g, (all, line?: string) => (line ? `row ${rowOfLine[Number(line) - 1] ?? line}` : all));
  const worded = (message: string): string => `sheet ${quote(sheet)}: ${inRows(message)}`;
  return async (readText) => {
    try {
      const result = await readText(inputOf(new TextEncoder().encode(`${lines.join("\n")}\n`), ".csv"));
      return { ...result, sheet, sheets, warnings: [...(choice ? [`only the sheet ${quote(sheet)} is read. ${choice}`] : []), ...result.warnings.map(worded)] };
    } catch (error) {
      throw error instanceof InputError ? refuse(`${worded(error.message)} ${choice ?? ""}`.trim()) : error;
    }
  };
}

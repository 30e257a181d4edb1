// Builds Excel workbooks, for tests and for the reading benchmark.
import { strToU8, zipSync } from "fflate";

const RELATIONSHIPS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

/** `xml` is all that follows the address in the cell's element. */
type Cell = number | string | null | { xml: string; address?: string };

const lettersOf = (column: number): string => (column < 26 ? "" : lettersOf(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26));

function cellXml(cell: Cell, address: string): string {
  if (cell === null) return "";
  if (typeof cell === "object") return `<c r="${cell.address ?? address}"${cell.xml}</c>`;
  return typeof cell === "number" ? `<c r="${address}"><v>${cell}</v></c>` : `<c r="${address}" t="inlineStr"><is><t>${cell}</t></is></c>`;
}

/** The rows of a sheet, or those with its merged ranges and its state. `xml` stands in place of the rows. */
type Sheet = Cell[][] | { rows?: Cell[][]; xml?: string; merged?: string[]; state?: string; type?: string };

function sheetXml(rows: Cell[][], xml: string, merged: string[]): string {
  const cells = (row: Cell[], r: number): string => row.map((cell, i) => cellXml(cell, `${lettersOf(i)}${r + 1}`)).join("");
  const merges = merged.map((range) => `<mergeCell ref="${range}"/>`).join("");
  return `<worksheet><sheetData>${rows.map((row, r) => `<row r="${r + 1}">${cells(row, r)}</row>`).join("")}${xml}</sheetData><mergeCells>${merges}</mergeCells></worksheet>`;
}

/** The XML of each part of a workbook, by its path. `sheets` has each sheet by its name, and `settings` is XML for the workbook itself. */
export function partsOf(sheets: Record<string, Sheet>, settings = ""): Record<string, string> {
  const all = Object.entries(sheets).map(([name, sheet]) => ({ name, rows: [], xml: "", merged: [], state: "visible", type: "worksheet", ...(Array.isArray(sheet) ? { rows: sheet } : sheet) }));
  const tabs = all.map(({ name, state }, i) => `<sheet name="${name}" sheetId="${i + 1}" state="${state}" r:id="r${i}"/>`);
  const links = all.map(({ type }, i) => `<Relationship Id="r${i}" Type="${RELATIONSHIPS}/${type}" Target="${type}s/sheet${i}.xml"/>`);
  return {
    "xl/workbook.xml": `<workbook xmlns:r="${RELATIONSHIPS}"><sheets>${tabs.join("")}</sheets>${settings}</workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${links.join("")}</Relationships>`,
    ...Object.fromEntries(all.map(({ type, rows, xml, merged }, i) => [`xl/${type}s/sheet${i}.xml`, type === "worksheet" ? sheetXml(rows, xml, merged) : `<${type}/>`])),
  };
}

/** `level` 0 leaves the XML uncompressed. */
export function zipped(parts: Record<string, string>, level: 0 | 6 = 6): Buffer {
  return Buffer.from(zipSync(Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)])), { level, mtime: 1e12 }));
}

export const workbook = (sheets: Record<string, Sheet>, level?: 0 | 6): Buffer => zipped(partsOf(sheets), level);

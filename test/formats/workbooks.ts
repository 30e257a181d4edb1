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

function sheetXml(rows: Cell[][]): string {
  const cells = (row: Cell[], r: number): string => row.map((cell, i) => cellXml(cell, `${lettersOf(i)}${r + 1}`)).join("");
  return `<worksheet><sheetData>${rows.map((row, r) => `<row r="${r + 1}">${cells(row, r)}</row>`).join("")}</sheetData></worksheet>`;
}

/** `sheets` has the rows of each sheet, by its name. `level` 0 leaves the XML uncompressed. */
export function workbook(sheets: Record<string, Cell[][]>, level: 0 | 6 = 6): Buffer {
  const names = Object.keys(sheets);
  const each = (xml: (name: string, i: number) => string): string => names.map(xml).join("");
  const parts = {
    "xl/workbook.xml": `<workbook xmlns:r="${RELATIONSHIPS}"><sheets>${each((name, i) => `<sheet name="${name}" sheetId="${i + 1}" r:id="r${i}"/>`)}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${each((_, i) => `<Relationship Id="r${i}" Type="${RELATIONSHIPS}/worksheet" Target="worksheets/sheet${i}.xml"/>`)}</Relationships>`,
    ...Object.fromEntries(names.map((name, i) => [`xl/worksheets/sheet${i}.xml`, sheetXml(sheets[name])])),
  };
  return Buffer.from(zipSync(Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)])), { level, mtime: 1e12 }));
}

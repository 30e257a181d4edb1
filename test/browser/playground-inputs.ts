// Made-up inputs whose best structure is known.
import { strToU8, zipSync } from "fflate";

/**
 * A matrix as a spreadsheet copies it. A pair within a planted team scores 9 and any other at most 1,
 * so no other teams of that size come close.
 */
export function plantedTeams(people: number, size: number, firstNames: string[] = []) {
  const names = Array.from({ length: people }, (_, i) => firstNames[i] ?? `Pupil ${i + 1}`);
  const count = Math.ceil(people / size);
  const teams = Array.from({ length: count }, (_, team) => names.filter((_, i) => i % count === team));
  const score = (i: number, j: number) => (i === j ? "" : i % count === j % count ? 9 : (i * j + i + j) % 11 === 3 ? 1 : "");
  const rows = [["", ...names], ...names.map((name, i) => [name, ...names.map((_, j) => score(i, j))])];
  return { names, teams, cells: rows.map((row) => `${row.join("\t")}\r\n`).join("") };
}

/** Dense communities, each with one link to the next. A node is named after its community. */
export function plantedNetwork(count: number, size: number) {
  const node = (community: number, i: number) => `Group${community % count}-${i % size}`;
  const links = Array.from({ length: count }, (_, c) => [
    `${node(c, 0)},${node(c + 1, 7)}`,
    ...Array.from({ length: size }, (_, i) => [1, 3, 7].map((step) => `${node(c, i)},${node(c, i + step)}`)).flat(),
  ]);
  return ["source,target", ...links.flat()].join("\n");
}

/** An xlsx file of at most 26 columns, whose cells hold no markup. */
export function workbook(sheets: Record<string, string[][]>) {
  const schemas = "http://schemas.openxmlformats.org";
  const each = (write: (name: string, id: number) => string) => Object.keys(sheets).map((name, i) => write(name, i + 1)).join("");
  const cell = (text: string, place: string) =>
    text === "" ? "" : Number.isNaN(Number(text)) ? `<c r="${place}" t="inlineStr"><is><t>${text}</t></is></c>` : `<c r="${place}"><v>${text}</v></c>`;
  const row = (cells: string[], i: number) => `<row r="${i + 1}">${cells.map((text, j) => cell(text, String.fromCharCode(65 + j) + (i + 1))).join("")}</row>`;
  const files = {
    "[Content_Types].xml": `<Types xmlns="${schemas}/package/2006/content-types"/>`,
    "xl/workbook.xml": `<workbook xmlns="${schemas}/spreadsheetml/2006/main" xmlns:r="${schemas}/officeDocument/2006/relationships"><sheets>${each(
      (name, id) => `<sheet name="${name}" sheetId="${id}" r:id="rId${id}"/>`,
    )}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships xmlns="${schemas}/package/2006/relationships">${each(
      (_, id) => `<Relationship Id="rId${id}" Type="${schemas}/officeDocument/2006/relationships/worksheet" Target="worksheets/sheet${id}.xml"/>`,
    )}</Relationships>`,
    ...Object.fromEntries(Object.values(sheets).map((rows, i) => [
      `xl/worksheets/sheet${i + 1}.xml`,
      `<worksheet xmlns="${schemas}/spreadsheetml/2006/main"><sheetData>${rows.map(row).join("")}</sheetData></worksheet>`,
    ])),
  };
  return zipSync(Object.fromEntries(Object.entries(files).map(([path, xml]) => [path, strToU8(xml)])));
}

import { readFileSync } from "node:fs";
import { Zip, ZipDeflate, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { solve } from "../../src/index.js";
import { expectRefused, gameIn, read, shown } from "./inputs.js";
import { partsOf, workbook, zipped } from "./workbooks.js";

const LIST = [["coalition", "value"], ["Ann", 3], ["Bob", "4,5"], ["Ann\nBob", 9.125]];
const matrixWith = (cell) => [[null, "A", "B"], ["A", null, cell], ["B", 2, null]];
const SHEET = "xl/worksheets/sheet0.xml";
const fixture = (name) => readFileSync(new URL(`workbooks/${name}.xlsx`, import.meta.url));

test.each([
  ["csv", LIST, ["Ann=3", "Bob=4.5", "Ann·Bob=9.125"]],
  ["csv", [["Ann", "Bob", "value"], [{ xml: ' t="b"><v>1</v>' }, null, 3], ["x", 1, { xml: "><f>4+5</f><v>9</v>" }]], ["Ann=3", "Ann·Bob=9"]],
  ["matrix", [[], ...matrixWith(2).map((row) => [null, ...row])], ["A·B=2"]],
  ["edges", [["Student", "Friend", "Score"], ["Lee, Ann", "#1", 5], ["#1", "Doe, Jo", 2]], ["Lee, Ann·#1=5", "#1·Doe, Jo=2"]],
  ["vector", [[0], [3], [4], [9.5]], [0, 3, 4, 9.5]],
])("a sheet with the layout of %s", async (format, rows, expected) => {
  for (const options of [{}, { format: "xlsx" }, { format }]) {
    const result = await read(workbook({ Data: rows }), options);
    expect([shown(result.game), result]).toMatchObject([expected, { format, sheet: "Data", sheets: ["Data"], warnings: [] }]);
  }
});

test("the first sheet with numbers is read, unless another is named", async () => {
  const book = workbook({ Notes: [["Read me"]], Teams: LIST, Blank: [], Pairs: matrixWith(2) });
  expect(await gameIn(book, {}, /only the sheet "Teams" is read\. To read another sheet \("Notes", "Pairs"\), use --sheet/)).toHaveLength(3);
  expect(await gameIn(book, { sheet: "pairs" })).toEqual(["A·B=2"]);
  await expectRefused(book, { sheet: "Blank" }, /the sheet "Blank" is empty/);
  await expect(read(book, { sheet: "Other" })).rejects.toMatchObject({ message: expect.stringContaining('no sheet "Other"'), sheets: ["Notes", "Teams", "Blank", "Pairs"] });
  await expectRefused("0 1", { sheet: "Teams" }, /--sheet does not apply to the vector format, only to xlsx/);
});

test.each([
  [[...LIST, ["Cy", "line 9"]], /sheet "Data": row 5: expected a number, but found "line 9"/],
  [matrixWith({ xml: ' t="e"><f>1/0</f><v>#DIV/0!</v>' }), /row 2: expected a weight for "A" and "B", but found "#DIV\/0!"/],
  [matrixWith({ xml: ' t="s"><v>0</v>' }), /sheet "Data": cell C2: .* lacks the shared text "0"/],
  [matrixWith({ xml: ' t="z"><v>0</v>' }), /cell C2: .* no cell has the type "z"/],
  [matrixWith({ address: "A2", xml: "><v>1</v>" }), /cell A2: .* out of order/],
  [matrixWith({ address: "2C", xml: "><v>1</v>" }), /no cell has the address "2C"/],
])("refuses sheet %#", (rows, message) => expectRefused(workbook({ Data: rows }), {}, message));

test("the unpacked size is limited, whether or not the archive states it truly", async () => {
  const book = workbook({ Data: [["x".repeat(2 ** 21)]] });
  await expectRefused(book, { maxMemory: 2 ** 20 }, /unpacks to 2.* MiB, past the limit of 1 MiB/);
  const UNPACKED_SIZE = 24;
  book.writeUInt32LE(100, book.lastIndexOf("PK\x01\x02") + UNPACKED_SIZE);
  await expectRefused(book, {}, /larger than stated/);
});

test("other archives are named", async () => {
  await expectRefused(zipSync({ "values.npy": new Uint8Array(8) }), {}, /a zip archive.*not an Excel workbook/);
  await expectRefused(zipSync({ "xl/workbook.bin": new Uint8Array(8) }), {}, /\.xlsb/);
  await expectRefused(zipSync({ mimetype: Buffer.from("application/vnd.oasis.opendocument.spreadsheet") }, { level: 0 }), {}, /\.ods/);
});

describe("workbooks that other programs wrote", () => {
  test.each([
    ["merged-matrix", {}, 11],
    ["merged-bidder", { unassigned: true, onePer: "bidder" }, 10],
    ["chartsheet", {}, 5],
    ["no-r", {}, 5],
    ["hidden-sheet", {}, 5],
    ["libreoffice-zero", {}, 9.5],
    ["zip64", {}, 9.5],
  ])("%s", async (name, options, optimum) => expect((await solve((await read(fixture(name), options)).game)).value).toBe(optimum));

  test.each([
    ["xlsxwriter-formula", /sheet "Sheet1": the formula in B4 was never computed\. Open the workbook/],
    ["uncomputed-str", /sheet "Data": the formula in C2 was never computed/],
  ])("%s is refused", (name, message) => expectRefused(fixture(name), {}, message));
});

describe("the choice of a sheet", () => {
  const hidden = (rows) => ({ rows, state: "hidden" });

  test("a hidden sheet gives way to a visible table, and can be named", async () => {
    const book = workbook({ Old: hidden(matrixWith(2)), Friends: [["source", "target"], ["Ann", "Bob"]] });
    expect(await gameIn(book, {}, /only the sheet "Friends" is read\. To read another sheet \(the hidden "Old"\)/)).toEqual(["Ann·Bob=1"]);
    expect(await gameIn(book, { sheet: "Old" })).toEqual(["A·B=2"]);
  });

  test("a hidden sheet is read where only notes are visible", async () => {
    expect(await gameIn(workbook({ Cover: [["Read me"]], Data: hidden(matrixWith(2)) }), {}, /only the hidden sheet "Data" is read/)).toEqual(["A·B=2"]);
  });

  test("a chart is not offered", async () => {
    const book = workbook({ Chart: { type: "chartsheet" }, Data: LIST });
    expect(await read(book)).toMatchObject({ sheet: "Data", sheets: ["Data"], warnings: [] });
    await expectRefused(book, { sheet: "Chart" }, /no sheet "Chart" with cells/);
  });

  test("a sheet that is not read may be past the limits", async () => {
    const book = workbook({ Data: matrixWith(2), Stray: [[{ address: "XFD1000000", xml: "><v>1</v>" }]] });
    expect(await gameIn(book, {}, /another sheet \("Stray"\)/)).toEqual(["A·B=2"]);
    await expect(read(book, { sheet: "Stray" })).rejects.toMatchObject({ sheets: ["Data", "Stray"] });
  });
});

describe("formulas", () => {
  const ON_OPENING = '<calcPr fullCalcOnLoad="1"/>';
  const formula = (result) => ({ xml: `><f>F()</f><v>${result}</v>` });
  const list = (values, settings) => zipped(partsOf({ Data: [LIST[0], ...values.map((value, i) => ["A + B + C".slice(0, 1 + 4 * i), value])] }, settings));

  test.each([["><f>F()</f>"], ["><f>F()</f><v/>"], [' t="str"><f>F()</f>'], [' t="b"><f t="shared" si="0"/>']])("one without a result is refused: %s", (xml) =>
    expectRefused(workbook({ Data: matrixWith({ xml }) }), {}, /the formula in C2 was never computed/));

  test("a result of 0 is true, unless the workbook is yet to be computed", async () => {
    expect(await gameIn(list([0, formula(0)], '<calcPr calcId="191029"/>'))).toEqual(["A=0", "A·B=0"]);
    await expectRefused(list([0, formula(0)], ON_OPENING), {}, /the formula in B3 was never computed/);
  });

  test.each([
    [formula(2), ON_OPENING],
    [2, '<calcPr calcMode="manual" calcOnSave="0"/>'],
  ])("a 0 that may be either gets a warning %#", async (first, settings) => {
    expect(await gameIn(list([first, formula(0)], settings), {}, /the formula in B3 .* read as 0, but may never have been computed/)).toEqual(["A=2", "A·B=0"]);
  });

  test("an empty text is a result", async () => {
    expect(await gameIn(workbook({ Data: matrixWith({ xml: ' t="str"><f>""</f><v></v>' }) }))).toEqual(["A·B=2"]);
  });

  test("one that is not needed is left out", async () => {
    const book = zipped(partsOf({ Data: [["coalition", "value", "note"], ["A", 1, formula(0)], ["A + B", 3]] }, ON_OPENING));
    expect(await gameIn(book, {}, /the formula in C2 .* left out/)).toEqual(["A=1", "A·B=3"]);
  });

  test.each([[""], ["<v>0</v>"]])("an array formula on the diagonal stands for its whole range %#", (result) => {
    const rows = [[null, "A", "B"], ["A", { xml: `><f t="array" ref="B2:C3">F()</f>${result}` }, result ? 0 : null], ["B"]];
    return expectRefused(zipped(partsOf({ Data: rows }, ON_OPENING)), {}, /the formula in B2 was never computed/);
  });
});

describe("merged cells", () => {
  const EDGES = ["source", "target", "weight"];
  const SHARED = /the merged cells \w+:\w+ share one number/;

  test.each([
    ["a title", [["Class 7"], [], ...matrixWith(2)], ["A1:C2"], ["A·B=2"], /"Class 7" is taken for a title/],
    ["a title that is a number", [[2024], ...matrixWith(2)], ["A1:C1"], ["A·B=2"], /"2024" is taken for a title/],
    ["a label", [EDGES, ["A", "B", 1], [null, "C", 2]], ["A2:A3"], ["A·B=1", "A·C=2"]],
    ["a label over hidden text", [EDGES, ["A", "B", 1], ["old", "C", 2]], ["A2:A3"], ["A·B=1", "A·C=2"]],
    ["a weight", [EDGES, ["A", "B", 4], ["A", "C"]], ["C2:C3"], ["A·B=4", "A·C=4"], SHARED],
    ["a tall row", [EDGES, ["A", "B", 1], [], ["A", "C", 2]], ["A2:A3", "B2:B3", "C2:C3"], ["A·B=1", "A·C=2"], SHARED],
    ["a wide column", [["coalition", null, "value"], ["A", null, 1], ["A + B", null, 3]], ["A2:B2", "C2:D2"], ["A=1", "A·B=3"], SHARED],
    ["a name across the members", [["members", null, "value"], ["A", null, 1], ["A", "B", 3]], ["A1:B1", "A2:B2"], ["A=1", "A·B=3"]],
    ["a tick", [["A", "B", "value"], ["x", null, 1], [null, "x", 2], ["x", null, 4]], ["A4:B4"], ["A=1", "B=2", "A·B=4"]],
    ["a range to the end of the sheet", [["Class 7"], ...matrixWith(2)], ["A1:XFD1", "E1:E1048576"], ["A·B=2"], /title/],
  ])("%s", async (_, rows, merged, expected, warning) => expect(await gameIn(workbook({ Data: { rows, merged } }), {}, warning)).toEqual(expected));
});

describe("the ways to write a workbook", () => {
  const NAMED = [LIST[0], ["A", 1], ["A + B", 3]];
  const changed = (change) => zipped(Object.fromEntries(Object.entries(partsOf({ Data: NAMED })).map(([path, xml]) => [path, change(xml)])));

  test.each([
    ["prefixes", (xml) => xml.replace(/<(\/?)(?=\w)/g, "<$1x:").replace(/\br(?=:id|=".*ships")/g, "rel")],
    ["the strict form", (xml) => xml.replaceAll("schemas.openxmlformats.org/officeDocument/2006", "purl.oclc.org/ooxml/officeDocument")],
    ["absolute links", (xml) => xml.replace('Target="', 'Target="/xl/')],
    ["no addresses", (xml) => xml.replace(/ r="\w+"/g, "")],
    ["addresses only on cells", (xml) => xml.replace(/ r="\d+"/g, "")],
    ["indents and a byte-order mark", (xml) => `\ufeff<?xml version="1.0"?>\r\n${xml.replaceAll("><", ">\r\n  <")}`],
  ])("%s", async (_, change) => expect(await gameIn(changed(change))).toEqual(["A=1", "A·B=3"]));

  test("sizes that follow the data, which holds their mark", async () => {
    const chunks = [];
    const zip = new Zip((_, chunk) => chunks.push(chunk));
    for (const [path, xml] of Object.entries(partsOf({ Data: NAMED }))) {
      const part = new ZipDeflate(path, { level: 0 });
      zip.add(part);
      part.push(Buffer.from(`<!-- PK\x07\x08 -->${xml}`), true);
    }
    zip.end();
    expect(await gameIn(Buffer.concat(chunks))).toEqual(["A=1", "A·B=3"]);
  });

  /** The name that a cell gives to a node. */
  async function nameOf(xml, parts, settings) {
    const { game } = await read(zipped({ ...partsOf({ Data: [["source", "target", "weight"], ["A", { xml }, 1]] }, settings), ...parts }));
    return game.names.find((name) => name !== "A");
  }

  test.each([
    ["<t>R&amp;D &#233;&#x1F600;</t>", "R&D é😀"],
    ['<r><rPr><b/></rPr><t xml:space="preserve">Ann </t></r>\n<r><t>Lee</t></r>', "Ann Lee"],
    ['<t>山田</t><rPh sb="0" eb="2"><t>ヤマダ</t></rPh>', "山田"],
    ["<t>Ann_x000D_\nLee_x005F_x0041_</t>", "Ann Lee_x0041_"],
    ["<t><![CDATA[a<b]]></t>", "a<b"],
  ])("the text %s", async (xml, name) => {
    expect(await nameOf(` t="inlineStr"><is>${xml}</is>`)).toBe(name);
    for (const after of [0, 300]) {
      const shared = `<sst>${"<si/><si><t>other</t></si>".repeat(150)}<si>${xml}</si>${"<si><t>other</t></si>".repeat(after)}</sst>`;
      expect(await nameOf(' t="s"><v>300</v>', { "xl/sharedStrings.xml": shared })).toBe(name);
    }
  });

  test.each([
    [14, "", "", "2024-03-01"],
    [14, "", '<workbookPr date1904="1"/>', "2028-03-02"],
    [164, "[$-409]d\\-mmm\\-yy;@", "", "2024-03-01"],
    [164, "[h]:mm:ss.00", "", "2024-03-01"],
    [164, "0.0 &quot;days&quot;;[Red]\\-0.0", "", "45352"],
    [164, "General\\ \\m", "", "45352"],
    [4, "", "", "45352"],
  ])("a number with the format %i %s %s", async (id, code, settings, name) => {
    const formats = `<numFmts><numFmt numFmtId="164" formatCode="${code}"/></numFmts>`;
    const styles = `<styleSheet>${formats}<cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs><xf/><xf numFmtId="${id}"/></cellXfs></styleSheet>`;
    expect(await nameOf(' s="1"><v>45352</v>', { "xl/styles.xml": styles }, settings)).toBe(name);
  });

  test("a date that is saved as one", async () => expect(await nameOf(' t="d"><v>2024-03-01T00:00:00Z</v>')).toBe("2024-03-01"));
});

describe("damage and limits", () => {
  test("a changed digit is noticed", () => {
    const book = workbook({ Data: LIST }, 0);
    book.write("8", book.indexOf("9.125"));
    return expectRefused(book, {}, /sheet0.xml" does not match its checksum/);
  });

  test("a sheet that is cut short or lacking is refused", async () => {
    const { [SHEET]: xml, ...others } = partsOf({ Data: LIST });
    await expectRefused(zipped({ ...others, [SHEET]: xml.slice(0, xml.lastIndexOf("<row")) }), {}, /sheet "Data": .* is not whole/);
    await expectRefused(zipped(others), {}, /sheet "Data": .* lacks "xl\/worksheets\/sheet0.xml"/);
  });

  test.each([
    [[[{ address: "XFD1000000", xml: "><v>1</v>" }]], /cell XFD1000000: .* limit of 33554432 cells/],
    [{ xml: '<row r="1048576"/><row/>' }, /limit of 1048576 rows/],
    [{ xml: '<dimension ref="A1:B1048577"/>' }, /limit of 1048576 rows/],
    [{ xml: '<row><c r="XFD1"/><c/></row>' }, /limit of 16384 columns/],
    [[["x".repeat(2 ** 20 + 1)]], /cell A1: .* limit of 1048576 characters in a cell/],
    [{ rows: [["x".repeat(2 ** 15)], [{ address: "B9000", xml: "><v>1</v>" }]], merged: ["A1:A9000"] }, /limit of 268435456 characters in a sheet/],
    [{ rows: [[1], [{ address: "Z900000", xml: "><v>1</v>" }]], merged: ["A1:Z900000", "A1:Z900000"] }, /limit of 33554432 merged cells/],
    [{ xml: "<a>".repeat(100) }, /nests deeper than 64 levels/],
  ])("limit %#", (sheet, message) => expectRefused(workbook({ Data: sheet }), {}, message));

  test("a shared text counts for each cell that shows it", () => {
    const parts = partsOf({ Data: { xml: '<row><c t="s"><v>0</v></c><c><v>1</v></c></row>'.repeat(9000) } });
    return expectRefused(zipped({ ...parts, "xl/sharedStrings.xml": `<sst><si><t>${"x".repeat(32000)}</t></si></sst>` }), {}, /cell A8389: .* characters in a sheet/);
  });

  test("an abort ends the reading of a sheet", async () => {
    const book = workbook({ Data: LIST });
    const controller = new AbortController();
    // Progress is told once the archive is loaded, before any of it is unpacked.
    await expect(read(book, { signal: controller.signal, onProgress: () => controller.abort() })).rejects.toMatchObject({ name: "AbortError" });
  });
});

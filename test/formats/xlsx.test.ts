import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { expectRefused, gameIn, read, shown } from "./inputs.js";
import { workbook } from "./workbooks.js";

const LIST = [["coalition", "value"], ["Ann", 3], ["Bob", "4,5"], ["Ann\nBob", 9.125]];
const matrixWith = (cell) => [[null, "A", "B"], ["A", null, cell], ["B", 2, null]];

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
  [matrixWith({ xml: "><f>1+1</f><v/>" }), /row 2: .*"#UNCOMPUTED!"/],
  [matrixWith({ address: "XFD1000000", xml: "><v>1</v>" }), /more than the limit of 33554432 cells/],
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

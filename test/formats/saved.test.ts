// Every text format, as editors, spreadsheets and other systems save it.
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { expectRefused, gameIn, read, shown } from "./inputs.js";
import { SAMPLES } from "./samples.js";

const utf16 = (text) => Buffer.from(text, "utf16le");
const decimalCommas = (text) => text.replace(/(\d)\.(\d)/g, "$1,$2");
const titled = (text) => `Results for the spring of 2024\n\n${text}`;

/** Each way to save, and the formats that it does not apply to. */
const WAYS = [
  ["as it is", (text) => text],
  ["a byte-order mark", (text) => `\ufeff${text}`],
  ["UTF-16LE", (text) => utf16(`\ufeff${text}`)],
  ["UTF-16BE", (text) => utf16(`\ufeff${text}`).swap16()],
  ["UTF-16 without a mark", utf16],
  ["Windows-1252", (text) => Buffer.from(text, "latin1")],
  ["CRLF", (text) => text.replaceAll("\n", "\r\n")],
  ["CR", (text) => text.replaceAll("\n", "\r")],
  ["no final line end", (text) => text.trimEnd()],
  ["the end-of-file mark of DOS", (text) => `${text}\x1a`],
  ["blank lines and padding", (text) => `\n${text.replaceAll("\n", "  \n\n ")}`],
  ["a comment", (text) => `// by Ann\n${text}`],
  ["capitals", (text) => text.replace(/\b[a-z]{4,}\b/g, (word) => word.toUpperCase()), ["graphml"]],
  ["gzip", gzipSync],
  ["gzip of UTF-16 with CRLF", (text) => gzipSync(utf16(`\ufeff${text.replaceAll("\n", "\r\n")}`))],
  ["a title", titled, ["json"]],
  ["decimal commas", decimalCommas, ["json", "csv", "matrix"]],
  ["semicolons and decimal commas", (text) => decimalCommas(text.replace(text.includes(",") ? /,/g : / /g, ";")), ["json", "gml", "graphml", "pajek", "mtx", "mps"]],
];

describe.each(SAMPLES)("%s", (format, name, text, expected) => {
  test.each(WAYS.filter(([, , except]) => !except?.includes(format)))("%s", async (_, save) => {
    for (const options of [{ name }, { format }, { name, chunk: 1, once: true }]) {
      const { game, warnings } = await read(save(text), options);
      expect(shown(game)).toEqual(expected);
      expect(warnings.filter((warning) => !/Windows-1252|"Results for the spring of 2024" is .*skipped/.test(warning))).toEqual([]);
    }
  });
});

test.each(SAMPLES.filter(([format]) => format !== "json"))("a title above %s is skipped with a warning", async (format, name, text, expected) => {
  expect(await gameIn(titled(text), { name }, /line 1: "Results for the spring of 2024" is .*skipped/)).toEqual(expected);
});

test("gzip members are all read, with any zeros between and after them", async () => {
  const members = ["coalition,value\nA,3\n", "B,4\n", "A B,9\n"].map((text) => gzipSync(text));
  for (const padding of [0, 1, 8, 2 ** 15 - members[0].length, 70000]) {
    expect(await gameIn(Buffer.concat(members.flatMap((member) => [member, Buffer.alloc(padding)])))).toEqual(["A=3", "B=4", "A·B=9"]);
  }
  await expectRefused(Buffer.concat([members[0], Buffer.alloc(4), Buffer.from("B,4\n")]), {}, /gzip data is damaged/);
});

test("a legacy code page is announced", async () => {
  const bytes = Buffer.from("coalition,value\n\x8aime,\x805\n", "latin1");
  expect(await gameIn(bytes, {}, /read as Windows-1252/)).toEqual(["Šime=5"]);
});

test.each([2, 40000])("a line in a code page after %i lines of UTF-8 is refused", (lines) => {
  const bytes = Buffer.concat([Buffer.from(`coalition,value\n${"Zoë Bob,1\n".repeat(lines)}`), Buffer.from("Zoë,2\n", "latin1")]);
  return expectRefused(bytes, {}, `line ${lines + 2}: this line is not UTF-8`);
});

test.each([
  ["vector", "", "1.25\r\n", "x"],
  ["csv", "coalition,value\r\n", '"Zoë, 𝔅ob",1.25\r\n', "Ann,x"],
  ["edges", "source,target,weight\r\n", "Zoë,𝔅ob,1.25\r\n", "Ann,Bob,x"],
])("%s counts lines across chunks", async (format, header, row, bad) => {
  const text = `${header}${row.repeat(30000)}${bad}`;
  const message = `line ${header ? 30002 : 30001}: expected a ${format === "edges" ? "weight" : "number"}, but found "x"`;
  for (const bytes of [text, utf16(`\ufeff${text}`)]) await expectRefused(bytes, { format, chunk: 997 }, message);
});

test.each([
  ["", /the file is empty/],
  ["\ufeff\r\n\r\n", /the file is empty/],
  [Buffer.from("PK\x03\x04\x14\0\0\0"), /workbook is damaged or cut short/],
  [Buffer.from("\xd0\xcf\x11\xe0\xa1\xb1", "latin1"), /Excel workbook/],
  [Buffer.from("\xfd7zXZ\0", "latin1"), /compressed, but not with gzip/],
  [Buffer.from("\xff\xfe\0\0\x31\0\0\0", "latin1"), /UTF-32/],
  ["<!DOCTYPE html>\n<p>Sign in", /a document or a web page/],
  [gzipSync("0\n1\n2\n3\n").subarray(0, 20), /gzip data is damaged or cut short/],
  ["1 2\n2 3\n3 1\n", /cannot tell the format.*--format/],
  ["Ann Bob 3\nBob Cy 4\n", /cannot tell the format.*--format/],
])("refuses %#", (content, message) => expectRefused(content, {}, message));

test("options are checked, and refused where they do not apply", async () => {
  await expect(read("0 1", { format: "xls" })).rejects.toThrow(/format must be one of vector, .*"xls"/);
  await expect(read("0 1", { maxMemory: "2GB" })).rejects.toThrow(/maxMemory must be a positive number/);
  await expectRefused("0 1", { modularity: true }, /--modularity does not apply to the vector format, only to cplib, edges/);
  await expectRefused(SAMPLES[5][2], { minimize: true }, /--minimize does not apply to the cats format/);
});

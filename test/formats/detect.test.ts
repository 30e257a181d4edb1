// A file of one kind is never read as another without a word.
import { expect, test } from "vitest";
import { InputError } from "../../src/errors.js";
import { FORMATS } from "../../src/formats/api.js";
import { expectRefused, gameIn, read } from "./inputs.js";
import { SAMPLES } from "./samples.js";

test.each([
  ["METIS", "% two triangles\n6 7\n2 3\n1 3\n1 2 4\n3 5 6\n4 6\n4 5\n"],
  ["METIS", "3 2 011\n4 2 7\n5 1 7 3 1\n6 2 1\n"],
  ["METIS", `20000 20000\n${Array.from({ length: 20000 }, (_, i) => `${((i + 19999) % 20000) + 1} ${((i + 1) % 20000) + 1}`).join("\n")}`],
  ["DIMACS", "c a path\np edge 3 2\ne 1 2\ne 2 3\n"],
  ["LP format", "\\ crews\nMinimize\n obj: 3 x + 4 y\nSubject To\n c1: x + y = 1\nBinary\n x y\nEnd\n"],
  ["LP format", "max: 3x + 2y;\nc1: x + y <= 1;\n"],
  [".xls", Buffer.from("\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "latin1")],
  ["DOT", "graph G {\ngraph [rankdir=LR]\na -- b\n}"],
  ["GEXF", '<?xml version="1.0"?>\n<gexf version="1.2"></gexf>'],
  ["adjacency list", "#make.py\n# GMT Mon May  4 10:00:00 2026\n# \n0 1 2\n1 2\n2\n"],
])("%s is named under any format (%#)", async (kind, content) => {
  for (const format of [undefined, ...FORMATS]) await expectRefused(content, { format, name: "game.txt" }, kind);
});

test.each(SAMPLES)("%s under any other format is refused or gets a warning", async (own, name, text) => {
  for (const format of FORMATS.filter((other) => other !== own)) {
    const outcome = await read(text, { name, format }).then(({ warnings }) => warnings.length > 0, (error) => error instanceof InputError);
    // Three cells a line can be either, so the caller is taken at their word.
    expect(outcome || (own === "edges" && format === "csv"), format).toBe(true);
  }
});

test("a signature comes before the extension, and the message gives the right format", async () => {
  const [, , pajek] = SAMPLES.find(([format]) => format === "pajek");
  expect((await read(pajek, { name: "game.edges" })).format).toBe("pajek");
  await expectRefused(pajek, { format: "edges" }, /this file is pajek, not edges\. Use --format pajek/);
  expect((await read("coalition,value\nAnn,1", { name: "game.xlsx" })).format).toBe("csv");
});

test.each([
  ["1 2\n2 3\n3 1\n", "game.txt", /--format edges.*--format csv/],
  ["1,1,0\n0,1,1\n1,0,1", "game.csv", /--format matrix.*--format csv/],
  ["0 1.5 2 3\n4 5.5 6 7\n8 9 1 2\n3 4 5 6", "game.txt", /--format matrix.*--format vector/],
  ["1,2\n1,3\n2,3\n3,4", "game.csv", /--format edges.*--format csv/],
  ["Ann,Bob\nBob,Cy\nCy,Di", "game.csv", /two names and no value.*--format edges/],
  [",P1,P2,P3\nAnn,1,5,2\nBob,3,2,1\nCy,4,4,1\nDi,1,2,3", "game.csv", /could hold the values/],
])("%j is not guessed at", (text, name, message) => expectRefused(text, { name }, message));

test("a matrix under another format gets a warning", async () => {
  const matrix = "0,1,1,0\n1,0,1,0\n1,1,0,1\n0,0,1,0";
  expect(await gameIn(matrix, { format: "vector" }, /looks like a matrix of pairs \(--format matrix\)/)).toHaveLength(16);
  await expectRefused(matrix, { format: "edges" }, /line 1: expected two nodes[^]*--format matrix/);
});

test("a matrix whose first line is longer than the head is still detected", async () => {
  const names = Array.from({ length: 30 }, (_, i) => `${"n".repeat(3000)}${i}`);
  const rows = names.map((name, i) => [name, ...names.map((_, j) => Math.abs(i - j))]);
  const named = await read([["", ...names], ...rows].join("\n"), { chunk: 2 ** 14, once: true });
  expect([named.format, named.game.names]).toEqual(["matrix", names]);
});

test.each([
  ["1,0,3\n0,1,4\n1,1,9.5", ["a1=3", "a2=4", "a1·a2=9.5"]],
  ["0,1,1,5\n1,0,1,6\n1,1,0,7", ["a2·a3=5", "a1·a3=6", "a1·a2=7"]],
  ["Route,A,B,value\nA,1,0,3\nB,0,1,4", ["A=3", "B=4"]],
])("the square sheet %j lists coalitions", async (text, expected) => expect(await gameIn(text, { name: "game.csv" })).toEqual(expected));

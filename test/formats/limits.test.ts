// Each stated limit stops a read after a bounded part of an input that never ends.
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { endless, expectRefused, read } from "./inputs.js";

const MIB = 2 ** 20;
const GIB = 2 ** 30;
const npyOf = (count) => Buffer.from(`\x93NUMPY\x01\0\x40\0${`{'descr': '<f8', 'shape': (${count},)}`.padEnd(64)}`, "latin1");

async function expectStopped(input, options, message, within) {
  await expectRefused(input, options, message);
  expect(input.taken).toBeLessThanOrEqual(within);
}

test.each([
  ["vector", 64 * GIB], ["f64", 65 * GIB], ["npy", 65 * GIB], ["majan", 64 * GIB], ["orlib", 4 * GIB], ["cats", 4 * GIB],
  ["csv", GIB], ["json", 256 * MIB], ["edges", GIB], ["cplib", 512 * MIB],
  ["matrix", GIB], ["gml", GIB], ["graphml", 256 * MIB], ["pajek", GIB], ["mtx", GIB], ["mps", GIB],
])("a %s file past its size", (format, bytes) => {
  return expectStopped(endless("", "1\n", { size: bytes + 1 }), { format }, `the limit for the ${format} format`, MIB / 4);
});

test.each([
  ["f64", "", "\0", 8 * 2 ** 31, /a table of 31 agents, but a table holds at most 30/],
  ["f64", "", "\0", 8 * 2 ** 28, /a table of 28 agents, which takes 2.* GiB, but the memory limit is 1 GiB/],
  ["npy", npyOf(2 ** 40), "\0", undefined, /a table of 40 agents/],
  ["majan", "Number of agents -> 29\n", "{1, 1} | ", undefined, /a table of 29 agents/],
  ["orlib", "70000 1\n", "1 ", undefined, /line 1: the number of rows .* 1 to 65535/],
  ["orlib", "5 40000000\n", "1 ", undefined, /line 1: the number of columns .* 1 to 33554432/],
  ["cats", "goods 70000\n", "0 1 0 #\n", undefined, /line 1: goods .* 0 to 65535/],
  ["pajek", "*Vertices 5001\n", "1 2\n", undefined, /line 1: the number of vertices .* 1 to 5000/],
  ["mtx", "%%MatrixMarket matrix coordinate pattern general\n5001 5001 9\n", "1 2\n", undefined, /line 2: the number of nodes .* 1 to 5000/],
  ["xlsx", "PK\x03\x04", "\0", 64 * MIB + 1, /the limit for the xlsx format is 64 MiB/],
  ["cplib", "5001\n", "1 ", undefined, /line 1: the number of nodes .* 1 to 5000/],
])("%s: a game that is known ahead to be too large (%#)", (format, start, piece, size, message) => {
  return expectStopped(endless(start, piece, { size }), { format, maxMemory: GIB }, message, MIB / 4);
});

test.each([
  ["vector", "", "1\n", /a table of at least 17 agents.*memory limit is 1 MiB/],
  ["f64", "", "\0", /a table of at least 17 agents.*memory limit is 1 MiB/],
  ["cats", "goods 1\n", "0 1 0 #\n", /the list takes more than the memory limit of 1 MiB/],
  ["csv", "coalition,value\n", "Ann Bob,1\n", /the list takes more than the memory limit of 1 MiB/],
  ["vector", "0\n", "1", /line 2: a number or word is longer than the limit of 1024 bytes/],
  ["csv", "coalition,value\nAnn,1\n", "Bob ", /line 3: the line is longer than the limit of 1 MiB/],
  ["csv", 'coalition,value\nAnn,1\n"', "Bob,2\n", /line 3: a quote is not closed within 1 MiB/],
  ["matrix", "", `${"0,".repeat(999)}0\n`, /the matrix takes more than the memory limit of 1 MiB/],
  ["matrix", "", `${"0,".repeat(6000)}0\n`, /line 1: the matrix has more than the limit of 5000 nodes/],
  ["pajek", "*Vertices 1000\n", "1 2\n", /a graph of 1000 nodes takes more than the memory limit of 1 MiB/],
  ["gml", "graph [\n", "a [\n", /nesting is deeper than the limit of 32/],
  ["gml", 'graph [\nlabel "', "and so on\n", /a quote is not closed within 1 MiB/],
  ["graphml", "<graphml>", "<a>", /nesting is deeper than the limit of 64/],
  ["edges", "a b\n", "c", /line 2: the line is longer than the limit of 1 MiB/],
])("%s: a stream that outgrows a limit (%#)", (format, start, piece, message) => {
  return expectStopped(endless(start, piece), { format, maxMemory: MIB }, message, 2 * MIB);
});

test.each([
  ["csv", "coalition,value\nAnn,1\n", "\n", /more than the limit of 2097152 blank lines/],
  ["edges", "a b\n", "# c\n", /more than the limit of 2097152 blank lines/],
  ["vector", "0\n", "\n", /more than the limit of 2097152 blank lines/],
  ["gml", "graph [\n", "\n", /more than the limit of 2097152 blank lines/],
  ["csv", "coalition,value\nAnn,1\n", `${",".repeat(999)}\n`, /blank rows have more than the limit of 33554432 cells/],
  ["csv", "coalition,value\nAnn,1\n", `Bob,1${",".repeat(2 ** 17)}\n`, /line 3: the row has more than the limit of 131072 cells/],
  ["gml", "graph [\n", "nod [ id 1 ]\n", /more than the limit of 65536 elements that are neither nodes nor edges/],
  ["gml", "graph [\n", "node [ id 1 isGroup 1 ]\n", /more than the limit of 65536 elements/],
  ["graphml", "<graphml><graph>", "</node>", /more than the limit of 1048576 end tags/],
  ["graphml", "<graphml><graph>", "<nod/>", /more than the limit of 65536 elements/],
])("%s: a stream without data (%#)", (format, start, piece, message) => expectStopped(endless(start, piece), { format }, message, 40 * MIB));

test("too many names", async () => {
  const rows = (count, row) => Array.from({ length: count }, (_, i) => row(i)).join("\n");
  await expectRefused(rows(5000, (i) => `n0 n${i + 1}`), { format: "edges" }, /line 5000: "n5000" is one node more than the limit of 5000/);
  await expectRefused(rows(65536, (i) => `n${i},1`), { format: "csv" }, /line 65536: "n65535" is one name more than the limit of 65535/);
});

test("JSON that is too deep or too wide", async () => {
  const nested = (depth) => `{ "values": [0, 1], "comment": ${"[".repeat(depth - 1)}${"]".repeat(depth - 1)} }`;
  expect((await read(nested(32))).game.agents).toBe(1);
  for (const depth of [33, 1e6]) await expectRefused(nested(depth), {}, /line 1, column 63: the nesting is deeper than the limit of 32/);
  await expectRefused(`{ "agents": [${"0,".repeat(2e5)}] }`, {}, /more than the limit of 131070 items/);
});

test("the limits count decompressed bytes", async () => {
  const blank = gzipSync(Buffer.alloc(8 * MIB, " "));
  const inflating = (start, copies) => Buffer.concat([gzipSync(start), ...Array(copies).fill(blank)]);
  await expectRefused(inflating("0 1", 1000), { format: "vector" }, /expands past the limit of 64 MiB plus 200 times its size/);
});

test("aborting ends a read", async () => {
  await expect(read(endless("", "1\n"), { signal: AbortSignal.timeout(20) })).rejects.toHaveProperty("name", "TimeoutError");
});

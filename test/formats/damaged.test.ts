// Truncated and mutated files give a game or an InputError, and nothing else.
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { InputError } from "../../src/errors.js";
import { seeded } from "../games.js";
import { read } from "./inputs.js";
import { SAMPLES } from "./samples.js";
import { workbook } from "./workbooks.js";

const ROUNDS = 60 * Number(process.env.COALITION_SEEDS ?? 1);
const PIECES = ['"', "\n", ",", " ", "\t", "[", "]", "{", "}", "(", "<", ">", "*", "#", "-", "0", "1", "-1", "4999", "1e999", "NaN", "\0", "\x02format\x03", "__proto__", "é"];
const SHEET = [["bidder", "coalition", "value"], ["X", "Ann", 3], ["Y", "Ann, Bob", 9.5]];

const FILES = [
  ...SAMPLES.map(([format, name, text]) => [format, name, text]),
  ["csv", "bids.csv", 'bidder,coalition,bid\nX,"a,\nb",6\nX,b,6\nY,{},0\n', { onePer: "bidder" }],
  ["csv", "bits.csv", "coalition,value\n00,0\n10,3\n01,4\n11,9\n"],
  ["json", "map.json", '{"n": 2, "values": {"[0]": 10, "[1]": 20, "[0, 1]": 40}}'],
  ["vector", "r.txt", "v <- c(0, 3L, 4, 9)\n"],
  ["edges", "networkx.txt", "0 1 {'weight': np.float64(0.5), 'a': {'b': 1}}\n1 2 {}\n"],
  ["edges", "counts.txt", "4 3\n1 2 5\n2 3 1\n3 4 2\n"],
  ["matrix", "bare.csv", ",5,-2,1\n,,1,-3\n,,,4\n"],
  ["matrix", "lower.txt", "4\nA\nB 5\nC -2 1.5\nD 1 -3 4\n"],
  ["pajek", "matrix.net", "*Vertices 3 1\n*Matrix\n4 5\n*Partition\n*Vertices 3\n1\n"],
  ["mtx", "array.mtx", "%%MatrixMarket matrix array real general\n2 2\n0\n1\n2\n0\n"],
  ["csv", "game.csv.gz", Buffer.concat([gzipSync("coalition,value\nA,3\n"), Buffer.alloc(4), gzipSync("B,4\n")])],
  ["xlsx", "packed.xlsx", workbook({ Data: SHEET })],
  ["xlsx", "stored.xlsx", workbook({ Data: SHEET }, 0)],
];

function mutated(bytes, random) {
  const at = random.int(0, bytes.length);
  const end = Math.min(bytes.length, at + random.int(1, 12));
  const splice = (piece, from) => Buffer.concat([bytes.subarray(0, at), Buffer.from(piece), bytes.subarray(from)]);
  return random.pick([
    () => bytes.subarray(0, at),
    () => splice("", end),
    () => splice(bytes.subarray(at, end), at),
    () => splice(random.pick(PIECES), at),
    () => splice(random.pick(PIECES), at + 1),
    () => splice([random.int(0, 255)], at + 1),
  ])();
}

test.each(FILES)("%s in %s", async (format, name, content, options = {}) => {
  let refused = 0;
  for (let seed = 0; seed < ROUNDS; seed++) {
    const random = seeded(seed);
    let bytes = Buffer.from(content);
    for (let count = random.int(1, 3); count > 0; count--) bytes = mutated(bytes, random);
    const outcome = await read(bytes, { name, ...options, ...(seed % 2 === 0 && { format }), maxMemory: 2 ** 24 }).catch((error) => error);
    if (!(outcome instanceof Error)) continue;
    refused++;
    if (!(outcome instanceof InputError)) expect.fail(`${JSON.stringify(bytes.toString("latin1"))}: ${outcome.stack}`);
    expect(outcome.message).not.toMatch(/[^\P{Cc}\n\x7f-\x9f]/u);
  }
  expect(refused).toBeGreaterThan(0);
});

test.each(SAMPLES.filter(([format]) => ["gml", "graphml", "mtx", "mps", "matrix"].includes(format)))("%s that lacks its last lines is refused", async (format, name, text) => {
  const lines = text.trimEnd().split("\n");
  for (let count = 1; count < lines.length; count++) await expect(read(lines.slice(0, count).join("\n"), { format })).rejects.toThrow(InputError);
});

import { expect, test } from "vitest";
import { packScan, seal, unpackScan, unseal } from "../../src/cluster/results.js";
import { makeRules } from "../../src/game/rules.js";
import { randomGame } from "../../src/index.js";
import { snapPrices } from "../../src/solver/bounds/prices.js";
import { scanRange } from "../../src/solver/priced/forms/computed.js";
import { compileKernels } from "../../src/wasm/kernels.js";
import { seeded } from "../games.js";

await compileKernels();
const game = randomGame({ distribution: "ndcs", agents: 40 });
const range = { first: 2 ** 39 + 2 ** 33 + 2 ** 31, bits: 10 };
const rules = makeRules({ apart: [[0, 1]] }, game.names);
const query = { sign: 1, rules, prices: snapPrices(Array.from({ length: 40 }, seeded(1))), limits: Array(41).fill(Infinity), keep: 8, grain: 1 };
const scanned = await scanRange(game, query, range, { threads: 1, stopped: () => false, advance() {} });

test("a scan's result arrives bit for bit, with masks past 32 bits and infinite limits", () => {
  expect(scanned.records.length).toBeGreaterThan(100);
  expect(scanned.reach).toContain(Infinity);
  expect(unpackScan(unseal(seal(packScan(scanned), "run", "job"), "run", "job"), query, range)).toEqual(scanned);
});

test("a result fits only its own run and job, and only if it is whole", () => {
  const bytes = seal(packScan(scanned), "run", "job");
  for (const given of [[bytes, "other", "job"], [bytes, "run", "other"], [bytes.subarray(8), "run", "job"], [bytes.subarray(0, 3), "run", "job"]]) {
    expect(() => unseal(...given)).toThrow(/checksum/);
  }
});

const numbers = packScan(scanned);
test.each([
  [numbers.subarray(1), /not the result/],
  [numbers.with(3, NaN), /NaN/],
  [numbers.with(-2, range.first - 1), /outside its range/],
  [numbers.with(-2, numbers.at(-4)), /repeated/],
  [numbers.with(-2, range.first + 3), /forbidden/],
  [numbers.with(-1, Infinity), /score Infinity/],
])("a result that cannot be right is refused (%#)", (given, cause) => {
  expect(() => unpackScan(given, query, range)).toThrow(cause);
});

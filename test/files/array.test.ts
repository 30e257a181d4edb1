import { mkdtempSync, rmSync, statSync, truncateSync, utimesSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { countBits } from "../../src/game/agents.js";
import { tableFromFile } from "../../src/game/table-file.js";
import { solve, tableGame } from "../../src/index.js";
import { seeded } from "../games.js";
import { expectRejection } from "../refusal.js";

const AGENTS = 16;
const OFFSET = 13;
const SETTERS = { f8: "Float64", f4: "Float32", i8: "BigInt64", u8: "BigUint64", i4: "Int32", u4: "Uint32", i2: "Int16", u2: "Uint16", i1: "Int8", u1: "Uint8" };
const THREADED = { threads: 2, tuning: { alwaysThreads: true } };

const folder = mkdtempSync(join(tmpdir(), "coalition-files-"));
const path = join(folder, "game.bin");
afterAll(() => rmSync(folder, { recursive: true, force: true }));

function someValues(seed, least = 0) {
  const random = seeded(seed);
  return Float64Array.from({ length: 2 ** AGENTS }, (_, mask) => mask && least + Math.floor(random() * 6 * countBits(mask)));
}

/** Writes the values after a header, and opens the file. */
function open(values, { type = "<f8", firstMask = 0, warn = expect.fail, ...options } = {}) {
  const width = Number(type[2]);
  const view = new DataView(new ArrayBuffer(OFFSET + width * (values.length - firstMask)));
  const set = view[`set${SETTERS[type.slice(1)]}`].bind(view);
  const convert = /[iu]8/.test(type) ? BigInt : Number;
  values.subarray(firstMask).forEach((value, i) => set(OFFSET + width * i, convert(value), type[0] !== ">"));
  writeFileSync(path, view);
  return tableFromFile(path, { type, offset: OFFSET, agents: AGENTS, firstMask }, options, warn);
}

test("every type and byte order loads as the same table, with or without the empty coalition", async () => {
  const [signed, unsigned] = [someValues(1, -9), someValues(1)];
  for (const [i, type] of Object.keys(SETTERS).map((kind) => `<${kind}`).concat(">f8", ">i4", ">u2").entries()) {
    const values = type[1] === "u" ? unsigned : signed;
    const table = await open(values, { type, firstMask: i % 3 === 0 ? 1 : 0 });
    expect([type, table.shards[0].findIndex((value, mask) => value !== values[mask])]).toEqual([type, -1]);
  }
});

test.each([
  [{}, {}],
  [{ type: ">f4", firstMask: 1 }, { ...THREADED, minimize: true }],
  [{ type: "<i8" }, { ...THREADED, top: 3, maxSize: 5 }],
  [{ firstMask: 1 }, { tuning: { handOver: "at-once", keep: 1 } }],
])("a file in place (%o) solves as its table does (%o)", async (layout, options) => {
  const values = someValues(2, -9);
  const game = await open(values, { ...layout, inPlace: true });
  const answer = ({ status, value, alternatives }) => [status, value, alternatives.map((other) => other.value)];
  const result = await solve(game, options);
  expect(answer(result)).toEqual(answer(await solve(tableGame(values), options)));
  expect([result.status, game.get(77)]).toEqual(["optimal", values[77]]);
  game.release();
});

test.each([true, false])("NaN is reported by its place in the file, and the empty coalition's value is ignored (in place: %s)", async (inPlace) => {
  const values = someValues(3);
  const { value } = await solve(tableGame(values));
  const warnings = [];
  const game = await open(values.with(0, 1e9), { inPlace, warn: (warning) => warnings.push(warning) });
  expect([(await solve(game)).value, warnings]).toEqual([value, [expect.stringContaining("1000000000, is the empty coalition's")]]);
  game.release();
  await expectRejection(open(values.with(50001, NaN), { inPlace, firstMask: 1 }).then(solve), /game\.bin: the value at index 50000 \(byte 400013\) is NaN/);
});

test.each([
  ["is cut short", () => truncateSync(path, 1000)],
  ["has a value overwritten and its time set back", () => {
    const { atime, mtime, ctimeMs } = statSync(path);
    // The clock of a file system ticks in milliseconds.
    do writeFileSync(path, "x", { flag: "r+" });
    while (statSync(path).ctimeMs === ctimeMs);
    utimesSync(path, atime, mtime);
  }],
])("a file that %s during the solve is an error", async (_, change) => {
  const game = await open(someValues(4), { inPlace: true });
  let changes = 0;
  await expectRejection(solve(game, { ...THREADED, onProgress: () => changes++ === 0 && change() }), /game\.bin: the file changed/);
  game.release();
});

test("a file past the limit is refused before it is read", async () => {
  await expectRejection(tableFromFile(path, { type: "<f8", offset: 0, agents: 34, firstMask: 0 }, { inPlace: true }, expect.fail), /34 agents, but a file holds at most 33/);
});

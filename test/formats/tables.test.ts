// The formats of complete games: vector, f64, npy and majan.
import { gzipSync } from "node:zlib";
import { describe, expect, test, vi } from "vitest";
import { MAX_KEPT_VALUES } from "../../src/formats/collect/table.js";
import { seeded } from "../games.js";
import { bits } from "../oracle.js";
import { expectRefused, gameIn, inputOf, read } from "./inputs.js";

// Small shards, so that every table of more than 10 agents is split.
vi.mock("../../src/game/table.js", async (original) => {
  const table = await original();
  return { ...table, tableGame: (options) => table.tableGame({ ...options, shardBits: Math.max(10, options.agents - 3) }) };
});

const VECTOR = { format: "vector" };
const doubles = (values) => Buffer.from(Float64Array.from(values).buffer);
const upTo = (count) => Array.from({ length: count }, (_, i) => i);

function npy(type, shape, data, version = 1) {
  const header = `{'descr': '${type}', 'fortran_order': False, 'shape': (${shape}), }\n`;
  const length = version === 1 ? [header.length, 0] : [header.length, 0, 0, 0];
  return Buffer.concat([Buffer.from("\x93NUMPY", "latin1"), Buffer.from([version, 0, ...length]), Buffer.from(header), data]);
}

const majan = (agents, entries) => `Number of agents -> ${agents}\nCoalitions -> ${entries.map((entry) => `{${entry}}`).join(" | ")}`;

describe("vector", () => {
  test.each(["0 3 4 9.5", "0,3,4,9.5", "0;3;4;9,5", "[0, 3,\n 4, 9.5]", "3\n4\n9.5", "value\n0\n3 # Ann\n4\n9.5", '"0"\n"3"\n"4"\n"9,5"', "0\n+3.\n.4e1\n95D-1",
    "c(0,3,4,9.5)", "v <- c(0, 3L,\n  4, 9.5)", "array([0. , 3. , 4. , 9.5], dtype=float32)", "v = [0, 3, 4, 9.5]", "[1] 0 3\n[3] 4 9.5"])(
    "%j",
    async (text) => expect(await gameIn(text, VECTOR)).toEqual([0, 3, 4, 9.5]),
  );

  test("infinities", async () => {
    expect(await gameIn("0 -Infinity -inf Inf")).toEqual([0, -Infinity, -Infinity, Infinity]);
  });

  test.each([1, 2, 3, 6, 11])("both orders of %i agents, with and without the empty coalition", async (agents) => {
    const masks = upTo(2 ** agents);
    const key = (mask) => String.fromCharCode(bits(mask).length, ...bits(mask));
    const orders = { binary: masks, size: masks.toSorted((a, b) => (key(a) < key(b) ? -1 : 1)) };
    for (const [order, values] of Object.entries(orders)) {
      for (const first of [0, 1]) expect(await gameIn(values.slice(first).join("\n"), { order })).toEqual(masks);
    }
  });

  test("every number is read as the nearest double", async () => {
    const random = seeded(1);
    const digits = (count) => Array.from({ length: count }, () => random.int(0, 9)).join("");
    const spellings = [
      () => `${(random() - 0.5) * 10 ** random.int(-300, 300)}`,
      () => `${digits(random.int(1, 20))}.${digits(random.int(1, 20))}`,
      () => `-${digits(random.int(1, 24))}e${random.int(-330, 280)}`,
      // Halfway between two doubles, and a hair to either side.
      () => `${2n ** 53n + 2n * BigInt(digits(12)) + 1n}${random.pick(["", ".0", ".00000001"])}`,
      () => `${2n ** 53n + 2n * BigInt(digits(12))}.99999999`,
    ];
    const texts = upTo(2 ** 16).map((i) => (i === 0 ? "0" : random.pick(spellings)()));
    const values = await gameIn(texts.join("\n"), { chunk: 1009 });
    expect(texts.filter((text, i) => !Object.is(values[i], Number(text)))).toEqual([]);
  });

  test.each([
    ["7\n3\n4\n9", /the first value, 7, is the empty coalition's/],
    ['"x"\n"1" 0\n"2" 3\n"3" 4\n"4" 9', /line 2: the first number in each line counts the rows/],
    ["Run of May 3\nvalue\n0\n3\n4\n9", /line 1: "Run of May 3" is taken for a title and skipped\.$/],
    ["Cost\n0\n3\n4\n9", /headed "Cost".*--minimize/],
    ["0,0\n3,0\n4,0\n9,0", /line 1: "0,0" is read as one number/],
  ])("warns of %j", async (text, warning) => expect(await gameIn(text, VECTOR, warning)).toEqual([0, 3, 4, 9]));

  test.each([
    [upTo(1000).join("\n"), /found 1000 values.*512 for 9 agents, 1024 for 10[^]*coalition,value/],
    ["1 2 3 4 5 6 7", /--order binary +\{1\} \{2\} \{1,2\} \{3\}[^]*--order size +\{1\} \{2\} \{3\} \{1,2\}/],
    ["0\n1\nNaN\n3", /line 3: .*"NaN".*-Infinity/],
    ["0\n1\n#N/A\n3", /line 3: .*"#N\/A"/],
    ["0\n1\n2.5.1\n3", /line 3: expected a number, but found "2.5.1"/],
    ["0\n1\n1,200\n3", /line 3: "1,200" could be 1200 or 1.2/],
    ["0\n1\n2\n1e999", /line 4: "1e999" is too large/],
    ["0,0\n1,3\n2,4\n3,9", /line 1: "0,0" could be a row number and a value/],
    ["0\n950\n1 200\n2 050\n3 100\n900\n4 000\n5 500.5\n1\n2\n3", /line 3: "1 200" could be one number/],
    ["c(0, 1)\nc(2, 3)", /line 2: .*"c"/],
    ["[1] 0 3\n[4] 4 9", /line 2: the line starts with \[4\]/],
    ["# nothing", /found no values/],
  ])("refuses %#", (text, message) => expectRefused(text, VECTOR, message));
});

describe("f64 and npy", () => {
  const values = [0, 3, -4, 9];

  test("raw doubles, by extension or by their first zero", async () => {
    for (const name of ["game.f64", "game.bin", "game"]) expect(await gameIn(doubles(values), { name })).toEqual(values);
    expect(await gameIn(gzipSync(doubles(values)), { name: "game.f64.gz" })).toEqual(values);
  });

  test.each([
    npy("<f8", "4,", doubles(values)),
    npy("<f8", "4, 1", doubles(values), 2),
    npy("<f8", "3,", doubles(values.slice(1))),
    npy(">f8", "4,", doubles(values).swap64()),
    npy("<f4", "4,", Buffer.from(Float32Array.from(values).buffer)),
    npy("<i8", "4,", Buffer.from(BigInt64Array.from(values, BigInt).buffer)),
    npy("<f2", "4,", Buffer.from(Uint16Array.of(0, 0x4200, 0xc400, 0x4880).buffer)),
    npy("|i1", "4,", Buffer.from(values)),
  ])("NumPy array %#", async (bytes) => expect(await gameIn(bytes)).toEqual(values));

  test("16-bit floats at the ends of their range", async () => {
    expect(await gameIn(npy("<f2", "4,", Buffer.from(Uint16Array.of(0, 1, 0x7bff, 0xfc00).buffer)))).toEqual([0, 2 ** -24, 65504, -Infinity]);
  });

  test.each([
    ["f64", doubles(values).subarray(0, 30), /cut short: it ends in the middle of a value, after 3/],
    ["f64", doubles([0, 1, 2]), /found 3 values, but a complete game has 2\^n /],
    ["f64", doubles([0, 1, NaN, 3]), /index 2 \(byte 16\) is NaN/],
    ["f64", "0\n1\n2\n3\n", /this is text/],
    ["f64", npy("<f8", "4,", doubles(values)), /--format npy/],
    ["npy", doubles(values), /not a NumPy/],
    ["npy", npy("<f8", "4,", doubles([0, 1])), /cut short/],
    ["npy", npy("<f8", "2,", doubles(values)), /goes on after the array|there are more/],
    ["npy", npy("<f8", "2, 2", doubles(values)), /shape is "2, 2"/],
    ["npy", npy("<c16", "2,", doubles(values)), /type is "<c16"/],
    ["npy", npy("|O", "2,", doubles(values)), /type is "\|O"/],
    ["npy", npy("<f8", "4,", doubles(values), 9), /version 9/],
  ])("%s refuses %#, from a file and from a pipe", async (format, bytes, message) => {
    for (const once of [false, true]) await expectRefused(bytes, { format, once }, message);
  });
});

describe("majan", () => {
  test("entries come in any order, and mask 0 is ignored", async () => {
    expect(await gameIn(majan(2, ["3, 9", "0, -1e6", "2, -Infinity", "1, 3"]))).toEqual([0, 3, -Infinity, 9]);
  });

  test.each([[false, 5], [true, 2]])("of a repeated mask the best value counts (minimize: %s)", async (minimize, best) => {
    expect(await gameIn(majan(1, ["1, 3", "1, 5", "1, 2"]), { minimize }, /\{a1\} is listed again/)).toEqual([0, best]);
  });

  test.each([
    [majan(2, ["1, 3", "3, 9"]), /the file has 2\. The first that is missing is 2, \{a2\}/],
    [majan(2, ["1, 3", "4, 9"]), /line 2: a mask for 2 agents .* 0 to 3, but is 4/],
    [majan(1, ["1, NaN"]), /line 2: .*"NaN"/],
    [majan(1, ["1, 3"]).slice(0, -1), /cut short/],
    [majan("two", []), /line 1: the number of agents .*"two"/],
    ["{1, 3}", /starts with a line like "Number of agents/],
  ])("refuses %j", (text, message) => expectRefused(text, { format: "majan" }, message));
});

describe("streaming into shards", () => {
  const values = upTo(2 ** 15);

  test.each([
    ["vector", values.join("\n")],
    ["f64", doubles(values)],
    ["npy", npy("<i2", "32768,", Buffer.from(Int16Array.from(values).buffer))],
    ["majan", majan(15, values.map((value) => `${value}, ${value}`))],
  ])("%s, in chunks that split its values", async (format, content) => {
    for (const once of [false, true]) {
      const { game } = await read(content, { format, chunk: 1013, once });
      expect(game.shards.length).toBe(8);
      expect(values.filter((mask) => game.get(mask) !== mask)).toEqual([]);
    }
  });

  test.each([["a file is counted and then read again", false, 2], ["a pipe is read once", true, 1]])("%s", async (_, once, opened) => {
    const count = 2 * MAX_KEPT_VALUES;
    const input = inputOf(Buffer.alloc(2 * count, "0\n1\n2\n3\n4\n5\n6\n"), { once });
    const fractions = [];
    const { game } = await read(input, { onProgress: (fraction) => fractions.push(fraction) });
    let right = 0;
    for (let mask = 0; mask < count; mask++) right += Number(game.get(mask) === mask % 7);
    game.release();
    expect([right, input.opened, fractions.at(-1)]).toEqual([count, opened, once ? undefined : 1]);
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
  });
});

import { chmodSync, lstatSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import Papa from "papaparse";
import { afterEach, beforeEach, describe, expect, test } from "vitest";
import { functionGame, graphGame, listedGame, randomGame, solve, tableGame, tabulate } from "../../src/index.js";
import { readGame } from "../../src/formats/api.js";
import { readGameFile, resultToCsv, writeGameFile } from "../../src/node.js";
import { awkwardValues, seeded } from "../games.js";
import { shown } from "./inputs.js";

let folder;
beforeEach(() => void (folder = mkdtempSync(join(tmpdir(), "coalition-formats-"))));
afterEach(() => rmSync(folder, { recursive: true }));

async function writtenAndRead(game, name) {
  await writeGameFile(game, join(folder, name));
  return (await readGameFile(join(folder, name))).game;
}

const large = () => randomGame({ distribution: "uniform", agents: 18 });

describe("what is written reads back exactly", () => {
  test.each(["game.txt", "game.f64", "game.npy", "game.majan", "game.csv", "game.txt.gz", "game.NPY.GZ"])("%s", async (name) => {
    for (let seed = 0; seed < 25; seed++) {
      const values = awkwardValues(seeded(seed), 1 + (seed % 6));
      expect(shown(await tabulate(await writtenAndRead(tableGame(values), name))), `seed ${seed}`).toEqual(values);
    }
  });

  test.each([
    ["random", randomGame({ distribution: "ndcs", agents: 16, seed: 3 })],
    ["graph", graphGame({ edges: [[0, 1, 2], [1, 2, -0.5]] })],
    ["function", functionGame({ agents: 5, value: async (members) => members.length / 3 + members[0] })],
  ])("a %s game", async (_, game) => {
    expect(shown(await writtenAndRead(game, "game.txt"))).toEqual(shown(await tabulate(game)));
  });

  test.each([
    [["Ann Lee", "Zoë", 'Bob "B" Ray']],
    [["=1+1", "@home", "-x"]],
    [["C++", "C", "Lee, Ann"]],
    [["R & D", "R", "D"]],
  ])("a list with the names %j", async (agents) => {
    const game = listedGame([[0], [1], [2], [0, 1], [0, 1, 2]].map((members, i) => ({ members, value: i - 1.5 })), { agents });
    expect(shown(await writtenAndRead(game, "game.csv"))).toEqual(shown(game));
  });
});

test("an npy file is laid out as NumPy writes it", async () => {
  await writeGameFile(tableGame([0, 1.5]), join(folder, "game.npy"));
  const bytes = readFileSync(join(folder, "game.npy"));
  expect(bytes.toString("latin1", 0, 128)).toBe(`${"\x93NUMPY\x01\0v\0{'descr': '<f8', 'fortran_order': False, 'shape': (2,), }".padEnd(127)}\n`);
  expect([bytes.length, bytes.readDoubleLE(136)]).toEqual([144, 1.5]);
});

describe("a file is whole or untouched", () => {
  test.each(["game.txt", "game.f64.gz"])("%s, while it is written and after an abort", async (name) => {
    const path = join(folder, name);
    writeFileSync(path, "old");
    const controller = new AbortController();
    const seen = new Set();
    const onProgress = (fraction) => {
      seen.add(readFileSync(path, "utf8"));
      if (fraction >= 0.5) controller.abort();
    };
    await expect(writeGameFile(large(), path, { signal: controller.signal, onProgress })).rejects.toHaveProperty("name", "AbortError");
    expect([[...seen], readdirSync(folder), readFileSync(path, "utf8")]).toEqual([["old"], [name], "old"]);
  });

  test.each(["game.txt", "game.txt.gz"])("%s, after a bad value", async (name) => {
    const game = await tabulate(large());
    game.shards[0][2 ** 17] = NaN;
    await expect(writeGameFile(game, join(folder, name))).rejects.toThrow(/\{a18\} is NaN/);
    expect(readdirSync(folder)).toEqual([]);
  });

  test.skipIf(process.platform === "win32")("a link stays a link, and a private file stays private", async () => {
    writeFileSync(join(folder, "real.txt"), "old");
    chmodSync(join(folder, "real.txt"), 0o600);
    symlinkSync("real.txt", join(folder, "link.txt"));
    expect(shown(await writtenAndRead(tableGame([0, 7]), "link.txt"))).toEqual([0, 7]);
    expect([lstatSync(join(folder, "link.txt")).isSymbolicLink(), statSync(join(folder, "real.txt")).mode & 0o777]).toEqual([true, 0o600]);
  });

  test.each([
    [tableGame([0, 1]), "game.json", /cannot write the format "json", only vector/],
    [tableGame([0, 1]), "missing/game.txt", /missing.game\.txt: cannot write the file: no such file/],
    [tableGame([0, 1]), "", /this is a folder/],
    [randomGame({ distribution: "uniform", agents: 31 }), "game.f64", /at most 30 agents/],
    [randomGame({ distribution: "uniform", agents: 24 }), "game.csv", /at most 23 agents/],
    [listedGame([{ members: [0], value: 1 }], { unassigned: true }), "game.csv", /Tabulate it first/],
  ])("refusal %#", async (game, name, message) => {
    await expect(writeGameFile(game, join(folder, name))).rejects.toThrow(message);
    expect(readdirSync(folder)).toEqual([]);
  });
});

test("a file that cannot be read is named", async () => {
  await expect(readGameFile(join(folder, "none.csv"))).rejects.toThrow(/none\.csv: cannot read the file: no such file/);
  await expect(readGameFile(folder)).rejects.toThrow(/this is a folder/);
});

describe("a result as CSV", () => {
  test("has a row for each coalition of each structure", async () => {
    const result = await solve(tableGame([0, 3, -4, 9], { agents: ["Ann", "Bob"] }));
    const apart = [{ members: [0], names: ["Ann"], value: 3 }, { members: [1], names: ["Bob"], value: -4 }];
    expect(resultToCsv({ ...result, alternatives: [{ value: -1, coalitions: apart }] })).toBe(
      "rank,coalition,value,total,status\n1,Ann + Bob,9,9,optimal\n2,Ann,3,-1,optimal\n2,Bob,-4,-1,optimal\n",
    );
  });

  test("keeps names as text", async () => {
    const formulas = ["=1+1", "+1", "-1", "@SUM(A1)", " =1", "\t=1"];
    const others = ['say "hi"', "Lee, Ann", "two\nlines"];
    const agents = [...formulas, ...others];
    const result = await solve(listedGame(agents.map((name) => ({ members: [name], value: 1 }))));
    const { data } = Papa.parse(resultToCsv(result), { header: true, skipEmptyLines: true });
    expect(data.map(({ coalition }) => coalition)).toEqual([...formulas.map((name) => `'${name}`), ...others]);
  });
});

describe("names of any kind", () => {
  const PIECES = [
    ..."[]{}()#%;,|+-=@'\"\\<_&/ \t\n\r\0\x1b\u200b∅", " + ", "; ", " and ", "//", "0", "1", "2", "10", "a", "A", "b", "Ann", "Lee", "e\u0308", "\ud800",
    "[1]", "# 1", "a;=1+1", "Total", "none", "true", "value", "source,target", "#REF!", "sep=;", "<graphml>", "c(a)", "'=1",
  ];
  const PLAIN = ["A", "B", "a", "AB", "A B", "A-B", "0", "1", "2", "12", "01", "Ann", "Ann Lee", "Lee", "Total", "None", "A and B", "value", "C++", "Lee, Ann"];
  const setsOf = (game) => Array.from(game.values, (value, i) => [Array.from(game.membersAt(i), (agent) => game.names[agent]).sort(), value]);
  const formulasIn = (text) => [",", ";"].flatMap((delimiter) => Papa.parse(text, { delimiter }).data.flat()).filter((cell) => /^[ "]*[=+\-@]/.test(cell));

  test("read back from a game and from a result, and start no formula", async () => {
    for (let seed = 0; seed < 600; seed++) {
      const random = seeded(seed);
      const name = () => (seed % 2 ? random.pick(PLAIN) : Array.from({ length: random.int(1, 3) }, () => random.pick(PIECES)).join(""));
      const agents = [...new Set(Array.from({ length: random.int(1, 4) }, name))];
      const groups = Array.from({ length: random.int(0, 3) }, () => agents.filter(() => random() < 0.6)).filter((members) => members.length > 1);
      const game = listedGame([...agents.map((agent) => [agent]), ...groups].map((members) => ({ members, value: random.int(0, 9) })), { agents });
      const back = await writtenAndRead(game, "game.csv").catch((error) => expect.fail(`${error} for ${JSON.stringify(agents)}`));
      expect(setsOf(back), JSON.stringify(agents)).toEqual(setsOf(game));

      const result = await solve(game);
      const csv = resultToCsv(result);
      const read = await readGame(csv).catch((error) => expect.fail(`${error} for ${JSON.stringify(csv)}`));
      expect(setsOf(read.game), csv).toEqual(result.coalitions.map(({ names, value }) => [names.toSorted(), value]));
      expect([csv, readFileSync(join(folder, "game.csv"), "utf8")].flatMap(formulasIn), csv).toEqual([]);
    }
  });
});

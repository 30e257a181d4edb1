import { join } from "node:path";
import { expect, test } from "vitest";
import { randomGame, solve } from "../../src/index.js";
import { readGameFile, writeGameFile } from "../../src/node.js";
import { commandIn } from "../cli/command.js";

const { folder, json } = commandIn({});

test.each(["f64", "npy"])("the command solves an %s file with no room for its table, and readGameFile gives the table", async (format) => {
  const game = randomGame({ distribution: "ndcs", agents: 18 });
  const path = join(folder, `game.${format}`);
  await writeGameFile(game, path);
  const { value } = await solve(game);
  expect(await json(`solve game.${format} --max-memory 1MB`)).toMatchObject({ status: "optimal", value });
  const { game: table } = await readGameFile(path);
  expect([table.shards[0].length, (await solve(table)).value]).toEqual([2 ** 18, value]);
});

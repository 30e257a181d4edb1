// Reads games from memory, and shows them in a form that a test can spell out.
import { expect } from "vitest";
import { InputError } from "../../src/errors.js";
import { asFlag } from "../../src/cli/exit.js";
import { checkReadOptions, readInput } from "../../src/formats/read.js";
import { graphValue } from "../../src/game/graph.js";

/** Like a file, it reuses one buffer for all its chunks. With `once`, it is like a pipe. */
export function inputOf(content, { name = "game", chunk = 2 ** 20, once = false } = {}) {
  const bytes = Buffer.from(content);
  const input = {
    name,
    once,
    size: once ? undefined : bytes.length,
    opened: 0,
    async *open() {
      if (input.opened++ > 0 && once) throw new Error("A pipe was opened twice.");
      const buffer = new Uint8Array(Math.min(chunk, bytes.length));
      for (let start = 0; start < bytes.length; start += chunk) yield buffer.subarray(0, bytes.copy(buffer, 0, start));
    },
  };
  return input;
}

/** `start`, and then `piece` without end. `taken` counts the bytes that were asked for. */
export function endless(start, piece, { name = "game", size } = {}) {
  const chunk = Buffer.from(piece.repeat(Math.ceil(2 ** 16 / piece.length)));
  const input = {
    name,
    size,
    taken: 0,
    async *open() {
      for (let next = Buffer.from(start); ; next = chunk) {
        input.taken += next.length;
        yield next;
      }
    },
  };
  return input;
}

export async function read(content, { name, chunk, once, ...given } = {}) {
  const options = { nameOption: asFlag, ...given };
  checkReadOptions(options);
  return readInput(content.open ? content : inputOf(content, { name, chunk, once }), options);
}

/** A table as its values, a list as "Ann·Bob=5" for each entry, and a graph as the same for each pair with a weight. */
export function shown(game) {
  if (game.kind === "table") return game.shards.flatMap((shard) => Array.from(shard));
  const entry = (members, value) => `${Array.from(members, (agent) => game.names[agent]).join("·")}=${value}`;
  if (game.kind === "listed") return Array.from(game.values, (value, i) => entry(game.membersAt(i), value));
  const pairs = game.names.flatMap((_, b) => Array.from({ length: b }, (_, a) => [a, b]));
  return pairs.filter((pair) => graphValue(game.spec, pair) !== 0).map((pair) => entry(pair, graphValue(game.spec, pair)));
}

/** The game, which must come with no warning, or with just one that matches. */
export async function gameIn(content, options, warning) {
  const { game, warnings } = await read(content, options);
  expect(warnings).toEqual(warning ? [expect.stringMatching(warning)] : []);
  return shown(game);
}

export async function expectRefused(content, options, message) {
  const error = await read(content, options).then(({ game }) => shown(game).slice(0, 20), (error) => error);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
  expect(error.message.startsWith(`${content.name ?? options.name ?? "game"}: `)).toBe(true);
}

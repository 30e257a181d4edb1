// Single values of any game, for the algorithms that need no table.
import { maskOf } from "../game/agents.js";
import { failedCall, type FunctionGame, openDefinition } from "../game/function.js";
import type { Game } from "../game/game.js";
import { graphValue } from "../game/graph.js";
import type { ListedGame } from "../game/listed.js";
import { openRandom } from "../game/random-source.js";
import { badValue, isValidValue } from "../game/values.js";
import type { Run } from "../solver/run/run.js";
import { Arena } from "../wasm/arena.js";
import { breathe } from "../wasm/platform.js";

/** Takes ascending members. */
export type Lookup<Value = number> = (members: readonly number[]) => Value;

/** Loops call `proceed` once in this many steps. */
export const STRIDE = 1024;

/** Lets the event loop turn, and resolves with false once the run has stopped. */
export async function proceed(run: Run): Promise<boolean> {
  await breathe();
  return !run.stopped();
}

export function checked(value: unknown, members: ArrayLike<number>, run: Run): number {
  if (isValidValue(value, run.sign)) return value;
  throw badValue(value, members, run.game.names, run.sign);
}

export function directLookup(game: Exclude<Game, FunctionGame | ListedGame>, run: Run): Lookup {
  if (game.kind === "graph") return (members) => graphValue(game.spec, members);
  if (game.kind === "table") return (members) => checked(game.get(maskOf(members)), members, run);
  const arena = Arena.borrow(0);
  run.defer(() => arena.recycle());
  const source = openRandom(game.spec, arena);
  return (members) => source.value(maskOf(members));
}

/** A Map holds at most 2^24 entries, so a long list is spread over several. */
async function listLookup(game: ListedGame, run: Run): Promise<Lookup> {
  const maps = Array.from({ length: 16 }, () => new Map<string, number>());
  const mapOf = (members: Iterable<number>): Map<string, number> => maps[[...members].reduce((a, b) => a ^ b) % maps.length];
  const lookup = (members: readonly number[] | Uint16Array): number => mapOf(members).get(members.join()) ?? -run.sign * Infinity;
  for (let entry = 0; entry < game.values.length && (entry % STRIDE > 0 || (await proceed(run))); entry++) {
    const members = game.membersAt(entry);
    const value = checked(game.values[entry], members, run);
    if (run.sign * value > run.sign * lookup(members)) mapOf(members).set(members.join(), value);
  }
  return lookup;
}

/** A function's values are remembered, up to this many at a time. */
const MAX_REMEMBERED = 2 ** 20;

async function functionLookup(game: FunctionGame, run: Run): Promise<Lookup<Promise<number>>> {
  const definition = await openDefinition(game.spec);
  const known = new Map<string, number>();
  return async (members) => {
    const key = members.join();
    if (!known.has(key)) {
      let value;
      try {
        value = await run.load(async () => definition.value([...members]));
      } catch (cause) {
        throw failedCall(cause, members, game.names);
      }
      run.enter("searching");
      if (known.size === MAX_REMEMBERED) known.clear();
      known.set(key, checked(value, members, run));
    }
    return known.get(key)!;
  };
}

/** If the run stops meanwhile, the lookup is not to be used. */
export async function openLookup(game: Game, run: Run): Promise<Lookup<number | Promise<number>>> {
  if (game.kind === "function") return functionLookup(game, run);
  return game.kind === "listed" ? listLookup(game, run) : directLookup(game, run);
}

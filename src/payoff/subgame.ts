// The game among the members of one coalition, in which bit i stands for member i.
import { describeCoalition, membersOf } from "../game/agents.js";
import { type FunctionGame, functionGame, openDefinition } from "../game/function.js";
import { ListBuilder, type ListedGame } from "../game/listed.js";
import { type TableGame, tableGame } from "../game/table.js";
import { badValue } from "../game/values.js";
import type { Run } from "../solver/run/run.js";
import { breathe } from "../wasm/platform.js";
import type { Lack, Outcome } from "./outcome.js";
import type { Hole } from "./sums.js";

/** Throws if the value is not valid. */
export function lackOf({ members, value }: Hole, names: readonly string[], run: Run): Lack {
  if (run.sign * value !== -Infinity) throw badValue(value, members, names, run.sign);
  return { needs: `the value of ${describeCoalition(members, names)}, which is forbidden` };
}

/** Has `work` divide a list's subgame as a table. A list lacks one of the first subsets unless it has as many entries, so only those need room. */
export async function withListTable<Answer>(
  game: ListedGame,
  members: readonly number[],
  run: Run,
  work: (table: TableGame, everyone: number[]) => Promise<Outcome<Answer>>,
): Promise<Outcome<Answer>> {
  const bitOf = new Float64Array(game.agents).fill(Infinity);
  members.forEach((agent, i) => (bitOf[agent] = 2 ** i));
  const values = new Float64Array(Math.min(2 ** members.length, game.values.length + members.length + 2)).fill(NaN);
  values[0] = 0;
  if (game.unassigned) for (let index = 1; index < values.length; index *= 2) values[index] = 0;
  for (let entry = 0; entry < game.values.length; entry++) {
    if (entry % 2 ** 16 === 0 && (await breathe(), run.stopped())) return null;
    let index = 0;
    for (let at = game.starts[entry]; at < game.starts[entry + 1] && index < values.length; at++) index += bitOf[game.members[at]];
    if (index < values.length && !(run.sign * values[index] >= run.sign * game.values[entry])) values[index] = game.values[entry];
  }
  const agents = members.map((agent) => game.names[agent]);
  const missing = values.findIndex(Number.isNaN);
  if (missing >= 0) return { needs: `the value of ${describeCoalition(membersOf(missing), agents)}, which is not listed` };
  const table = tableGame(values, { agents, maxMemory: run.options.maxMemory });
  return work(table, [...agents.keys()]).finally(() => table.release());
}

/** The list among the members of each of these disjoint coalitions, from one pass over its entries. */
export function splitList(game: ListedGame, coalitions: readonly (readonly number[])[]): ListedGame[] {
  const owners = new Int32Array(game.agents).fill(-1);
  const places = new Uint16Array(game.agents);
  coalitions.forEach((members, owner) => members.forEach((agent, place) => ([owners[agent], places[agent]] = [owner, place])));
  const builders = coalitions.map(() => new ListBuilder());
  game.values.forEach((value, entry) => {
    const owner = owners[game.members[game.starts[entry]]];
    for (let at = game.starts[entry]; at < game.starts[entry + 1]; at++) if (owners[game.members[at]] !== owner) return;
    builders[owner]?.add(game.membersAt(entry).map((agent) => places[agent]), value);
  });
  return builders.map((builder, i) => builder.build(coalitions[i].map((agent) => game.names[agent]), game.unassigned));
}

/** The function's game among these members alone. */
export async function restrict(game: FunctionGame, members: readonly number[]): Promise<FunctionGame> {
  if (members.length === game.agents) return game;
  const definition = await openDefinition(game.spec);
  const value = (subset: number[]): ReturnType<typeof definition.value> => definition.value(subset.map((i) => members[i]));
  return functionGame({ agents: members.map((agent) => game.names[agent]), value }, { concurrency: game.spec.concurrency });
}

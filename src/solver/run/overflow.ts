// A penalty may be of any size, but a structure whose penalties sum past the largest double looks like no structure at all.
import { InputError } from "../../errors.js";
import type { Sign } from "../../game/values.js";
import type { Shards } from "../../wasm/shards.js";
import type { Run } from "./run.js";

function lowestFinite(values: ArrayLike<number>, from: number, sign: Sign): number {
  let lowest = 0;
  for (let i = from; i < values.length; i++) if (sign * values[i] < lowest && sign * values[i] > -Infinity) lowest = sign * values[i];
  return lowest;
}

/** Lets the run look for its worst score in this table, should it need to. */
export function watchTable(run: Run, table: Shards): void {
  const count = 2 ** table.bits;
  const lowestIn = (shard: number): number => lowestFinite(table.arenas[shard].doubles(table.ptrOf(shard * count), count), shard === 0 ? 1 : 0, run.sign);
  run.worstScore = () => Math.min(...table.arenas.map((_, shard) => lowestIn(shard)));
}

/** Throws if the run has proven that there are fewer structures than were asked for, and overflow may be why. */
export function refuseOverflow(run: Run): void {
  const { game, sign } = run;
  if (!run.proven || run.ranked.length === run.top) return;
  const worst = game.kind === "listed" ? lowestFinite(game.values, 0, sign) : run.worstScore();
  if (Number.isFinite(worst * game.agents)) return;
  throw new InputError(
    `Values such as ${sign * worst} can add up to more than a number holds (${Number.MAX_VALUE.toPrecision(2)} in size), so their structures cannot be compared. ` +
      `Scale the values down, or use ${-sign * Infinity} to forbid a coalition.`,
  );
}

// Another checkout, built, to time beside this one in the same run: COALITION_RELEASE names its folder.
import { resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type * as api from "../src/index.js";
import { checkAnswer } from "./measure.js";

export const CHECKOUT = fileURLToPath(new URL("..", import.meta.url));
export const RELEASE = process.env.COALITION_RELEASE && resolve(process.env.COALITION_RELEASE);

const library = RELEASE ? ((await import(pathToFileURL(resolve(RELEASE, "build/lib/index.js")).href)) as typeof api) : undefined;
let copy: api.TableGame | undefined;

/** The seconds that the release takes on a copy of a table, whose optimum is known. NaN without a release. */
export async function releaseSeconds(what: string, table: api.TableGame, optimum: number | null): Promise<number> {
  if (!library) return NaN;
  if (copy?.agents !== table.agents) {
    copy?.release();
    copy = library.tableGame({ agents: table.agents });
  }
  copy.shards.forEach((shard, i) => shard.set(table.shards[i]));
  const { value, stats } = await library.solve(copy);
  checkAnswer(`${what}, by the release`, value, optimum, 1e-9);
  return stats.solveSeconds;
}

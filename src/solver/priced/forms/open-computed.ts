// Chooses the form of a game whose values are computed: a list, a table, or values computed in each pass.
import { requireListFits, requireListMemory } from "../../../dcvc/store.js";
import { formatBytes } from "../../../errors.js";
import type { ComputedGame } from "../../../game/game.js";
import type { ListedGame } from "../../../game/listed.js";
import { MAX_SOURCE_AGENTS } from "../../../game/source-interface.js";
import { MAX_TABLE_AGENTS, tableBytes, tableFits } from "../../../wasm/shards.js";
import type { Run } from "../../run/run.js";
import { hasFewCoalitions, listPermitted } from "../../values/permitted.js";
import type { Catalog } from "./catalog.js";
import { computedCatalog } from "./computed.js";
import { withLateTable } from "./late-table.js";

export { sourceCatalog } from "./computed.js";

/** Up to this size, the table of a random game pays for itself in quicker look-ups, and its memory is kept between solves. */
const MAX_EAGER_AGENTS = 20;

/** Whether a computed game is best solved as a list: the rules leave few coalitions, or it is too large for anything else. */
export function isSparse(game: ComputedGame, run: Run): boolean {
  const { agents } = game;
  if (agents <= MAX_SOURCE_AGENTS) return hasFewCoalitions(game, run);
  requireListFits(agents, run.rules);
  requireListMemory(agents, run.rules, run.options.maxMemory);
  return true;
}

function describeSeconds(seconds: number): string {
  const [unit, name] = ([[86400, "days"], [3600, "hours"], [60, "minutes"]] as const).find(([length]) => seconds >= 2 * length) ?? [1, "s"];
  return `${Number((seconds / unit).toPrecision(2))} ${name}`;
}

/** Tells the user of a table that does not fit, since the solve may then take long. */
function announcePasses({ agents, passCost }: Catalog & { passCost: number }, run: Run): void {
  const cause = agents > MAX_TABLE_AGENTS ? `holds at most ${MAX_TABLE_AGENTS} agents` : `would take ${formatBytes(tableBytes(agents))}`;
  run.notify(`A table ${cause}, so the values are computed in each pass. A pass takes about ${describeSeconds(passCost / 1e9)}, and most games need one to three.`);
}

/** A user's function may be dear, so each of its values is asked for once. A kernel's costs less than a page fault. */
function tableIsQuicker({ kind, agents }: ComputedGame): boolean {
  return kind === "function" || (kind === "random" && agents <= MAX_EAGER_AGENTS);
}

async function withoutTable(game: ComputedGame, run: Run, fits: boolean): Promise<Catalog> {
  const catalog = await computedCatalog(game, run);
  if (!fits) announcePasses(catalog, run);
  // A graph's value costs less to compute than to fetch from memory, so a table would never pay.
  return fits && game.kind === "random" && !run.tuning.noTable ? withLateTable(catalog, run) : catalog;
}

/** Resolves with null if the run stopped first. */
export async function chooseForm(game: ComputedGame, run: Run): Promise<ListedGame | Catalog | "table" | null> {
  if (isSparse(game, run)) return run.load(() => listPermitted(game, run));
  const fits = tableFits(game.agents, run.options.maxMemory);
  return fits && tableIsQuicker(game) && !run.tuning.noTable ? "table" : withoutTable(game, run, fits);
}

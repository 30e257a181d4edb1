// Chooses the form in which the priced solver sees a game: a list, a table, or values computed or read in each pass.
import { LEAF_BITS, MASK_BITS } from "../../../../assembly/layout.js";
import { requireListFits, requireListMemory } from "../../../dcvc/store.js";
import { formatBytes, InputError } from "../../../errors.js";
import { membersOf } from "../../../game/agents.js";
import type { ComputedGame, Game } from "../../../game/game.js";
import { ListBuilder } from "../../../game/listed.js";
import { MAX_SOURCE_AGENTS } from "../../../game/source-interface.js";
import { MAX_TABLE_AGENTS, tableBytes, tableFits } from "../../../wasm/shards.js";
import type { Run } from "../../run/run.js";
import { hasFewCoalitions, listPermitted } from "../../values/permitted.js";
import { loadTable } from "../../values/table.js";
import type { Catalog } from "./catalog.js";
import { computedCatalog, sourceCatalog } from "./computed.js";
import { withLateTable } from "./late-table.js";
import { listCatalog } from "./list.js";
import { tableCatalog } from "./table.js";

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

export function requireMaskFits({ agents }: Game): void {
  if (agents <= MASK_BITS) return;
  throw new InputError(
    `This game has ${agents} agents, but the auto algorithm takes at most ${MASK_BITS}. ` +
      'Use the milp algorithm (--algorithm milp, or `milp` from "coalition-solver/milp").',
  );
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
export async function openCatalog(game: Game, run: Run): Promise<Catalog | null> {
  requireMaskFits(game);
  if (game.kind === "listed") return listCatalog(game, run);
  if (game.kind === "table" && game.file) return sourceCatalog(game, game.file, run);
  if (game.kind !== "table" && game.agents >= LEAF_BITS) {
    if (isSparse(game, run)) {
      const list = await run.load(() => listPermitted(game, run));
      return list && listCatalog(list, run);
    }
    const fits = tableFits(game.agents, run.options.maxMemory);
    if (!fits || !tableIsQuicker(game) || run.tuning.noTable) return withoutTable(game, run, fits);
  }
  const shards = await loadTable(game, run);
  if (!shards) return null;
  if (game.agents >= LEAF_BITS) return tableCatalog(shards, run);
  const builder = new ListBuilder();
  for (let mask = 1; mask < 2 ** game.agents; mask++) builder.add(membersOf(mask), shards.get(mask));
  return listCatalog(builder.build(game.names), run);
}

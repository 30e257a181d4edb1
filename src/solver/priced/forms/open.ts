// Gives the priced solver a game in the form that suits it. Only the code for a table is loaded from the start.
import { LEAF_BITS, MASK_BITS } from "../../../../assembly/layout.js";
import { InputError } from "../../../errors.js";
import type { Game } from "../../../game/game.js";
import { load } from "../../../wasm/load.js";
import type { Run } from "../../run/run.js";
import { loadTable } from "../../values/table.js";
import type { Catalog } from "./catalog.js";
import { tableCatalog } from "./table.js";

const lists = (): Promise<typeof import("./list.js")> => import("./list.js");
const computed = (): Promise<typeof import("./open-computed.js")> => import("./open-computed.js");

function requireMaskFits({ agents }: Game): void {
  if (agents <= MASK_BITS) return;
  throw new InputError(
    `This game has ${agents} agents, but the auto algorithm takes at most ${MASK_BITS}. ` +
      'Use the milp algorithm (--algorithm milp, or `milp` from "coalition-solver/milp").',
  );
}

/** Resolves with null if the run stopped first. */
export async function openCatalog(game: Game, run: Run): Promise<Catalog | null> {
  requireMaskFits(game);
  if (game.kind === "listed") return (await load(lists)).listCatalog(game, run);
  if (game.kind === "table" && game.file) return (await load(computed)).sourceCatalog(game, game.file, run);
  if (game.kind !== "table" && game.agents >= LEAF_BITS) {
    const form = await (await load(computed)).chooseForm(game, run);
    if (form !== "table") return form && "kind" in form ? openCatalog(form, run) : form;
  }
  const shards = await loadTable(game, run);
  if (!shards) return null;
  return game.agents >= LEAF_BITS ? tableCatalog(shards, run) : (await load(lists)).smallTableCatalog(shards, run);
}

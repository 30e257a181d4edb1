import { type Game, withModule } from "../game/game.js";
import type { TableGame } from "../game/table.js";
import type { TabulateOptions } from "./values/tabulate.js";

const importValues = (): Promise<typeof import("./values/tabulate.js")> => import("./values/tabulate.js");

/** Computes all 2^n values once, for a game that is to be solved several times. Rejects if the signal aborts. */
export function tabulate(game: Game, options: TabulateOptions = {}): Promise<TableGame> {
  return withModule(game, importValues, ({ makeTable }) => makeTable(game, options));
}

// The payoff functions, whose code is loaded on first use.
import { type Game, withModule } from "../game/game.js";
import type { Banzhaf, Nucleolus, NucleolusOptions, PayoffOptions, Payoffs, SampleOptions, ShapleyEstimate, ShapleyOptions } from "./types.js";

export type {
  Banzhaf, DivisionOptions, Nucleolus, NucleolusOptions, PayoffOptions, Payoffs, SampleOptions, ShapleyEstimate, ShapleyOptions, Stability,
} from "./types.js";

const importPayoffs = (): Promise<typeof import("./payoffs.js")> => import("./payoffs.js");
const importSingle = (): Promise<typeof import("./single.js")> => import("./single.js");

/** Solves a game and divides its value. What cannot be had, or is cut short by a limit, is null and has a note. */
export function payoffs(game: Game, options: PayoffOptions = {}): Promise<Payoffs> {
  return withModule(game, importPayoffs, (module) => module.payoffs(game, options));
}

/** An estimate of the Shapley value from random orders of joining. */
export function shapley(game: Game, options: ShapleyOptions & SampleOptions): Promise<ShapleyEstimate>;
/** Each agent's mean marginal value over all orders of joining. Rejects if a value is missing, or if the signal aborts. */
export function shapley(game: Game, options?: ShapleyOptions): Promise<number[]>;
export function shapley(game: Game, options: ShapleyOptions & Partial<SampleOptions> = {}): Promise<number[] | ShapleyEstimate> {
  return withModule(game, importSingle, (module) => module.shapley(game, options));
}

/** Each agent's mean marginal value over all coalitions of the others. In a voting game, its power. */
export function banzhaf(game: Game, options: ShapleyOptions = {}): Promise<Banzhaf> {
  return withModule(game, importSingle, (module) => module.banzhaf(game, options));
}

/** The division of the grand coalition's value that makes the greatest excess least, then the next greatest, and so on. */
export function nucleolus(game: Game, options: NucleolusOptions = {}): Promise<Nucleolus> {
  return withModule(game, importSingle, (module) => module.nucleolus(game, options));
}

// Checks of the algorithms' own claims. A failure is a fault in the solver, and ends the solve before it can say "optimal".
import { describeCoalition } from "../../game/agents.js";
import type { Game } from "../../game/game.js";
import { permits, type Rules } from "../../game/rules.js";
import { GRAIN_ROUNDING } from "../../numeric/grain.js";
import { type Part, type Ranked, TOLERANCE } from "./ranking.js";

function fault(what: string): Error {
  return new Error(`The solver found a structure that ${what}. Unless the game's values changed during the solve, this is a bug.`);
}

/** The parts are a structure of the game under its rules. */
export function requireKeepsRules(parts: readonly Part[], game: Game, rules: Rules): void {
  const placed = new Uint8Array(game.agents);
  for (const { members } of parts) {
    if (!permits(rules, members)) throw fault(`has ${describeCoalition(members, game.names)}, which the constraints forbid`);
    for (const agent of members) if (placed[agent]++ !== 0) throw fault(`has agent ${agent} twice, or from outside the game`);
  }
  if (!(game.kind === "listed" && game.unassigned) && placed.includes(0)) throw fault(`leaves out agent ${placed.indexOf(0)}`);
  if (parts.length < rules.minCoalitions || parts.length > rules.maxCoalitions) throw fault(`has ${parts.length} coalitions, which the constraints forbid`);
}

/** A new structure agrees with what has been claimed: that none scores more than `ceiling`, and all a multiple of `grain`. */
export function requireKeepsProof({ score, magnitude }: Ranked, ceiling: number, grain: number): void {
  const rounding = TOLERANCE * magnitude + GRAIN_ROUNDING * grain;
  if (score > ceiling + rounding) throw fault(`scores ${score}, above its bound of ${ceiling}`);
  if (grain > 0 && Math.abs(score - grain * Math.round(score / grain)) > rounding) throw fault(`scores ${score}, which is no multiple of ${grain}`);
}

// What a worker computes. Each step checks what it is asked against the game and the limits before it allocates.
import { Division } from "../../dcvc/division.js";
import { evaluateSubLists } from "../../dcvc/evaluate.js";
import { fingerprint, gameDifference } from "../../dcvc/fingerprint.js";
import { countOf, listsBetween } from "../../dcvc/lists.js";
import { nameAgents } from "../../game/agents.js";
import type { FunctionGame } from "../../game/function.js";
import type { ComputedGame, Watch } from "../../game/game.js";
import { scanRange } from "../../solver/priced/forms/computed.js";
import { probe } from "../identity.js";
import { Invalid, MAX_LOAD_BITS, type Pass, passFits, type Problem, queryOf, type Work } from "../protocol.js";
import { packScan } from "../results.js";

/** Work that is no longer wanted ends with its thread, so it never stops by itself, and never gives null. */
export function watchOf(threads: number): Watch {
  return { threads, stopped: () => false, advance() {} };
}

/** The problem's game, given the worker's own module. Rejects with the reason if the worker does not have that game. */
export async function openProblem({ game, rules }: Problem, own: FunctionGame | undefined, watch: Watch): Promise<ComputedGame> {
  if (game.kind !== "module") return { kind: game.kind, agents: game.agents, names: nameAgents(game.agents), spec: game } as ComputedGame;
  if (!own) throw new Invalid("the game is a module, but the worker was started without one. Start it with the same module");
  // The agents and the text come first, since another module need not be defined on this game's coalitions.
  const difference = gameDifference(game, (await fingerprint(own, [], watch))!) ?? gameDifference(game, (await probe(own, rules, watch))!);
  if (difference) throw new Invalid(`the worker has another game: ${difference}. Give every machine the same module and data`);
  return own;
}

/** A coalition that the rules forbid gets the forbidding value. */
async function evaluateShare(game: FunctionGame, { rules, sign }: Problem, share: number, shares: number, watch: Watch): Promise<Float64Array> {
  const lists = listsBetween(game.agents, rules);
  if (share >= shares || countOf(lists) > 2 ** MAX_LOAD_BITS * shares) throw new Invalid(`there is no share ${share} of ${shares}, or it is too large`);
  const values = await evaluateSubLists(game, new Division(lists, shares).shareOf(share).flat(), watch, rules);
  return values!.map((value) => (Number.isNaN(value) ? -sign * Infinity : value));
}

async function scan(game: ComputedGame, problem: Problem, pass: Pass, range: number, watch: Watch): Promise<Float64Array> {
  const { bits, keep } = pass;
  if (!passFits(pass, game.agents) || range >= 2 ** (game.agents - bits)) throw new Invalid(`the scan does not fit a game of ${game.agents} agents`);
  const most = 2 ** MAX_LOAD_BITS;
  if (Math.min(keep, 2 ** bits) > most) throw new Invalid(`the scan would keep ${keep} coalitions of each size, but the limit is ${most}`);
  return packScan((await scanRange(game, queryOf(pass, problem), { first: range * 2 ** bits, bits }, watch))!);
}

export function compute(work: Work, game: ComputedGame, problem: Problem, watch: Watch): Promise<Float64Array> {
  if (work.kind === "scan") return scan(game, problem, work.pass, work.range, watch);
  if (game.kind !== "function") throw new Invalid("only a module game has evaluate jobs");
  return evaluateShare(game, problem, work.share, work.shares, watch);
}

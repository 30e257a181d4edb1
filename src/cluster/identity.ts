// Whether a coordinator and a worker mean the same game and run the same build.
import { buildId } from "../../build/embedded/id.js";
import { type Fingerprint, fingerprint } from "../dcvc/fingerprint.js";
import { coalitionAt, countOf, listsBetween, sliceLists, type SubList } from "../dcvc/lists.js";
import type { FunctionGame } from "../game/function.js";
import type { Watch } from "../game/game.js";
import { permits, type Rules } from "../game/rules.js";
import { digest, Invalid, type Problem, read, Stamp, VERSION } from "./protocol.js";

export const STAMP: Stamp = { version: VERSION, build: buildId };

const PROBE_CHOICES = 256;

export function runId(problem: Problem): string {
  return digest([STAMP, problem]);
}

export function requireSameBuild(message: unknown, what: string): void {
  const { version, build } = read(Stamp, message, what);
  if (version !== STAMP.version || build !== STAMP.build) {
    throw new Invalid(`the worker has build ${STAMP.build} of coalition-solver, but the coordinator has ${build}. Install the same version on both`);
  }
}

/** Up to `most` permitted coalitions, spread evenly. A function need not be defined on the others. */
export function spreadCoalitions(agents: number, rules: Rules, most = PROBE_CHOICES): SubList[] {
  const lists = listsBetween(agents, rules);
  const total = Number(countOf(lists));
  const count = Math.min(most, total);
  const spread = Array.from({ length: count }, (_, i) => sliceLists(lists, Math.floor((total * (i + 0.5)) / count), 1)).flat();
  return spread.filter(({ size, last }) => permits(rules, coalitionAt(agents, size, last)));
}

/** Resolves with null if it was stopped. */
export function probe(game: FunctionGame, rules: Rules, watch: Watch): Promise<Fingerprint | null> {
  return fingerprint(game, spreadCoalitions(game.agents, rules), watch);
}

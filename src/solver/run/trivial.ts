// The two structures that cost nothing to try, so that a run has an answer from its first moment.
import { membersOf } from "../../game/agents.js";
import type { Run } from "./run.js";

/** Offers the grand coalition, and every agent alone. `score` is -Infinity for a coalition that is forbidden. */
export function offerTrivial(run: Run, score: (mask: number, size: number) => number): void {
  const { agents } = run.game;
  const part = (mask: number, size: number): { members: number[]; value: number } => ({ members: membersOf(mask), value: run.sign * score(mask, size) });
  if (run.rules.minCoalitions <= 1) run.offer([part(2 ** agents - 1, agents)]);
  if (run.rules.maxCoalitions === agents) run.offer(Array.from({ length: agents }, (_, agent) => part(2 ** agent, 1)));
}

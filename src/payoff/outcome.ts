// How the work for one kind of payoff ends, and how that is put to the user.
import { describeCoalition } from "../game/agents.js";

/** What a payoff needs but cannot have, to end a sentence with. */
export interface Lack {
  needs: string;
}

/** The answer, or why there is none, or null if the run stopped. */
export type Outcome<Answer> = Answer | Lack | null;

export function isLack(outcome: unknown): outcome is Lack {
  return typeof outcome === "object" && outcome !== null && "needs" in outcome;
}

export function explain(subject: string, { needs }: Lack): string {
  return `The ${subject} needs ${needs}.`;
}

export function scopeOf(members: readonly number[], names: readonly string[]): string {
  return members.length === names.length ? "for the grand coalition" : `within ${describeCoalition(members, names)}`;
}

/** The payoffs from an LP need room above the values that they divide, and their sums must not overflow. */
export const MAX_LP_VALUE = 1e280;

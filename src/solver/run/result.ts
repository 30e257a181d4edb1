// What a solve returns and reports.

export type Status = "optimal" | "gap-reached" | "time-limit" | "aborted" | "feasible" | "infeasible";

export interface Coalition {
  /** Ascending indices, from 0. */
  members: number[];
  names: string[];
  value: number;
  /** For a game that was read with `onePer`: what that column holds in this coalition's row. */
  winner?: string;
}

export interface Structure {
  value: number;
  coalitions: Coalition[];
}

export interface Standing {
  /** The value of the best structure, or null when there is none. */
  value: number | null;
  /** Proven: no structure is better. Null when no bound is known. */
  bound: number | null;
  /** |bound - value| / max(|bound|, |value|), or null when either is missing. */
  gap: number | null;
  /** The best structure, ordered by first member. Agents that stay unassigned are in none of its coalitions. */
  coalitions: Coalition[];
}

export interface Stats {
  /** Reading, generating or evaluating values. */
  loadSeconds: number;
  /** Everything else. */
  solveSeconds: number;
  /** Counts of work, such as `passes` and `nodes`. Which ones appear depends on the algorithm. */
  [count: string]: number;
}

export interface Result extends Standing {
  status: Status;
  /** With `top`, the next best structures, in order. */
  alternatives: Structure[];
  stats: Stats;
  /** With the status "infeasible", why no structure exists. */
  message?: string;
}

export type Phase = "loading" | "scanning" | "searching" | "dp";

export interface Progress extends Standing {
  phase: Phase;
  /** How far the phase is, from 0 to 1, or null when that is not known. */
  fraction: number | null;
  /** Since the solve began. */
  seconds: number;
  /** Something the user should be told, such as that the game is solved without a table. Each is sent once. */
  notice?: string;
}

export function relativeGap(value: number, bound: number): number {
  return value === bound ? 0 : Math.abs(bound - value) / Math.max(Math.abs(bound), Math.abs(value));
}

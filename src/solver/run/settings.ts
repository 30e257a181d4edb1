// What a run is told: constraints, limits and callbacks.
import type { Constraints } from "../../game/rules.js";
import type { Progress } from "./result.js";

/** @internal Lets tests steer small games down the paths that only large ones take by themselves. */
export interface Tuning {
  shardBits?: number;
  /** Use threads however small the game. */
  alwaysThreads?: boolean;
  /** Report every change to `onProgress`. */
  everyChange?: boolean;
  /** Whether `auto` hands over to the DP: not at all, or after its first bound. */
  handOver?: "never" | "at-once";
  /** How many candidates the first scan keeps for each size. */
  keep?: number;
  /** Take a sample first, and try the search after every pass. */
  alwaysSample?: boolean;
  /** Cut and branch without trying the search first. */
  alwaysCut?: boolean;
  /** Polish the best structure after every round of the search. */
  alwaysPolish?: boolean;
  /** Enumerate what the candidates do not reach, however long it takes. */
  neverRescan?: boolean;
  /** Solve a computed game without a table. */
  noTable?: boolean;
  /** Take the path that only games past the reach of a scan take by themselves. */
  wide?: boolean;
  /** Switch off the primal heuristics of branch and price, which find the optimum so often that they would hide a wrong bound. */
  noHeuristics?: boolean;
  /** Close the nodes of a tree by bounds and branching alone, never by listing their coalitions. */
  noListing?: boolean;
  /** Price graphs by the nested search always, or never. */
  nested?: boolean;
  /** Leave the triangle relaxation of a graph out. */
  noTriangles?: boolean;
}

/** Every option of a solve but the algorithm. */
export interface Settings extends Constraints {
  /** The values are costs. */
  minimize?: boolean;
  /** By default, one for each core. Small games use only the calling thread. */
  threads?: number;
  /** In seconds, including the time to compute values. */
  timeLimit?: number;
  /** Stop once the proven gap is at most this fraction. */
  gap?: number;
  /** In bytes. By default, what the machine has. */
  maxMemory?: number;
  /** Find this many best structures. */
  top?: number;
  /** For `aipa`: search only these sub-spaces, each given by the sizes of its coalitions. */
  subspaces?: readonly (readonly number[])[];
  /** Aborting ends the solve with the best structure so far. */
  signal?: AbortSignal;
  /** Called about twenty times a second. */
  onProgress?: (progress: Progress) => void;
  /** @internal */
  tuning?: Tuning;
}

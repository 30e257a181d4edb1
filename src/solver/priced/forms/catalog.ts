// What a game offers to the priced solver: a scan under given prices, and the value of one coalition.
import { openSource, type SourceSpec } from "../../../game/source.js";
import type { Arena } from "../../../wasm/arena.js";
import { Shards, type ShardsRef } from "../../../wasm/shards.js";
import type { TaskContext } from "../../../wasm/task.js";
import type { Query, ScanResult } from "../scans/query.js";

/** Where a thread finds the value of a coalition. */
export type Values = { table: ShardsRef } | { source: SourceSpec };

export interface Catalog {
  readonly agents: number;
  /** Whether an agent may stay out of every coalition, at a score of 0. */
  readonly unassigned: boolean;
  /** Both are missing for a list, whose coalitions are reached by scans alone. */
  readonly values?: Values;
  readonly value?: (mask: number) => number;
  /** The queries of an interrupted solve, in order. They are asked first, since their scans are wholly or partly done. */
  readonly resumed?: readonly Query[];
  /** About how many nanoseconds a scan for this query takes. */
  cost(query: Query): number;
  /** Covers every coalition, or resolves with null if the run stopped. Rejects if a value is not valid. */
  scan(query: Query): Promise<ScanResult | null>;
  /** Covers about so many coalitions, of every size. */
  sample?(query: Query, coalitions: number): Promise<ScanResult | null>;
  /** The game as a table, for the DP, without a second call of a user's function where that can be avoided. */
  table(): Promise<Shards | null>;
}

/** A source keeps its state in the slot of `arena`. */
export async function openValues(values: Values, arena: Arena, context: Pick<TaskContext, "open">): Promise<(mask: number) => number> {
  if ("source" in values) return (await openSource(values.source, arena)).value;
  const shards = Shards.open(values.table, context);
  return (mask) => shards.get(mask);
}

/** Rough nanoseconds to look one value up, and to weigh it. One from a file takes a call to the system. */
export function lookupCost(values: Values | undefined): number {
  return values && "source" in values && values.source.kind === "file" ? 3000 : 100;
}

/** A closure cannot travel to a worker. */
export function staysHere(values: Values | undefined): boolean {
  return values !== undefined && "source" in values && values.source.kind === "function" && !values.source.module;
}

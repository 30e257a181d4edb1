// Computed values that give way to a table once that would have been the better buy.
import type { Run } from "../../run/run.js";
import type { Catalog } from "./catalog.js";
import { tableCatalog } from "./table.js";

/** Rough nanoseconds for one value to get its place in fresh memory. Machines differ: this is for a virtual one. */
const PAGE_FAULT_COST = 10;

/**
 * Nobody knows ahead how many passes a game needs, and most need one or two. So the table is made when the passes so
 * far have cost as much as it will, which at worst doubles the time of the quicker way.
 */
export function withLateTable(computed: Catalog & { passCost: number }, run: Run): Catalog {
  const tableCost = computed.passCost + (PAGE_FAULT_COST * 2 ** computed.agents) / run.threads;
  let spent = 0;
  let current: Catalog = computed;
  return {
    ...computed,
    table: () => current.table(),
    cost: (query) => current.cost(query),
    async scan(query) {
      if (current === computed && (spent += computed.cost(query)) > tableCost) {
        const shards = await computed.table();
        if (!shards) return null;
        current = tableCatalog(shards, run);
        run.enter("scanning");
      }
      return current.scan(query);
    },
  };
}

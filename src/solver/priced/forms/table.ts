// A table as a catalog.
import { BLOCK_BITS, LEAF_BITS } from "../../../../assembly/layout.js";
import { DATA_PTR } from "../../../wasm/arena.js";
import type { Shards } from "../../../wasm/shards.js";
import type { Run } from "../../run/run.js";
import { type Blocks, CHUNK_BITS, sampleBlocks } from "../scans/blocks.js";
import type { Query, ScanResult } from "../scans/query.js";
import { runScan } from "../scans/scan.js";
import { BlockSkipper } from "../scans/skipping.js";
import type { Catalog } from "./catalog.js";

/** Rough nanoseconds for one value, on one thread: to read it afresh, and to pass over it in the summary. */
const READ_COST = 0.5;
const SKIP_COST = 0.04;
/** Looking into a leaf out of sequence costs about this many times as much as reading it in a stream. */
const INSPECT_FACTOR = 2;
/** The same for a value of a sample, with its share of the hits. */
const SAMPLE_COST = 1;

/** For a table of at least one leaf. */
export function tableCatalog(shards: Shards, run: Run): Catalog {
  const { agents } = shards;
  const table = shards.ref;
  // Of several solves of one table at once, only the first has the room for a summary.
  const summarised = !shards.summaryInUse;
  shards.summaryInUse = true;
  if (summarised) run.defer(() => (shards.summaryInUse = false));
  const summaries = shards.arenas.map(({ memory }) => new Float32Array(memory.buffer, DATA_PTR + 8 * 2 ** shards.bits));
  const skipper = new BlockSkipper(agents, LEAF_BITS, 1 / INSPECT_FACTOR, (first) => summaries[first >>> shards.bits][(first % 2 ** shards.bits) >> LEAF_BITS]);

  const scan = (query: Query, blocks: Blocks, work: number, withSummary: boolean, base?: readonly number[]): Promise<ScanResult | null> =>
    runScan({ query, names: run.game.names, blocks, values: { table, summarised: withSummary }, base }, run.watchFor(work));
  // Without room of its own, the summary of a block goes to the scratch of a slot.
  const bits = Math.min(shards.bits, summarised ? CHUNK_BITS : BLOCK_BITS);
  const whole = { bits, first: 0, count: 2 ** (agents - bits) };
  const work = READ_COST * 2 ** agents;
  return {
    agents,
    unassigned: false,
    values: { table },
    value: (mask) => shards.get(mask),
    table: () => Promise.resolve(shards),
    cost(query) {
      const { base, part } = skipper.plan(query);
      return (base ? SKIP_COST * 2 ** agents + part * INSPECT_FACTOR * work : work) / run.threads;
    },
    scan: (query) => (summarised ? skipper.scan(query, (base) => scan(query, whole, work, true, base)) : scan(query, whole, work, false)),
    sample: (query, coalitions) => scan(query, sampleBlocks(agents, shards.bits, coalitions), SAMPLE_COST * coalitions, false),
  };
}

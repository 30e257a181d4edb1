// A table as a catalog.
import { BLOCK_BITS } from "../../../../assembly/layout.js";
import type { Shards } from "../../../wasm/shards.js";
import type { Run } from "../../run/run.js";
import { type Blocks, sampleBlocks } from "../scans/blocks.js";
import type { Query, ScanResult } from "../scans/query.js";
import { runScan } from "../scans/scan.js";
import { BlockSkipper, summaryByLeaf, type SummaryUse } from "../scans/skipping.js";
import type { Catalog } from "./catalog.js";

/** Rough nanoseconds for one value, on one thread: to read it afresh, and to pass over it in the summary. */
const READ_COST = 0.5;
const SKIP_COST = 0.04;
/** Looking into a leaf out of sequence costs about this many times as much as reading it in a stream. */
const INSPECT_FACTOR = 2;
/** The same for a value of a sample, with its share of the hits. */
const SAMPLE_COST = 1;

/** As powers of two: a block takes a third of a millisecond at most, and there are enough of them to share out. */
const MAX_BLOCK_BITS = 20;
const MIN_BLOCKS_BITS = 6;

/** For a table of at least one leaf. */
export function tableCatalog(shards: Shards, run: Run): Catalog {
  const { agents } = shards;
  const table = shards.ref;
  // Of several solves of one table at once, only the first has the room for a summary.
  const summarised = !shards.summaryInUse;
  shards.summaryInUse = true;
  if (summarised) run.defer(() => (shards.summaryInUse = false));
  // Without room of its own, the summary of a block goes to the scratch of a slot.
  const bits = Math.min(shards.bits, summarised ? Math.max(BLOCK_BITS, Math.min(MAX_BLOCK_BITS, agents - MIN_BLOCKS_BITS)) : BLOCK_BITS);
  const skipper = new BlockSkipper(summaryByLeaf(agents, bits, 1 / INSPECT_FACTOR, (first) => [shards.arenaOf(first), shards.summaryPtrOf(first)]));

  const scan = (query: Query, blocks: Blocks, work: number, summary?: SummaryUse): Promise<ScanResult | null> =>
    runScan({ query, names: run.game.names, blocks, values: { table }, summary }, run.watchFor(work));
  const whole = { bits, first: 0, count: 2 ** (agents - bits) };
  const work = READ_COST * 2 ** agents;
  return {
    agents,
    unassigned: false,
    values: { table },
    value: (mask) => shards.get(mask),
    table: () => Promise.resolve(shards),
    cost(query) {
      const part = skipper.openPart(query);
      return (part === undefined ? work : SKIP_COST * 2 ** agents + part * INSPECT_FACTOR * work) / run.threads;
    },
    scan: (query) => (summarised ? skipper.scan(query, (use) => scan(query, whole, work, use)) : scan(query, whole, work)),
    sample: (query, coalitions) => scan(query, sampleBlocks(agents, shards.bits, coalitions), SAMPLE_COST * coalitions),
  };
}

// A scan of a table or a source, shared out among threads.
import { callingThreads } from "../../../dcvc/calls.js";
import type { Watch } from "../../../game/game.js";
import type { SourceSpec } from "../../../game/source.js";
import { runChunks } from "../../../wasm/job.js";
import { Shards, type ShardsRef } from "../../../wasm/shards.js";
import type { Task, TaskContext } from "../../../wasm/task.js";
import { staysHere } from "../forms/catalog.js";
import { type Blocks, CHUNK_BITS, countBlocks, Coverage, scatter } from "./blocks.js";
import { mergeResults } from "./collector.js";
import { ScanKernel } from "./kernel.js";
import type { Query, ScanResult } from "./query.js";
import { slopesOf, type SummaryUse } from "./skipping.js";
import { blockVisitor, leafVisitor, type LoadClock, openFill, tableVisitor, type Visitor } from "./visitors.js";

export interface ScanInput {
  query: Query;
  names: readonly string[];
  blocks: Blocks;
  /** A source needs a memory to work in. */
  values: { table: ShardsRef } | { source: SourceSpec; memory: WebAssembly.Memory; leafFactor?: number };
  /** It is by leaf and lies in those memories, unless it has `entries` by block. */
  summary?: SummaryUse & { entries?: Float32Array };
}

type TaskInput = ScanInput & { threads: number };

const REPORT_MS = 20;

function blocksPerChunk({ blocks, values }: ScanInput): number {
  // A user's function may be slow, so it is asked for one block at a time.
  if ("source" in values && values.source.kind === "function") return 1;
  return 2 ** Math.max(0, Math.min(CHUNK_BITS - blocks.bits, Math.floor(Math.log2(countBlocks(blocks))) - 4));
}

/** The summary of the leaves that the kernel works with. Where none is kept, it is still made, to rule out leaves at once. */
function leafSummary({ query, summary }: ScanInput): SummaryUse | undefined {
  if (summary) return summary.entries ? undefined : summary;
  return { base: { prices: query.prices, slopes: slopesOf(query) }, fresh: true };
}

async function openVisitor({ query, blocks, values, summary, threads }: TaskInput, kernel: ScanKernel, clock: LoadClock, context: TaskContext<number>): Promise<Visitor> {
  if ("table" in values) return tableVisitor(kernel, blocks, Shards.open(values.table, context), summary !== undefined);
  const arena = context.open(values.memory);
  const fill = await openFill(values.source, arena, { ...query, threads, proceed: () => context.proceed() });
  if (summary && !summary.entries) return leafVisitor(kernel, blocks, arena, fill, clock, values.leafFactor ?? 1);
  return blockVisitor(kernel, blocks, arena, fill, clock, summary?.entries && { ...summary, entries: summary.entries });
}

export const scanTask: Task<TaskInput, { result: ScanResult; loadMs: number }, number> = {
  name: "scan",
  async run(input, context) {
    const kernel = new ScanKernel(input.query, input.names, leafSummary(input));
    const clock = { ms: 0 };
    const visit = await openVisitor(input, kernel, clock, context);
    const count = countBlocks(input.blocks);
    const stride = blocksPerChunk(input);
    const chunks = Math.ceil(count / stride);
    const agents = input.query.prices.length;
    const isWhole = !("firsts" in input.blocks) && count === 2 ** (agents - input.blocks.bits);
    const coverage = isWhole ? new Coverage(agents, input.blocks.bits + Math.log2(stride)) : undefined;
    let nextReport = performance.now() + REPORT_MS;
    for (let chunk: number; (await context.proceed()) && (chunk = context.nextChunk()) < chunks; ) {
      const from = stride * scatter(chunk, chunks);
      if ((await visit(from, Math.min(count, from + stride))) === false) break;
      const scanned = coverage?.add(from / stride);
      if (scanned) kernel.anticipate(scanned);
      if (context.index > 0 || performance.now() < nextReport) continue;
      nextReport = performance.now() + REPORT_MS;
      context.post(chunk / chunks);
    }
    return { result: kernel.collector.finish(), loadMs: clock.ms };
  },
};

/** Resolves with null if it was stopped. `onLoad` hears how many milliseconds of it went on computing values. */
export async function runScan(input: ScanInput, watch: Watch, onLoad?: (milliseconds: number) => void): Promise<ScanResult | null> {
  const { values } = input;
  const spec = "source" in values && values.source.kind === "function" ? values.source : undefined;
  const threads = staysHere(values) ? 1 : spec ? callingThreads(spec, watch.threads) : watch.threads;
  const parts = await runChunks(scanTask, { ...input, threads }, {
    chunks: Math.ceil(countBlocks(input.blocks) / blocksPerChunk(input)),
    threads,
    offload: spec !== undefined && !staysHere(values),
    stopped: () => watch.stopped(),
    onMessage: (fraction) => watch.advance(fraction),
  });
  if (!parts) return null;
  onLoad?.(parts.reduce((sum, { loadMs }) => sum + loadMs / parts.length, 0));
  return mergeResults(input.query, parts.map(({ result }) => result));
}

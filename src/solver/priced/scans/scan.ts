// A scan of a table or a source, shared out among threads.
import { LEAF_BITS, SCAN_BLOCK, SCAN_BLOCK_SUMMARY } from "../../../../assembly/layout.js";
import { type BlockTerms, type Fill, openBlocks } from "../../../dcvc/blocks.js";
import { callingThreads } from "../../../dcvc/calls.js";
import { countBits } from "../../../game/agents.js";
import type { Watch } from "../../../game/game.js";
import { openSource, type SourceSpec } from "../../../game/source.js";
import { type Arena, DATA_PTR } from "../../../wasm/arena.js";
import { runChunks } from "../../../wasm/job.js";
import { Shards, type ShardsRef } from "../../../wasm/shards.js";
import type { TaskContext, Task } from "../../../wasm/task.js";
import { blockAt, type Blocks, CHUNK_BITS, countBlocks, scatter } from "./blocks.js";
import { staysHere } from "../forms/catalog.js";
import { mergeResults } from "./collector.js";
import type { Query, ScanResult } from "./query.js";
import { ScanKernel } from "./kernel.js";
import { Drift } from "./skipping.js";

export interface ScanInput {
  query: Query;
  names: readonly string[];
  blocks: Blocks;
  /**
   * A table holds its own summary, by leaf, if `summarised`. A source needs a memory to work in, and its summary is by
   * block. Without `base` the scan writes the summary; with it, the scan reads the one made under those prices.
   */
  values: { table: ShardsRef; summarised: boolean } | { source: SourceSpec; memory: WebAssembly.Memory; summary?: Float32Array };
  base?: readonly number[];
}

interface Share {
  result: ScanResult;
  /** The time spent computing values. */
  loadMs: number;
}

/** Visits the blocks of one chunk, from index `from` up to `to`. Only a source can be stopped midway, and says so with false. */
type Visitor = (from: number, to: number) => void | Promise<boolean>;

export async function openFill(spec: SourceSpec, arena: Arena, terms: BlockTerms): Promise<Fill> {
  if (spec.kind === "function") return openBlocks(spec, arena, terms);
  const source = await openSource(spec, arena);
  return (ptr, first, bits) => (source.fill(ptr, first, bits), true);
}

function tableVisitor(kernel: ScanKernel, { blocks }: ScanInput, shards: Shards, summarised: boolean): Visitor {
  return (from, to) => {
    for (let i = from, current; i < to; i++) {
      const first = blockAt(blocks, i);
      const arena = shards.arenaOf(first);
      if (arena !== current) kernel.use((current = arena));
      const summaryPtr = DATA_PTR + 8 * 2 ** shards.bits + 4 * ((first % 2 ** shards.bits) >> LEAF_BITS);
      kernel.scanBlock(shards.ptrOf(first), summarised ? summaryPtr : arena.slotPtr + SCAN_BLOCK_SUMMARY, first, blocks.bits);
    }
  };
}

function blocksPerChunk({ blocks, values }: ScanInput): number {
  // A user's function may be slow, so it is asked for one block at a time.
  if ("source" in values && values.source.kind === "function") return 1;
  return Math.min(2 ** (CHUNK_BITS - blocks.bits), 2 ** Math.max(0, Math.floor(Math.log2(countBlocks(blocks))) - 4));
}

async function scanShare(order: ScanInput & { threads: number }, context: TaskContext<number>): Promise<Share> {
  const { query, names, blocks, values, base } = order;
  const kernel = new ScanKernel(query, names, "table" in values ? base : undefined);
  let loadMs = 0;
  let visit: Visitor;
  if ("table" in values) {
    visit = tableVisitor(kernel, order, Shards.open(values.table, context), values.summarised);
  } else {
    const arena = context.open(values.memory);
    const fill = await openFill(values.source, arena, { ...query, threads: order.threads, proceed: () => context.proceed() });
    const { summary } = values;
    const drift = base && new Drift(query.prices, base, blocks.bits);
    const { limits } = kernel.collector;
    const ruledOut = (first: number): boolean => {
      const least = drift!.leastSlack(summary![first / 2 ** blocks.bits], first);
      const size = countBits(first | 0) + countBits((first / 2 ** 32) | 0);
      for (let more = 0; more <= blocks.bits; more++) if (!(least >= limits[size + more])) return false;
      return true;
    };
    kernel.use(arena);
    visit = async (from, to) => {
      for (let i = from; i < to; i++) {
        const first = blockAt(blocks, i);
        if (drift && ruledOut(first)) continue;
        const start = performance.now();
        const filled = fill(arena.slotPtr + SCAN_BLOCK, first, blocks.bits);
        if (filled !== true && !(await filled)) return false;
        loadMs += performance.now() - start;
        const least = kernel.scanBlock(arena.slotPtr + SCAN_BLOCK, arena.slotPtr + SCAN_BLOCK_SUMMARY, first, blocks.bits);
        if (summary && !drift) summary[first / 2 ** blocks.bits] = least;
      }
      return true;
    };
  }

  const count = countBlocks(blocks);
  const stride = blocksPerChunk(order);
  const chunks = Math.ceil(count / stride);
  let nextReport = performance.now() + REPORT_MS;
  for (let chunkIndex: number; (await context.proceed()) && (chunkIndex = context.nextChunk()) < chunks; ) {
    const from = stride * scatter(chunkIndex, chunks);
    const to = Math.min(count, from + stride);
    if ((await visit(from, to)) === false) break;
    if (context.index > 0 || performance.now() < nextReport) continue;
    nextReport = performance.now() + REPORT_MS;
    context.post(chunkIndex / chunks);
  }
  return { result: kernel.collector.result, loadMs };
}

const REPORT_MS = 20;

export const scanTask: Task<ScanInput & { threads: number }, Share, number> = { name: "scan", run: scanShare };

/** Resolves with null if it was stopped. `onLoad` hears how many milliseconds of it went on computing values. */
export async function runScan(order: ScanInput, watch: Watch, onLoad?: (milliseconds: number) => void): Promise<ScanResult | null> {
  const { values } = order;
  const spec = "source" in values && values.source.kind === "function" ? values.source : undefined;
  const threads = staysHere(values) ? 1 : spec ? callingThreads(spec, watch.threads) : watch.threads;
  const shares = await runChunks(scanTask, { ...order, threads }, {
    chunks: Math.ceil(countBlocks(order.blocks) / blocksPerChunk(order)),
    threads,
    offload: (watch.offload || spec !== undefined) && !staysHere(values),
    stopped: () => watch.stopped(),
    onMessage: (fraction) => watch.advance(fraction),
  });
  if (!shares) return null;
  onLoad?.(shares.reduce((sum, share) => sum + share.loadMs / shares.length, 0));
  return mergeResults(order.query, shares.map((share) => share.result));
}

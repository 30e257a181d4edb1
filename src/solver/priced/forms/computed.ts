// A game whose values are computed, or read from a file, block by block in each pass, as a catalog.
import { BLOCK_BITS, FILE_BLOCK_BITS, LEAF_BITS, SCAN_BLOCK } from "../../../../assembly/layout.js";
import { answersAtOnce, openBlocks } from "../../../dcvc/blocks.js";
import type { FunctionSpec } from "../../../game/function.js";
import type { ComputedGame, Game, Watch } from "../../../game/game.js";
import { openSource, type SourceSpec } from "../../../game/source.js";
import { Arena, DATA_PTR } from "../../../wasm/arena.js";
import { sharesMemory } from "../../../wasm/kernels.js";
import { machineMemory } from "../../../wasm/platform.js";
import type { Run } from "../../run/run.js";
import { loadTable } from "../../values/table.js";
import { graphGrain } from "../prices/grain.js";
import { type Blocks, sampleBlocks } from "../scans/blocks.js";
import type { Query, ScanResult } from "../scans/query.js";
import { runScan } from "../scans/scan.js";
import { BlockSkipper, summaryByBlock, summaryByLeaf, type SummaryUse } from "../scans/skipping.js";
import { type Catalog, staysHere } from "./catalog.js";

/** The part of the memory limit that the summary may take. */
const SUMMARY_SHARE = 1 / 4;
/** The blocks of a user's function are smaller, since a limit is checked only between blocks. */
const BITS_BY_KIND = { random: BLOCK_BITS, graph: BLOCK_BITS, function: 8, file: FILE_BLOCK_BITS };
const TIMING_MS = 2;
/** Rough nanoseconds to compute or read one value. Timing a kernel would catch it cold, at several times its cost. */
const VALUE_COSTS = { random: 2.3, graph: 0.25, file: 0.8 };
/** The same, to scan it. */
const SCAN_COST = 0.2;
/** How much dearer a value is in a leaf on its own than in a whole block. With other kinds, a leaf on its own does not pay. */
const LEAF_FACTORS: Partial<Record<SourceSpec["kind"], number>> = { random: 1.7, file: 80 };
const MAX_LEAF_SUMMARY_BYTES = 2 ** 28;
/** The kernel reads the summaries of 64 leaves at a time. */
const SUMMARY_PADDING = 4 * 64;
/** Going through the summary costs this part of a pass. */
const SKIP_SHARE = 0.03;

function summaryBytes(agents: number, bits: number): number {
  return 4 * 2 ** (agents - bits);
}

function blockBits({ kind, agents }: SourceSpec, run?: Run): number {
  return Math.min(agents, Math.max(LEAF_BITS, run?.tuning.shardBits ?? BITS_BY_KIND[kind]));
}

/** Nanoseconds for one value of a user's function, timed on a block of middling coalitions. */
async function timeFunction(spec: FunctionSpec, arena: Arena, bits: number, run: Run): Promise<number> {
  const fill = await openBlocks(spec, arena, { rules: run.rules, sign: run.sign, threads: 1, proceed: () => !run.stopped() });
  const first = Math.floor(2 ** (spec.agents - bits) / 3) * 2 ** bits;
  let least = Infinity;
  const end = performance.now() + TIMING_MS;
  for (let round = 0; round === 0 || (round < 4 && performance.now() < end); round++) {
    const start = performance.now();
    await fill(arena.slotPtr + SCAN_BLOCK, first, bits);
    least = Math.min(least, performance.now() - start);
  }
  return (least * 1e6) / 2 ** bits;
}

/** For a game of LEAF_BITS to MAX_SOURCE_AGENTS agents. */
export function computedCatalog(game: ComputedGame, run: Run): Promise<Catalog & { passCost: number }> {
  return sourceCatalog(game, game.spec, run);
}

/** The same, for any game with a source of its values. */
export async function sourceCatalog(game: Game, spec: SourceSpec, run: Run): Promise<Catalog & { passCost: number }> {
  const { agents, names } = game;
  const bits = blockBits(spec, run);
  const room = SUMMARY_SHARE * Math.min(run.options.maxMemory ?? machineMemory(), 2 ** 32);
  const leafFactor = LEAF_FACTORS[spec.kind];
  // The kernel writes summaries two at a time, so a block needs two leaves.
  const byLeaf = leafFactor !== undefined && bits > LEAF_BITS && summaryBytes(agents, LEAF_BITS) <= Math.min(room, MAX_LEAF_SUMMARY_BYTES);
  const arena = Arena.borrow(byLeaf ? summaryBytes(agents, LEAF_BITS) + SUMMARY_PADDING : 0);
  run.defer(() => arena.recycle());
  const source = await openSource(spec, arena);
  if (spec.kind === "graph") run.grain = graphGrain(spec);
  const work = ((spec.kind === "function" ? await timeFunction(spec, arena, bits, run) : VALUE_COSTS[spec.kind]) + SCAN_COST) * 2 ** agents;
  const passCost = work / (staysHere({ source: spec }) ? 1 : run.threads);

  const byBlock = !byLeaf && summaryBytes(agents, bits) <= room;
  const entries = byBlock ? new Float32Array(new (sharesMemory() ? SharedArrayBuffer : ArrayBuffer)(summaryBytes(agents, bits))) : undefined;
  // A block with many open leaves is filled whole, so reading a summary by leaf is never much worse than a fresh scan.
  const summary = byLeaf ? summaryByLeaf(agents, bits, 1 / 2, (first) => [arena, DATA_PTR + 4 * (first / 2 ** LEAF_BITS)]) : entries && summaryByBlock(agents, bits, entries);
  const skipper = summary && new BlockSkipper(summary);
  const scan = (query: Query, blocks: Blocks, coalitions: number, use?: SummaryUse): Promise<ScanResult | null> => {
    const input = { query, names, blocks, values: { source: spec, memory: arena.memory, leafFactor }, summary: use && { ...use, entries } };
    return runScan(input, run.watchFor((work * coalitions) / 2 ** agents), (ms) => run.countLoad(ms));
  };
  const whole = { bits, first: 0, count: 2 ** (agents - bits) };
  return {
    agents,
    unassigned: false,
    // The search cannot wait for a promise, so an async function is reached by scans alone, as a list is.
    ...((spec.kind !== "function" || (await answersAtOnce(spec, run.rules, () => !run.stopped()))) && { values: { source: spec }, value: source.value }),
    table: () => loadTable(game, run),
    passCost,
    cost(query) {
      const part = skipper?.openPart(query);
      return passCost * (part === undefined ? 1 : SKIP_SHARE + Math.min(1, part * (byLeaf ? leafFactor : 1)));
    },
    scan: (query) => skipper?.scan(query, (use) => scan(query, whole, 2 ** agents, use)) ?? scan(query, whole, 2 ** agents),
    sample: (query, coalitions) => scan(query, sampleBlocks(agents, bits, coalitions), coalitions),
  };
}

/**
 * Scans the 2^bits coalitions from mask `first` on, which is a multiple of their number: one machine's part of a pass.
 * `bits` is at least LEAF_BITS. Resolves with null if it was stopped.
 */
export async function scanRange(game: ComputedGame, query: Query, range: { first: number; bits: number }, watch: Watch): Promise<ScanResult | null> {
  const arena = Arena.borrow(0);
  try {
    const bits = Math.min(range.bits, blockBits(game.spec));
    const blocks = { bits, first: range.first, count: 2 ** (range.bits - bits) };
    return await runScan({ query, names: game.names, blocks, values: { source: game.spec, memory: arena.memory } }, watch);
  } finally {
    arena.recycle();
  }
}

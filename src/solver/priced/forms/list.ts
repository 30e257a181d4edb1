// A listed game as a catalog: its permitted coalitions as columns in Wasm memory, each once and at its best score.
import { COLUMN_BYTES, COLUMN_SCORE } from "../../../../assembly/layout.js";
import { membersOf } from "../../../game/agents.js";
import { ListBuilder, type ListedGame } from "../../../game/listed.js";
import { forbidsCoalitions, permits } from "../../../game/rules.js";
import { badValue, isValidValue } from "../../../game/values.js";
import { Arena, DATA_PTR } from "../../../wasm/arena.js";
import { runChunks } from "../../../wasm/job.js";
import { breathe } from "../../../wasm/platform.js";
import type { Shards } from "../../../wasm/shards.js";
import type { Task } from "../../../wasm/task.js";
import type { Run } from "../../run/run.js";
import { loadTable } from "../../values/table.js";
import { isMultiple } from "../prices/grain.js";
import { scatter } from "../scans/blocks.js";
import { mergeResults } from "../scans/collector.js";
import { ScanKernel } from "../scans/kernel.js";
import type { Query, ScanResult } from "../scans/query.js";
import type { Catalog } from "./catalog.js";

const CHUNK = 2 ** 14;
/** Rough nanoseconds to price one column. */
const COLUMN_COST = 6;

export const listScanTask: Task<{ query: Query; memory: WebAssembly.Memory; count: number }, ScanResult> = {
  name: "scan-list",
  async run({ query, memory, count }, context) {
    const kernel = new ScanKernel(query, []);
    kernel.use(context.open(memory));
    const total = Math.ceil(count / CHUNK);
    for (let chunkIndex: number; (await context.proceed()) && (chunkIndex = context.nextChunk()) < total; ) {
      const at = CHUNK * scatter(chunkIndex, total);
      kernel.scanColumns(DATA_PTR, at, Math.min(count, at + CHUNK));
    }
    return kernel.collector.finish();
  },
};

/** Resolves with the number of columns, or with null if the run stopped. */
async function writeColumns(game: ListedGame, { u32, f64 }: Arena, run: Run): Promise<number | null> {
  const { starts, members, values } = game;
  const { sign, rules } = run;
  const ruled = forbidsCoalitions(rules, game.agents);
  // Open addressing, at most half full. A cell holds the pointer to a column.
  const bits = Math.ceil(Math.log2(values.length + 1)) + 1;
  const cells = new Uint32Array(2 ** bits);
  const covered = [0, 0];
  let end = DATA_PTR;
  for (let entry = 0; entry < values.length; entry++) {
    if (entry % CHUNK === CHUNK - 1) {
      await breathe();
      if (run.stopped()) return null;
    }
    if (!isValidValue(values[entry], sign)) throw badValue(values[entry], game.membersAt(entry), game.names, sign);
    const score = sign * values[entry];
    if (score === -Infinity || (ruled && !permits(rules, game.membersAt(entry)))) continue;
    let low = 0;
    let high = 0;
    for (let i = starts[entry]; i < starts[entry + 1]; i++) {
      if (members[i] < 32) low |= 1 << members[i];
      else high |= 1 << members[i];
    }
    let cell = Math.imul(low ^ Math.imul(high ^ (low >>> 15), 0x85ebca6b), 0x9e3779b1) >>> (32 - bits);
    while (cells[cell] !== 0 && (u32[cells[cell] / 4] !== low >>> 0 || u32[cells[cell] / 4 + 1] !== high >>> 0)) cell = (cell + 1) % cells.length;
    if (cells[cell] === 0) {
      cells[cell] = end;
      u32[end / 4] = low;
      u32[end / 4 + 1] = high;
      f64[(end + COLUMN_SCORE) / 8] = score;
      end += COLUMN_BYTES;
      covered[0] |= low;
      covered[1] |= high;
    } else if (score > f64[(cells[cell] + COLUMN_SCORE) / 8]) {
      f64[(cells[cell] + COLUMN_SCORE) / 8] = score;
    }
  }
  const stranded = game.names.filter((_, agent) => ((covered[agent >> 5] >>> agent) & 1) === 0);
  if (stranded.length > 0 && !game.unassigned) run.strand(stranded);
  return (end - DATA_PTR) / COLUMN_BYTES;
}

/** For at most MASK_BITS agents. Resolves with null if the run stopped. */
export async function listCatalog(game: ListedGame, run: Run): Promise<Catalog | null> {
  const arena = Arena.borrow(game.values.length * COLUMN_BYTES);
  run.defer(() => arena.recycle());
  const count = await writeColumns(game, arena, run);
  if (count === null || run.stopped()) return null;
  const work = count * COLUMN_COST;
  return {
    agents: game.agents,
    unassigned: game.unassigned,
    table: () => loadTable(game, run),
    cost: () => work / run.threadsFor(work),
    async scan(query) {
      const options = { chunks: Math.ceil(count / CHUNK), threads: run.threadsFor(work), stopped: () => run.stopped() };
      const parts = await runChunks(listScanTask, { query, memory: arena.memory, count }, options);
      if (!parts) return null;
      const result = mergeResults(query, parts);
      if (query.grain === undefined) return result;
      const survey = { grained: true, worst: 0 };
      for (let ptr = DATA_PTR + COLUMN_SCORE; ptr < DATA_PTR + count * COLUMN_BYTES; ptr += COLUMN_BYTES) {
        survey.grained &&= isMultiple(arena.f64[ptr / 8], query.grain);
        survey.worst = Math.min(survey.worst, arena.f64[ptr / 8]);
      }
      return { ...result, survey };
    },
  };
}

/** For a table of less than one leaf. */
export function smallTableCatalog(shards: Shards, run: Run): Promise<Catalog | null> {
  const builder = new ListBuilder();
  for (let mask = 1; mask < 2 ** shards.agents; mask++) builder.add(membersOf(mask), shards.get(mask));
  return listCatalog(builder.build(run.game.names), run);
}

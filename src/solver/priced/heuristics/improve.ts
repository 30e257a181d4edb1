// Searches that look for a good structure and prove nothing.
import { breathe } from "../../../wasm/platform.js";
import { fixedRandom } from "../scans/blocks.js";
import { ascending, HIGH, LOW, membersOfWords, RECORD, SCORE, sizeAt, SLACK } from "../scans/findings.js";
import type { Pass } from "../prices/pass.js";
import type { Searcher } from "../search/searcher.js";

/** Work is in rough nanoseconds. */
const DIVE_WORK = 2e5;
const DIVE_WORK_PER_CANDIDATE = 40;
const NEIGHBOURHOOD_WORK = 3e5;
/** What it costs to start a round. */
const ROUND_WORK = 3e4;
const FIRST_NEIGHBOURHOOD = 12;
const MAX_COMPLETIONS = 32;

/** A short search with no floor but the cutoff, which takes the most promising coalitions first. */
export async function dive(searcher: Searcher): Promise<void> {
  const effort = DIVE_WORK + DIVE_WORK_PER_CANDIDATE * searcher.candidates.ref.count;
  await searcher.round({ floor: searcher.run.cutoff, effort, expected: DIVE_WORK });
}

/**
 * Of the coalitions of least slack in a pass, takes each large one and searches the agents left over. Where values have
 * a long tail, the best structure is one of these with coalitions too ordinary to be among the candidates.
 */
export async function complete(searcher: Searcher, { records, least, agents }: Pass, effort: number): Promise<void> {
  const { run } = searcher;
  const lowest = Math.min(...least);
  const excess = new Float64Array(records.length / RECORD).map((_, i) => records[i * RECORD + SLACK] - lowest);
  for (const i of ascending(excess).subarray(0, MAX_COMPLETIONS)) {
    const at = i * RECORD;
    const size = sizeAt(records, at);
    if (3 * size < agents || size === agents) continue;
    if (effort <= 0 || searcher.halted()) return;
    const kept = [{ members: membersOfWords(records[at + LOW], records[at + HIGH]), value: run.sign * records[at + SCORE] }];
    const { work } = await searcher.round({ floor: run.cutoff, effort: NEIGHBOURHOOD_WORK, enumerate: agents, kept });
    effort -= work + ROUND_WORK;
    await breathe();
  }
}

/**
 * Again and again, dissolves a few coalitions of the best structure and searches their agents afresh. Each success
 * renews the effort. The number of agents follows what a short search can finish.
 */
export async function polish(searcher: Searcher, effort: number): Promise<void> {
  const { run, pass } = searcher;
  const random = fixedRandom(run.counts.nodes);
  const each = NEIGHBOURHOOD_WORK + searcher.candidates.ref.count;
  let agents = FIRST_NEIGHBOURHOOD;
  for (let left = effort; left > 0 && run.best && !searcher.halted(); await breathe()) {
    const { best } = run;
    const kept = [...best.parts];
    for (let freed = 0, parts = 0; kept.length > 0 && (parts < 2 || freed < agents); parts++) {
      freed += kept.splice(Math.floor(random() * kept.length), 1)[0].members.length;
    }
    const { done, work } = await searcher.round({ floor: run.cutoff, effort: each, enumerate: pass.agents, kept });
    if (done && kept.length === 0) return;
    agents = Math.max(2, Math.min(pass.agents, agents + (done ? 0.25 : -1)));
    left = run.best === best ? left - work - ROUND_WORK : effort;
  }
}

// Large neighbourhood search around the best structure. It proves nothing.
import { Chance } from "../../../numeric/chance.js";
import { breathe } from "../../../wasm/platform.js";
import type { CandidateSearch } from "../search/search.js";

/** Work is in rough nanoseconds: for the search of one neighbourhood, and to start a round. */
export const NEIGHBOURHOOD_WORK = 3e5;
export const ROUND_WORK = 3e4;
const FIRST_NEIGHBOURHOOD = 12;

/**
 * Again and again, dissolves a few coalitions of the best structure and searches their agents afresh. Each success
 * renews the effort. The number of agents follows what a short search can finish.
 */
export async function polish(search: CandidateSearch, effort: number): Promise<void> {
  const { run, pass } = search;
  const chance = new Chance(run.counts.nodes ?? 0);
  const each = NEIGHBOURHOOD_WORK + search.candidates.ref.count;
  let agents = FIRST_NEIGHBOURHOOD;
  for (let left = effort; left > 0 && run.best && !search.halted(); await breathe()) {
    const { best } = run;
    const kept = best.parts;
    for (let freed = 0, parts = 0; kept.length > 0 && (parts < 2 || freed < agents || kept.length >= pass.filter.rules.maxCoalitions); parts++) {
      freed += kept.splice(chance.below(kept.length), 1)[0].members.length;
    }
    const { done, work } = await search.round({ floor: run.cutoff, effort: each, enumerate: pass.agents, kept });
    if (done && kept.length === 0) return;
    agents = Math.max(2, Math.min(pass.agents, agents + (done ? 0.25 : -1)));
    left = run.best === best ? left - work - ROUND_WORK : effort;
  }
}

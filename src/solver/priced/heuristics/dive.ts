// A first structure from the candidates. It proves nothing.
import type { CandidateSearch } from "../search/search.js";

/** Work is in rough nanoseconds. */
const DIVE_WORK = 2e5;
const DIVE_WORK_PER_CANDIDATE = 40;

/** A short search with no floor but the cutoff, which takes the most promising coalitions first. */
export async function dive(search: CandidateSearch): Promise<void> {
  const effort = DIVE_WORK + DIVE_WORK_PER_CANDIDATE * search.candidates.ref.count;
  await search.round({ floor: search.run.cutoff, effort, expected: DIVE_WORK });
}

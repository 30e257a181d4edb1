// Structures built around one outstanding coalition. They prove nothing.
import { breathe } from "../../../wasm/platform.js";
import type { Pass } from "../prices/pass.js";
import { withSorted } from "../scans/record-kernels.js";
import { HIGH, LOW, membersOfWords, RECORD, SCORE, sizeAt } from "../scans/records.js";
import type { CandidateSearch } from "../search/search.js";
import { NEIGHBOURHOOD_WORK, ROUND_WORK } from "./neighbourhoods.js";

const MAX_COMPLETIONS = 32;

/**
 * Of the coalitions of least slack in a pass, takes each large one and searches the agents left over. Where values have
 * a long tail, the best structure is one of these with coalitions too ordinary to be among the candidates.
 */
export async function complete(search: CandidateSearch, { records, least, agents }: Pass, effort: number): Promise<void> {
  const { run } = search;
  const lowest = Math.min(...least);
  const leads = withSorted(records, { bases: least.map(() => lowest), perMember: false }, (sorted) => sorted.slice(0, MAX_COMPLETIONS * RECORD));
  for (let at = 0; at < leads.length; at += RECORD) {
    const size = sizeAt(leads, at);
    if (3 * size < agents || size === agents) continue;
    if (effort <= 0 || search.halted()) return;
    const kept = [{ members: membersOfWords(leads[at + LOW], leads[at + HIGH]), value: run.sign * leads[at + SCORE] }];
    const { work } = await search.round({ floor: run.cutoff, effort: NEIGHBOURHOOD_WORK, enumerate: agents, kept });
    effort -= work + ROUND_WORK;
    await breathe();
  }
}

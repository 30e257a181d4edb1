// Clique cuts: of columns that all conflict with each other, at most one is chosen, even if no one agent is in them all.
import { isFractional, type SideRow, type Used } from "./master.js";
import type { Relaxation } from "./relaxation.js";

/** Each agent has a bit for each column that a clique may take: at most so many, and so many words for all agents. */
const MAX_COLUMNS = 2 ** 13;
const MAX_WORDS = 2 ** 22;
/** Or, on a wide list, one for every eight agents. */
const CUTS_PER_ROUND = 40;
const LEAST_VIOLATION = 0.05;

/** Grows a clique from each column that the LP uses in part: first by descending level, and then by `working`, which is by ascending slack. */
export function findCliqueCuts({ problem, effort }: Relaxation, support: readonly Used[], working: Int32Array): SideRow[] {
  const { agents, starts, members } = problem;
  const fractional = support.filter(isFractional);
  const columns = [...new Set([...fractional.map(({ column }) => column), ...working.subarray(0, MAX_COLUMNS)])].slice(0, Math.min(MAX_COLUMNS, (32 * MAX_WORDS) / agents));
  const words = Math.ceil(columns.length / 32);
  const bitsByAgent = new Int32Array(agents * words);
  columns.forEach((column, place) => {
    for (let at = starts[column]; at < starts[column + 1]; at++) bitsByAgent[members[at] * words + (place >> 5)] |= 1 << place;
  });

  /** The clique of `seed` among the first `count` columns, as places in `columns`. */
  const grow = (seed: number, count: number): number[] => {
    const candidates = new Int32Array(Math.min(words, Math.ceil(count / 32))).fill(-1);
    const clique: number[] = [];
    for (let place = seed; place >= 0 && place < count; ) {
      clique.push(place);
      candidates[place >> 5] &= ~(1 << place);
      const column = columns[place];
      place = -1;
      for (let word = candidates.length - 1; word >= 0; word--) {
        if (candidates[word] === 0) continue;
        let conflicts = 0;
        for (let at = starts[column]; at < starts[column + 1]; at++) conflicts |= bitsByAgent[members[at] * words + word];
        const left = (candidates[word] &= conflicts);
        if (left !== 0) place = 32 * word + 31 - Math.clz32(left & -left);
      }
      effort.work += 20 * candidates.length;
    }
    return clique;
  };

  const found = new Map<string, { seed: number; level: number }>();
  for (let seed = 0; seed < Math.min(fractional.length, columns.length); seed++) {
    const clique = grow(seed, fractional.length);
    const level = clique.reduce((sum, place) => sum + fractional[place].level, 0);
    if (level > 1 + LEAST_VIOLATION) found.set(clique.sort().join(), { seed, level });
  }
  const strongest = [...found.values()].sort((a, b) => b.level - a.level).slice(0, Math.max(CUTS_PER_ROUND, agents >> 3));
  return strongest.map(({ seed }) => ({ columns: grow(seed, columns.length).map((place) => columns[place]), most: 1 }));
}

// Solves the agents of a few neighbouring coalitions exactly, by the dynamic program over their subsets.
import type { Mover } from "./moves.js";
import { type Coalition, union, without } from "./structure.js";

export class Regrouping {
  readonly before: Coalition[];
  /** By mask of pieces, each union that the rules permit. They are to be scored before `best` is called. */
  readonly subsets: (Coalition | undefined)[] = [undefined];

  /** The agents fall into at most `most` pieces: single units, and where there are too many, what is left of each coalition. */
  constructor(mover: Mover, most: number) {
    const { structure, index } = mover;
    const first = mover.pick(mover.pick(structure.faulty)?.members ?? structure.agents);
    const chosen = new Set([structure.coalitionOf[first]]);
    let units = index.unitsIn(structure.coalitionOf[first].members);
    for (let tries = 0; tries < most && (chosen.size < 2 || units.length + 1 < most); tries++) {
      const next = structure.coalitionOf[mover.partnerOf(mover.pick(units)[0])];
      if (!chosen.has(next)) units = units.concat(index.unitsIn(next.members));
      chosen.add(next);
    }
    this.before = [...chosen];

    const cores = this.before.map(({ members }) => members);
    const pieces: number[][] = [];
    while (units.length > 0 && pieces.length + cores.filter((core) => core.length > 0).length < most) {
      const unit = mover.take(units);
      const place = this.before.indexOf(structure.coalitionOf[unit[0]]);
      cores[place] = without(cores[place], unit);
      pieces.push(unit);
    }

    const unions: (number[] | undefined)[] = [[]];
    for (const piece of pieces.concat(cores.filter((core) => core.length > 0))) {
      for (const rest of unions.slice()) {
        const members = rest && rest.length + piece.length <= index.rules.maxSize ? union(rest, piece) : undefined;
        const coalition = members && index.coalition(members);
        unions.push(members);
        this.subsets.push(coalition?.faults === 0 ? coalition : undefined);
      }
    }
  }

  /** The best way to split the agents into `least` to `most` allowed coalitions, or none. */
  best(least: number, most: number): Coalition[] {
    const { subsets } = this;
    const sets = subsets.length;
    const scores = Float64Array.from(subsets, (subset) => (subset?.faults === 0 ? subset.score : -Infinity));
    // A state is a set that is left, and where the limits can bind, the number of coalitions that are formed.
    const step = least > 1 || 2 ** most < sets ? 1 : 0;
    const bests = new Float64Array(sets * (step * Math.log2(sets) + 1)).fill(NaN);
    const choices = new Int32Array(bests.length);
    const solve = (set: number, formed: number): number => {
      if (set === 0) return step === 0 || formed >= least ? 0 : -Infinity;
      const state = formed * sets + set;
      if (!Number.isNaN(bests[state])) return bests[state];
      let best = -Infinity;
      const others = set & (set - 1);
      for (let left = 0; formed < most; left = (left - others) & others) {
        const score = scores[set ^ left] === -Infinity ? -Infinity : scores[set ^ left] + solve(left, formed + step);
        if (score > best) [best, choices[state]] = [score, set ^ left];
        if (left === others) break;
      }
      return (bests[state] = best);
    };
    const parts: Coalition[] = [];
    if (solve(sets - 1, 0) === -Infinity) return parts;
    for (let set = sets - 1; set !== 0; ) {
      const choice = choices[step * parts.length * sets + set];
      parts.push(subsets[choice]!);
      set ^= choice;
    }
    return parts;
  }
}

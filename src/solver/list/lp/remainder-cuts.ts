// Cuts that see remainders. A set S of agents is covered once, so the coalitions' shares of it sum to |S|. Rounding that
// row by a divisor d which leaves the remainder r gives (mixed-integer rounding)
//
//   sum over coalitions C of  f(|C and S|) <= f(|S|),   where  f(a) = floor(a / d) (d - r) + max(0, a mod d - r).
//
// f is superadditive, so this holds for every set and divisor. For pairs it says that an odd set has a member who pairs outside.
import { MAX_COEFFICIENT } from "../../../../assembly/list/codes.js";
import { DisjointSets } from "../../../numeric/disjoint-sets.js";
import { membersOf } from "../problem.js";
import { isFractional, type SideRow, type Used } from "./master.js";
import type { Relaxation } from "./relaxation.js";

const MAX_DIVISOR = 12;
const MAX_SET = 1024;
/** Or, on a wide list, one for every eight agents. */
const CUTS_PER_ROUND = 100;
/** A round reads the matrix at most this many times, beyond so many entries. */
const MAX_READS = 2;
const FREE_READS = 2 ** 19;
/** In units of d - r. */
const LEAST_VIOLATION = 0.02;

interface Violation {
  agents: number[];
  divisor: number;
  amount: number;
}

function rounded(share: number, size: number, divisor: number): number {
  const remainder = size % divisor;
  return Math.floor(share / divisor) * (divisor - remainder) + Math.max(0, (share % divisor) - remainder);
}

/** Calls `visit` with each set that forms as agents are merged along these columns, in order. */
function forEachCluster(lp: Relaxation, columns: Iterable<number>, visit: (agents: number[]) => void): void {
  const merger = new DisjointSets(lp.problem.agents);
  const clusters = Array.from({ length: lp.problem.agents }, (_, agent) => [agent]);
  for (const column of columns) {
    const members = membersOf(lp.problem, column);
    let leader = merger.leader(members[0]);
    const before = clusters[leader].length;
    for (const member of members) {
      let other = merger.leader(member);
      if (other === leader) continue;
      if (clusters[other].length > clusters[leader].length) [leader, other] = [other, leader];
      merger.merge(other, leader);
      for (const agent of clusters[other]) clusters[leader].push(agent);
    }
    const size = clusters[leader].length;
    if (size > before && size <= MAX_SET) visit(clusters[leader]);
    if (size === clusters.length) return;
  }
}

/** The sets are the clusters of single linkage: first along the columns that the LP uses in part, then along those of least slack. */
function findViolations(lp: Relaxation, support: readonly Used[], working: Int32Array): Violation[] {
  const usedBy = Array.from({ length: lp.problem.agents }, (): number[] => []);
  support.forEach(({ column }, place) => membersOf(lp.problem, column).forEach((agent) => usedBy[agent].push(place)));
  const shares = new Int32Array(support.length);
  const found: Violation[] = [];
  const fractional = support.filter(isFractional).map(({ column }) => column);
  forEachCluster(lp, [...fractional, ...working], (agents) => {
    const touched: number[] = [];
    for (const agent of agents) for (const place of usedBy[agent]) if (shares[place]++ === 0) touched.push(place);
    // The level of the columns that have each share.
    const levels: number[] = [];
    for (const place of touched) {
      levels[shares[place]] = (levels[shares[place]] ?? 0) + support[place].level;
      shares[place] = 0;
    }
    lp.effort.work += 40 * touched.length + 500;
    let best = { divisor: 0, amount: LEAST_VIOLATION };
    for (let divisor = 2; divisor < Math.min(levels.length, MAX_DIVISOR + 1); divisor++) {
      const size = agents.length;
      const excess = levels.reduce((sum, level, share) => sum + level * rounded(share, size, divisor), -rounded(size, size, divisor));
      const amount = excess / (divisor - (size % divisor));
      if (amount > best.amount) best = { divisor, amount };
    }
    if (best.divisor > 0) found.push({ agents: [...agents], ...best });
  });
  return found;
}

/** Rows that cut off the LP's solution, and no solution of the open columns. `working` is by ascending slack. */
export function findRemainderCuts(lp: Relaxation, support: readonly Used[], working: Int32Array): SideRow[] {
  const violations = findViolations(lp, support, working);
  // The set that was found last is the largest. It comes first, since the LP has the fewest ways around it.
  const largest = violations.splice(-1);
  violations.sort((a, b) => b.amount - a.amount).unshift(...largest);
  const { open } = lp.master;
  const shares = new Uint16Array(open.length);
  const touched = new Int32Array(open.length);
  const cuts: SideRow[] = [];
  let effort = MAX_READS * lp.problem.members.length + FREE_READS;
  for (const { agents, divisor } of violations) {
    if (cuts.length >= Math.max(CUTS_PER_ROUND, lp.problem.agents >> 3) || effort < 0) break;
    let count = 0;
    for (const agent of agents) {
      const columns = lp.columnsOf(agent);
      for (let i = 0; i < columns.length; i++) if (open[columns[i]] && shares[columns[i]]++ === 0) touched[count++] = columns[i];
      effort -= columns.length;
      lp.effort.work += 10 * columns.length;
    }
    const coefficients = new Uint8Array(count);
    let kept = 0;
    for (let i = 0; i < count; i++) {
      // A smaller coefficient only weakens the cut.
      coefficients[kept] = Math.min(MAX_COEFFICIENT, rounded(shares[touched[i]], agents.length, divisor));
      shares[touched[i]] = 0;
      if (coefficients[kept] > 0) touched[kept++] = touched[i];
    }
    cuts.push({ columns: touched.slice(0, kept), coefficients, most: rounded(agents.length, agents.length, divisor) });
  }
  return cuts;
}

// How a node is split in two. Every split only closes columns, so the LP keeps its rows.
import { INFEASIBLE } from "../../../../assembly/list/codes.js";
import { isFractional, type Used, WHOLE } from "../lp/master.js";
import type { Relaxation } from "../lp/relaxation.js";
import { membersOf } from "../problem.js";

/** Two agents are together or apart (Ryan and Foster). Without `other`, `first` is a column, which is chosen or not. */
export interface Split {
  first: number;
  other?: number;
}

interface Candidate extends Split {
  key: number;
  /** How far the LP has the agents together, or the column chosen. */
  level: number;
}

/** Pairs are drawn from members that are at most this far apart in a column. */
const MAX_REACH = 12;
/** Strong branching tries at most so many candidates, and ends after so many in a row that are no better. */
const MAX_TRIALS = 12;
const LOOKAHEAD = 6;
const TRIAL_PIVOTS = 30;
/** A candidate that has been tried this often is judged by its record. */
const RELIABLE = 2;

/** The columns that one side of a split closes. */
export function closedBy(lp: Relaxation, { first, other }: Split, joined: boolean): number[] {
  if (other === undefined) return joined ? lp.conflicts(first) : [first];
  const ours = lp.columnsOf(first);
  const theirs = lp.columnsOf(other);
  const { open } = lp.master;
  const columns: number[] = [];
  for (let i = 0, k = 0; i < ours.length || k < theirs.length; ) {
    const a = i < ours.length ? ours[i] : open.length;
    const b = k < theirs.length ? theirs[k] : open.length;
    if (a <= b) i++;
    if (b <= a) k++;
    if ((a !== b) === joined && open[Math.min(a, b)]) columns.push(Math.min(a, b));
  }
  lp.effort.work += 4 * (ours.length + theirs.length);
  return columns;
}

export class Splitter {
  /** For each candidate that was tried: the summed fall of the objective for each unit of level, apart and joined. */
  readonly #records = new Map<number, { falls: number[]; trials: number }>();
  readonly #overall = { falls: [0, 0], trials: 0 };

  constructor(readonly lp: Relaxation) {}

  /** A split that closes something on both sides, and the side to search first. Undefined if no two open columns conflict. */
  choose(support: readonly Used[]): { split: Split; joined: boolean } | undefined {
    const { lp } = this;
    const candidates = this.#candidates(support.filter(isFractional));
    if (candidates.length > 0) return this.#strongest(candidates);
    // The LP is whole and yet proves too little, as when runners-up are wanted.
    const splits = (column: number): boolean => lp.master.open[column] === 1 && lp.conflicts(column).length > 0;
    const first = support.find(({ column }) => splits(column))?.column ?? lp.master.open.findIndex((_, column) => splits(column));
    return first < 0 ? undefined : { split: { first }, joined: false };
  }

  /** The pairs that the LP leaves undecided. Of those that the same columns hold, one will do. */
  #candidates(fractional: readonly Used[]): Candidate[] {
    const { problem, effort, master } = this.lp;
    const pairs = new Map<number, Candidate & { print: number }>();
    for (const { column, level } of fractional) {
      if (!master.open[column]) continue;
      const members = membersOf(problem, column);
      for (let i = 0; i < members.length; i++) {
        for (let k = i + 1; k < Math.min(members.length, i + MAX_REACH); k++) {
          const key = members[i] * problem.agents + members[k];
          let pair = pairs.get(key);
          if (!pair) pairs.set(key, (pair = { key, first: members[i], other: members[k], level: 0, print: 0 }));
          pair.level += level;
          pair.print = Math.imul(pair.print + column + 1, 0x9e3779b1) >> 2;
          effort.work += 60;
        }
      }
    }
    const distinct = new Map<number, Candidate>();
    for (const pair of pairs.values()) if (pair.level < 1 - WHOLE) distinct.set(pair.print, pair);
    const columns = fractional.filter(({ column }) => master.open[column]).map(({ column, level }) => ({ key: -1 - column, first: column, level }));
    return [...distinct.values(), ...columns];
  }

  #strongest(candidates: Candidate[]): { split: Split; joined: boolean } | undefined {
    const { lp } = this;
    const { master } = lp;
    const objective = master.kernels.listObjective();
    const gap = objective - lp.floor;
    const merit = (falls: number[]): number => Math.max(falls[0] / gap, 1e-9) * Math.max(falls[1] / gap, 1e-9);
    const ranked = candidates.map((candidate) => {
      const { falls, trials } = this.#records.get(candidate.key) ?? this.#overall;
      const expected = [candidate.level, 1 - candidate.level].map((distance, side) => distance * (trials > 0 && falls[side] > 0 ? falls[side] / trials : gap * 1e-6));
      return { candidate, expected, merit: merit(expected) };
    });
    ranked.sort((a, b) => b.merit - a.merit);

    let best: { split: Split; joined: boolean; merit: number } | undefined;
    let trials = 0;
    let idle = 0;
    for (const { candidate, expected } of ranked) {
      const sides = [false, true].map((joined) => closedBy(lp, candidate, joined));
      if (sides.some((columns) => columns.length === 0)) continue;
      const known = (this.#records.get(candidate.key)?.trials ?? 0) >= RELIABLE;
      const falls = known ? expected : sides.map((columns) => Math.min(gap, objective - this.#tryClosing(columns)));
      if (!known) this.#record(candidate, falls);
      trials += Number(!known);
      if (best && !(merit(falls) > best.merit)) idle++;
      else {
        best = { split: candidate, joined: falls[1] < gap && (falls[0] >= gap || candidate.level > 0.3), merit: merit(falls) };
        idle = 0;
      }
      if (trials >= MAX_TRIALS || idle >= LOOKAHEAD || Math.max(...falls) >= gap || lp.stopped()) break;
    }
    return best ?? this.choose([]);
  }

  /** An estimate of the objective without these columns. It guides the choice, and proves nothing. */
  #tryClosing(columns: number[]): number {
    const { lp } = this;
    const { master } = lp;
    const closed = lp.close(columns);
    master.start();
    const status = master.kernels.listPivot(lp.floor, TRIAL_PIVOTS, Infinity, true);
    const objective = status === INFEASIBLE ? -Infinity : master.kernels.listObjective();
    lp.reopen(closed);
    master.restore();
    return objective;
  }

  #record({ key, level }: Candidate, falls: number[]): void {
    const record = this.#records.get(key) ?? { falls: [0, 0], trials: 0 };
    this.#records.set(key, record);
    for (const sums of [record, this.#overall]) {
      sums.falls[0] += falls[0] / level;
      sums.falls[1] += falls[1] / (1 - level);
      sums.trials++;
    }
  }
}

// The best ways to take one solution of each independent part, found one at a time.
import { NodeQueue } from "../../tree/node-queue.js";

/** One part takes a solution below its best. `earlier` has the same for parts before it, and all others take their best. */
interface Change {
  part: number;
  rank: number;
  earlier: Change | undefined;
  /** What the earlier changes add to the score. */
  base: number;
}

/** Each part lists its solutions best first. Yields the entries of at most `most` combinations, best first. */
export function* bestCombinations(parts: readonly (readonly { score: number; entries: number[] }[])[], most: number): Generator<number[]> {
  if (parts.some(({ length }) => length === 0)) return;
  const gain = (solutions: (typeof parts)[number], rank: number): number => (solutions[rank]?.score ?? -Infinity) - solutions[0].score;
  const sorted = parts.toSorted((a, b) => gain(b, 1) - gain(a, 1) || 0);
  const queue = new NodeQueue<Change>(Infinity);
  const consider = (change: Change): void => {
    const { part, rank, base } = change;
    if (sorted[part]?.[rank]) queue.push({ bound: base + gain(sorted[part], rank), depth: 0, state: change });
  };
  const entriesOf = (last?: Change): number[] => {
    const ranks = new Int32Array(sorted.length);
    for (let change = last; change; change = change.earlier) ranks[change.part] = change.rank;
    return sorted.flatMap((solutions, part) => solutions[ranks[part]].entries);
  };
  yield entriesOf();
  consider({ part: 0, rank: 1, earlier: undefined, base: 0 });
  // Every combination follows from exactly one that is no worse: by the next rank, by one more change, or by moving the last on.
  for (let node; --most > 0 && (node = queue.pop()); ) {
    const { bound, state: change } = node;
    yield entriesOf(change);
    consider({ ...change, rank: change.rank + 1 });
    consider({ part: change.part + 1, rank: 1, earlier: change, base: bound });
    if (change.rank === 1) consider({ ...change, part: change.part + 1 });
  }
}

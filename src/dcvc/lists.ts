// The list of all coalitions of one size, for any number of agents. It is in descending lexicographic order and its
// indices count from 1: of three agents, the pairs are {1, 2}, {0, 2}, {0, 1}.

/** Neighbours in the list of one size. They are visited backwards: index `last` first, then `last - 1`, and so on. */
export interface SubList {
  readonly size: number;
  readonly last: bigint;
  readonly count: bigint;
}

export function binomial(n: number, k: number): bigint {
  if (k < 0 || k > n) return 0n;
  let result = 1n;
  for (let i = 1; i <= Math.min(k, n - k); i++) result = (result * BigInt(n - i + 1)) / BigInt(i);
  return result;
}

export function sizesBetween(least: number, most: number): number[] {
  return Array.from({ length: Math.max(0, most - least + 1) }, (_, i) => least + i);
}

/** The whole list of each of these ascending sizes. Sizes above the number of agents have none. */
export function wholeLists(agents: number, sizes: readonly number[]): SubList[] {
  const lists: SubList[] = [];
  for (const size of sizes.filter((size) => size <= agents)) {
    const before = lists.at(-1);
    const count = before?.size === size - 1 ? (before.count * BigInt(agents - size + 1)) / BigInt(size) : binomial(agents, size);
    lists.push({ size, last: count, count });
  }
  return lists;
}

export interface Sizes {
  minSize: number;
  maxSize: number;
}

export function listsBetween(agents: number, { minSize, maxSize }: Sizes): SubList[] {
  return wholeLists(agents, sizesBetween(minSize, maxSize));
}

export function countOf(subLists: readonly { count: bigint }[]): bigint {
  return subLists.reduce((sum, { count }) => sum + count, 0n);
}

/** The `count` coalitions that are visited after the first `skipped`, or as many of them as there are. */
export function sliceLists(subLists: readonly SubList[], skipped: number, count: number): SubList[] {
  const slice: SubList[] = [];
  let from = BigInt(skipped);
  let to = from + BigInt(count);
  for (const { size, last, count: length } of subLists) {
    const start = from > 0n ? from : 0n;
    const end = to < length ? to : length;
    if (start < end) slice.push({ size, last: last - start, count: end - start });
    from -= length;
    to -= length;
  }
  return slice;
}

/** The coalition at an index (Figure 3.2 of the thesis), with each entry of Pascal's triangle derived from the last. */
export function coalitionAt(agents: number, size: number, index: bigint): number[] {
  const members: number[] = [];
  // Of the coalitions that start with `members`, those without the next agent come first.
  let without = binomial(agents - 1, size);
  for (let agent = 0; members.length < size; agent++) {
    const wanted = size - members.length;
    const later = agents - 1 - agent;
    const joins = index > without;
    if (joins) {
      members.push(agent);
      index -= without;
    }
    without = (without * BigInt(joins ? wanted : later - wanted)) / BigInt(later || 1);
  }
  return members;
}

/**
 * Returns a function that says how many coalitions are visited before a given one, in these whole lists of neighbouring
 * sizes. It counts in doubles, so the lists must hold fewer than 2^53. See assembly/values/combinations.ts for `mirrored`.
 */
export function positionFinder(agents: number, lists: readonly SubList[], mirrored: boolean): (members: ArrayLike<number>) => number {
  const least = lists[0].size;
  let total = 0;
  const ends = lists.map(({ count }) => (total += Number(count)));
  // pascal[k][d] is C(k + d - 1, k): the ways to take k from d - 1 more than k.
  const pascal = [new Float64Array(agents - least + 1).fill(1, 1)];
  for (let k = 1; k < least + lists.length; k++) {
    let sum = 0;
    pascal.push(pascal[k - 1].map((ways) => (sum += ways)));
  }
  return (members) => {
    const size = members.length;
    let later = 0;
    for (let i = 0; i < size; i++) later += pascal[i + 1][(mirrored ? members[i] : agents - 1 - members[size - 1 - i]) - i];
    return ends[size - least] - 1 - later;
  };
}

/** Turns a coalition into the one before it in its list. The first of a list stays as it is. */
export function stepBack(members: number[], agents: number): void {
  const size = members.length;
  let i = size - 1;
  while (i >= 0 && members[i] === agents - size + i) i--;
  if (i >= 0) for (let agent = members[i] + 1; i < size; i++) members[i] = agent++;
}

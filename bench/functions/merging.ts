// Greedy merging, as in C-Link: from everyone alone, merge the two coalitions that gain most, until none do.

/** The least total cost that it reaches. */
export function mergeGreedily(agents: number, cost: (members: number[]) => number): number {
  type Group = { members: number[]; cost: number };
  const groupOf = (members: number[]): Group => ({ members, cost: cost(members.toSorted((a, b) => a - b)) });
  const groups = new Set<Group>();
  let merges: { a: Group; b: Group; merged: Group; saving: number }[] = [];
  const add = (a: Group): void => {
    for (const b of groups) {
      const merged = groupOf([...a.members, ...b.members]);
      const saving = a.cost + b.cost - merged.cost;
      if (saving > 0) merges.push({ a, b, merged, saving });
    }
    groups.add(a);
  };
  for (let agent = 0; agent < agents; agent++) add(groupOf([agent]));
  while (merges.length > 0) {
    const { a, b, merged } = merges.reduce((best, merge) => (merge.saving > best.saving ? merge : best));
    groups.delete(a);
    groups.delete(b);
    merges = merges.filter((merge) => groups.has(merge.a) && groups.has(merge.b));
    add(merged);
  }
  return [...groups].reduce((sum, group) => sum + group.cost, 0);
}

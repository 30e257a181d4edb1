// From a size or a number of teams to constraints. The sizes of an even split differ by at most one.
import type { Constraints } from "coalition-solver";
import { counted, type Words } from "../words.js";

export function evenSplit(agents: number, count: number): Constraints {
  const [minSize, maxSize] = [Math.floor(agents / count), Math.ceil(agents / count)];
  const sizesFixCount = Math.ceil(agents / maxSize) === Math.floor(agents / minSize);
  return sizesFixCount ? { minSize, maxSize } : { minSize, maxSize, minCoalitions: count, maxCoalitions: count };
}

export function describeSplit(agents: number, count: number, { group, groups }: Words): string {
  const [size, larger] = [Math.floor(agents / count), agents % count];
  return `${counted(count - larger, group, groups)} of ${size}${larger > 0 ? ` and ${larger} of ${size + 1}` : ""}`;
}

/**
 * The numbers of teams whose even splits come closest to a size: one if the size divides, and otherwise two.
 * First is the one that leaves nobody alone, then strays least from the size, then has the fewest teams of another size.
 */
export function countsForSize(agents: number, size: number): number[] {
  const counts = new Set([Math.ceil(agents / size), Math.max(1, Math.floor(agents / size))]);
  const leavesAlone = (count: number): number => Number(agents < 2 * count);
  const stray = (count: number): number => Math.ceil(Math.abs(agents / count - size));
  const misfits = (count: number): number => Math.abs(agents - count * size);
  return [...counts].sort((a, b) => leavesAlone(a) - leavesAlone(b) || stray(a) - stray(b) || misfits(a) - misfits(b));
}

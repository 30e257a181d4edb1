// The sub-spaces: one for each integer partition of n, which gives the sizes of its coalitions in descending order.
import { InputError, quote, requireInteger } from "../../errors.js";
import type { Rules } from "../../game/rules.js";

export type Sizes = readonly number[];

type Limits = Pick<Rules, "minSize" | "maxSize" | "minCoalitions" | "maxCoalitions">;

export function partitions(agents: number, limits: Limits = { minSize: 1, maxSize: agents, minCoalitions: 0, maxCoalitions: agents }): Sizes[] {
  const found: Sizes[] = [];
  const extend = (sizes: Sizes, left: number, largest: number): void => {
    if (left === 0 && sizes.length >= limits.minCoalitions) found.push(sizes);
    if (sizes.length === limits.maxCoalitions) return;
    for (let size = Math.min(left, largest); size >= limits.minSize; size--) extend([...sizes, size], left - size, size);
  };
  extend([], agents, limits.maxSize);
  return found;
}

/** Equation 4.3 of the thesis: n! over the factorials of the sizes, and of how often each size occurs. */
export function countStructures(sizes: Sizes): bigint {
  let count = 1n;
  let placed = 0;
  sizes.forEach((size, i) => {
    for (let member = 1; member <= size; member++) count = (count * BigInt(++placed)) / BigInt(member);
    count /= BigInt(i - sizes.indexOf(size) + 1);
  });
  return count;
}

/** Checks the `subspaces` option, and returns a test for the sub-spaces that it names. */
export function chooseSubspaces(given: readonly Sizes[] | undefined, agents: number, rules: Limits): (sizes: Sizes) => boolean {
  if (given === undefined) return () => true;
  if (!Array.isArray(given) || given.length === 0 || !given.every(Array.isArray)) {
    throw new InputError(`subspaces must be a list of one or more lists of sizes, such as [[3, 2, 2]], but is ${quote(given)}.`);
  }
  const chosen = new Set<string>();
  for (const [i, listed] of given.entries()) {
    const place = `subspaces[${i}]`;
    const sizes = Array.from(listed, (size) => requireInteger(`${place}: a size`, size, rules.minSize, rules.maxSize));
    const total = sizes.reduce((sum, size) => sum + size, 0);
    if (total !== agents) throw new InputError(`${place}: the sizes add up to ${total}, but the game has ${agents} agents.`);
    if (sizes.length > rules.maxCoalitions) {
      throw new InputError(`${place}: there are ${sizes.length} coalitions, but maxCoalitions is ${rules.maxCoalitions}.`);
    }
    if (sizes.length < rules.minCoalitions) {
      throw new InputError(`${place}: there are ${sizes.length} coalitions, but minCoalitions is ${rules.minCoalitions}.`);
    }
    chosen.add(sizes.sort((a, b) => b - a).join());
  }
  return (sizes) => chosen.has(sizes.join());
}

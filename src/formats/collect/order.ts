// From the order by size to the order by mask.
import type { TableGame } from "../../game/table.js";
import type { Content } from "../bytes/content.js";

/** Returns a function that gives the place of a mask among all coalitions, by size and then lexicographically. */
function sizeRanker(agents: number): (mask: number) => number {
  const width = agents + 1;
  const choose = new Int32Array(width * width);
  for (let n = 0; n <= agents; n++) {
    choose[n * width] = 1;
    for (let k = 1; k <= n; k++) choose[n * width + k] = choose[(n - 1) * width + k - 1] + choose[(n - 1) * width + k];
  }
  let count = 0;
  const lastOfSize = choose.slice(agents * width).map((ofSize) => (count += ofSize) - 1);
  return (mask) => {
    let later = 0;
    let size = 0;
    for (let rest = mask; rest !== 0; ) {
      const agent = 31 - Math.clz32(rest);
      later += choose[(agents - 1 - agent) * width + ++size];
      rest ^= 1 << agent;
    }
    return lastOfSize[size] - later;
  };
}

/** Moves values that were stored in the order by size to their masks: in place, one cycle of the permutation at a time. */
export async function reorderBySize(table: TableGame, content: Content): Promise<void> {
  const rankOf = sizeRanker(table.agents);
  const total = 2 ** table.agents;
  const done = new Uint8Array(Math.ceil(total / 8));
  let moves = 0;
  for (let start = 1; start < total; start++) {
    const first = table.get(start);
    for (let mask = start; (done[mask >>> 3] & (1 << (mask & 7))) === 0; ) {
      done[mask >>> 3] |= 1 << (mask & 7);
      const from = rankOf(mask);
      table.set(mask, from === start ? first : table.get(from));
      mask = from;
      if (++moves % 2 ** 15 === 0) await content.pause();
    }
  }
}

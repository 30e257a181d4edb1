// Shehory and Kraus's greedy formation (2.2.2 of the thesis).
import { evaluateList } from "../dcvc/evaluate.js";
import { countOf, listsBetween, sizesBetween, stepBack } from "../dcvc/lists.js";
import { InputError } from "../errors.js";
import type { Game } from "../game/game.js";
import type { ListedGame } from "../game/listed.js";
import { permits } from "../game/rules.js";
import type { Algorithm } from "../solver/run/options.js";
import type { Part } from "../solver/run/ranking.js";
import type { Run } from "../solver/run/run.js";
import { checked, directLookup, type Lookup, proceed, STRIDE } from "./lookup.js";

const MAX_CANDIDATES = 2 ** 30;

/** The best permitted coalition of the free agents, or null if there is none or the run has stopped. */
type Pick = (free: ReadonlySet<number>) => Promise<Part | null>;

function pickBySize(lookup: Lookup, run: Run): Pick {
  return async (free) => {
    const agents = [...free];
    let best: Part | null = null;
    let bestScore = -Infinity;
    for (const { size, count } of listsBetween(agents.length, run.rules)) {
      const places = sizesBetween(0, size - 1);
      for (let i = 0, end = Number(count); i < end; i++, stepBack(places, agents.length)) {
        if (i % STRIDE === 0 && !(await proceed(run))) return null;
        const members = places.map((place) => agents[place]);
        const value = lookup(members);
        if (run.sign * value > bestScore && permits(run.rules, members)) [best, bestScore] = [{ members, value }, run.sign * value];
      }
    }
    return best;
  };
}

/** Each round drops the entries that have lost a member. */
function pickFromList(list: ListedGame, run: Run): Pick {
  let entries = new Uint32Array(list.values.length).map((_, entry) => entry);
  return async (free) => {
    let best: Part | null = null;
    let bestScore = list.unassigned ? 0 : -Infinity;
    let kept = 0;
    for (let i = 0; i < entries.length; i++) {
      if (i % STRIDE === 0 && !(await proceed(run))) return null;
      const members = list.membersAt(entries[i]);
      const value = checked(list.values[entries[i]], members, run);
      if (!members.every((agent) => free.has(agent)) || !permits(run.rules, members)) continue;
      entries[kept++] = entries[i];
      if (run.sign * value > bestScore) [best, bestScore] = [{ members: [...members], value }, run.sign * value];
    }
    entries = entries.subarray(0, kept);
    return best;
  };
}

async function openPick(game: Game, run: Run): Promise<Pick | null> {
  if (game.kind === "listed") return pickFromList(game, run);
  if (game.kind === "function") {
    const list = await run.load(() => evaluateList(game, run.rules, run));
    return list && pickFromList(list, run);
  }
  const count = countOf(listsBetween(game.agents, run.rules));
  if (count <= MAX_CANDIDATES) return pickBySize(directLookup(game, run), run);
  throw new InputError(`The greedy algorithm compares at most ${MAX_CANDIDATES} coalitions, but this game has ${count}. Set a lower maxSize.`);
}

/** Forms the best coalition of the agents that are left, again and again. `maxSize` is its size limit. It proves nothing. */
export const greedy: Algorithm = {
  name: "greedy",
  honours: ["minSize", "maxSize", "together", "apart"],
  async search(game, run) {
    const pick = await openPick(game, run);
    if (!pick) return;
    run.enter("searching");
    const free = new Set(game.names.keys());
    const parts: Part[] = [];
    for (let part; free.size > 0 && (part = await pick(free)); parts.push(part)) {
      for (const agent of part.members) free.delete(agent);
      run.advance(1 - free.size / game.agents);
    }
    if (free.size === 0 || (game.kind === "listed" && game.unassigned)) run.offer(parts);
  },
};

// A first structure that keeps the rules. It is found from the rules alone, with no call of the function.
import { sharedBuffer } from "../../dcvc/store.js";
import { Chance } from "../../numeric/chance.js";
import { breathe } from "../../wasm/platform.js";
import type { Run } from "../run/run.js";
import { MOVES, PARTNERS } from "./moves.js";
import { type RuleIndex, Structure } from "./structure.js";
import { type Experience, Walk } from "./walk.js";

/** A repair anneals again and again, each time in this many walks of so many steps for each agent, and from this much noise. */
const REPAIR_WALKS = [1, 1, 1, 1, 8, 32, 128, 512];
const NOISE = 0.1;
const REPAIR_SWEEPS = 16;

export function noExperience(agents: number): Experience {
  const chance = new Chance(agents);
  const [drawn, spent, gained] = [0, 1, 2].map(() => new Float64Array(sharedBuffer(8 * MOVES.length)));
  const partners = new Uint16Array(sharedBuffer(2 * PARTNERS * agents));
  for (let i = 0; i < partners.length; i++) partners[i] = chance.below(agents);
  return { temperature: 0, partners, drawn, spent, gained };
}

const allUnits = (index: RuleIndex): number[][] => index.unitsIn([...index.unitOf.keys()]);

/** No structure has fewer coalitions than `least`, or more than `most`. */
export function countRange(index: RuleIndex): { least: number; most: number } {
  const { minSize, maxSize, minCoalitions, maxCoalitions, apart } = index.rules;
  const units = allUnits(index);
  const large = units.filter(({ length }) => 2 * length > maxSize).length;
  // The members of a unit beyond the least size cannot help to fill another coalition.
  const filling = units.reduce((sum, { length }) => sum + Math.min(length, minSize), 0);
  return {
    least: apart.reduce((least, { length }) => Math.max(least, length), Math.max(minCoalitions, large, Math.ceil(index.unitOf.length / maxSize))),
    most: Math.min(maxCoalitions, Math.floor(filling / minSize)),
  };
}

/** Puts each unit into the smallest coalition that it clashes least with: large units first, and then those with most clashes to avoid. */
function deal(index: RuleIndex, count: number): number[][] {
  const units = allUnits(index).map((members) => ({ members, groups: members.flatMap((agent) => index.groupsOf[agent]) }));
  units.sort((a, b) => b.members.length - a.members.length || b.groups.length - a.groups.length);
  const coalitions = Array.from({ length: count }, (): number[] => []);
  const holders = index.rules.apart.map((): number[] => []);
  const sizes = new Int32Array(count);
  for (const { members, groups } of units) {
    const costs = sizes.slice();
    for (const group of groups) for (const holder of holders[group]) costs[holder] += index.rules.maxSize;
    let place = 0;
    for (let other = 1; other < count; other++) if (costs[other] < costs[place]) place = other;
    sizes[place] = coalitions[place].push(...members);
    for (const group of groups) holders[group].push(place);
  }
  return coalitions.map((members) => members.sort((a, b) => a - b));
}

/** Deals the agents into a number of coalitions within `countRange`, and mends what breaks the rules. Null if that fails, or the run stops. */
export async function findStart(index: RuleIndex, count: number, run: Run): Promise<number[][] | null> {
  const { agents } = run.game;
  const structure = new Structure(deal(index, count).map((members) => index.coalition(members)), agents);
  const experience = noExperience(agents);
  const proceed = async (): Promise<boolean> => (await breathe(), !run.stopped());
  let seed = 0;
  for (const walks of REPAIR_WALKS) {
    for (let left = walks - 1; left >= 0; left--) {
      const pace = { steps: REPAIR_SWEEPS * agents, milliseconds: Infinity, acceptance: NOISE * (left / walks) ** 2, repair: true, regroup: 4 * left < walks };
      if (structure.faulty.length === 0 || run.stopped()) break;
      await new Walk(structure, index, { ...run.rules, seed: seed++ }, pace, experience).run({ score: () => true, calls: 0, width: 1 }, proceed);
    }
  }
  if (structure.faulty.length > 0) return null;
  return structure.coalitions.map(({ members }) => members);
}

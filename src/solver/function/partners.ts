// Finds the agents that are most alike, so that a search among many coalitions knows where to send each.
import { breathe } from "../../wasm/platform.js";
import type { Run } from "../run/run.js";
import { ALIKE, PARTNERS } from "./moves.js";
import { type RuleIndex, union } from "./structure.js";
import type { Walkers } from "./walkers.js";

/** An agent's profile is its value in the company of each of this many references. */
const REFERENCES = 12;

/** By agent and then by reference, less the agent's mean, which is its worth in any company. A value that is missing counts as the mean. */
async function takeProfiles(start: number[][], index: RuleIndex, walkers: Walkers): Promise<Float64Array> {
  const { unitOf } = index;
  const profiles = new Float64Array(REFERENCES * unitOf.length);
  for (let i = 0; i < REFERENCES; i++) {
    // A reference is a coalition of the first structure, less one unit to make room.
    const units = index.unitsIn(start[Math.floor((i * start.length) / REFERENCES)]);
    const reference = units.slice(units.length > 1 ? 1 : 0).reduce(union);
    const joined = unitOf.map((unit) => (reference.includes(unit[0]) ? reference : union(reference, unit)));
    await walkers.walk(joined, { steps: 0 });
    joined.forEach((members, agent) => (profiles[REFERENCES * agent + i] = members === reference ? NaN : walkers.cache.get(members)));
  }
  for (let first = 0; first < profiles.length; first += REFERENCES) {
    const profile = profiles.subarray(first, first + REFERENCES);
    const known = profile.filter(Number.isFinite);
    const mean = known.reduce((sum, value) => sum + value, 0) / known.length;
    profile.set(profile.map((value) => (Number.isFinite(value) ? value - mean : 0)));
  }
  return profiles;
}

/** Makes the agents with the nearest profiles each agent's first ALIKE partners. They tend to belong with it, or to do well in its place. */
export async function findAlike(start: number[][], index: RuleIndex, walkers: Walkers, run: Run): Promise<void> {
  const { agents } = run.game;
  const { partners } = walkers.experience;
  const profiles = await takeProfiles(start, index, walkers);
  for (let agent = 0; agent < agents; agent++) {
    await breathe();
    if (run.stopped()) return;
    const distances = new Float64Array(ALIKE).fill(Infinity);
    let farthest = 0;
    // Each agent starts after itself, so that agents with equal profiles do not all choose the same few.
    for (let step = 1; step < agents; step++) {
      const other = (agent + step) % agents;
      let distance = 0;
      for (let i = 0; i < REFERENCES && distance < distances[farthest]; i++) distance += Math.abs(profiles[REFERENCES * agent + i] - profiles[REFERENCES * other + i]);
      if (!(distance < distances[farthest])) continue;
      partners[PARTNERS * agent + farthest] = other;
      distances[farthest] = distance;
      farthest = distances.indexOf(Math.max(...distances));
    }
  }
}

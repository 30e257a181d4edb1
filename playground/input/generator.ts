// The controls of a random game.
import { type Distribution, DISTRIBUTIONS, type RandomGame, randomGame } from "coalition-solver";
import { addOptions, byId } from "../elements.js";
import { showCount } from "../numbers.js";
import { chosen, numberIn, showField } from "./controls.js";

/** The Bell number, by its triangle. */
function countStructures(agents: number): number {
  let row = [1];
  while (row.length < agents) row = row.reduce((next, above, i) => [...next, next[i] + above], row.slice(-1));
  return row[agents - 1];
}

function showScale(): void {
  const agents = numberIn("agents")!;
  byId("agents-shown").textContent = String(agents);
  byId("scale").textContent = `${showCount(2 ** agents - 1)} coalitions make ${showCount(countStructures(agents))} structures.`;
}

export function prepareGenerator(): void {
  addOptions(byId("distribution"), DISTRIBUTIONS, "ndcs");
  byId("agents").addEventListener("input", showScale);
}

/** No table is made here: the solver decides whether one pays. */
export function generatedGame(): RandomGame {
  for (const name of ["modularity", "resolution", "unassigned", "onePer"]) showField(name, false);
  showScale();
  return randomGame({ distribution: chosen<Distribution>("distribution")!, agents: numberIn("agents")!, seed: numberIn("seed") });
}

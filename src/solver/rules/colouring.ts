// Whether units that must be kept apart fit into so many coalitions, which is to colour a graph.
import { DisjointSets } from "../../numeric/disjoint-sets.js";

/** The search gives up on more pairs than this, or after it has looked at this many. */
const MAX_PAIRS = 1e5;
const MAX_LOOKS = 1e6;

type Neighbours = Map<number, Set<number>>;

/** A unit with fewer neighbours than there are colours can always be coloured last, so it is left out. */
function hardUnits(groups: readonly number[][], colours: number): Neighbours {
  const neighbours: Neighbours = new Map(groups.flat().map((unit) => [unit, new Set()]));
  for (const group of groups) for (const unit of group) for (const other of group) if (other !== unit) neighbours.get(unit)!.add(other);
  const queue = [...neighbours.keys()];
  for (const unit of queue) {
    const others = neighbours.get(unit);
    if (!others || others.size >= colours) continue;
    neighbours.delete(unit);
    for (const other of others) if (neighbours.get(other)!.delete(unit)) queue.push(other);
  }
  return neighbours;
}

/** Some of the units below `count` that cannot have `colours` colours with no two of a group alike, if a short search shows that. */
export function findUncolourable(count: number, groups: readonly number[][], colours: number): number[] | undefined {
  if (groups.length === 0 || groups.reduce((pairs, { length }) => pairs + length ** 2 / 2, 0) > MAX_PAIRS) return undefined;
  const neighbours = hardUnits(groups, colours);
  const components = new DisjointSets(count);
  for (const [unit, others] of neighbours) for (const other of others) components.merge(unit, other);
  const colourOf = new Map<number, number>();
  const tried = new Set<number>();
  let looks = 0;

  /** Colours next the unit whose neighbours have the most colours (DSATUR). Colours from `used` on are all alike. */
  function mayColour(units: readonly number[], used: number): boolean {
    if (units.length === 0 || looks > MAX_LOOKS) return true;
    const choices = units.map((unit) => {
      looks += neighbours.get(unit)!.size;
      return { unit, taken: new Set([...neighbours.get(unit)!].flatMap((other) => colourOf.get(other) ?? [])) };
    });
    const { unit, taken } = choices.reduce((best, choice) => (choice.taken.size > best.taken.size ? choice : best));
    tried.add(unit);
    for (let colour = 0; colour <= used && colour < colours; colour++) {
      colourOf.set(unit, colour);
      if (!taken.has(colour) && mayColour(units.filter((other) => other !== unit), Math.max(used, colour + 1))) return true;
    }
    colourOf.delete(unit);
    return false;
  }

  for (const units of components.sets()) {
    tried.clear();
    if (units.length > 1 && !mayColour(units.sort((a, b) => neighbours.get(b)!.size - neighbours.get(a)!.size), 0)) return [...tried];
  }
}

// Finds hidden congruences: weights under which every good coalition is a multiple of a prime, and all agents together are not.
import { type Cut, makeCut } from "../../bounds/rounding-cuts.js";

const PRIMES = [2, 3, 5, 7, 11, 13, 17, 19, 23];
/** Any n - 1 coalitions have such weights, so they mean something only if they fit this many more. */
const LEAST_SURPLUS = 12;

function residue(weights: readonly number[], members: Iterable<number>, prime: number): number {
  let sum = 0;
  for (const agent of members) sum += weights[agent];
  return sum % prime;
}

/** The weights that fit the longest run of these coalitions, by Gaussian elimination on a basis of all that fit so far. */
function fittingWeights(coalitions: readonly number[][], agents: number, prime: number): number[] | undefined {
  const all = Array.from({ length: agents }, (_, agent) => agent);
  let basis = all.map((one) => all.map((agent) => Number(agent === one)));
  let found: number[] | undefined;
  let surplus = 0;
  for (const members of coalitions) {
    const residues = basis.map((weights) => residue(weights, members, prime));
    const pivot = residues.findIndex((rest) => rest !== 0);
    if (pivot < 0) {
      surplus++;
      continue;
    }
    const cleared = (weights: number[], i: number): number[] => weights.map((weight, agent) => (weight * residues[pivot] + (prime - residues[i]) * basis[pivot][agent]) % prime);
    basis = basis.map(cleared).filter((_, i) => i !== pivot);
    const next = basis.find((weights) => residue(weights, all, prime) !== 0);
    if (!next) break;
    [found, surplus] = [next, 0];
  }
  return surplus >= LEAST_SURPLUS ? found : undefined;
}

/** `coalitions` come in order of slack. */
export function congruenceCuts(coalitions: readonly number[][], agents: number): Cut[] {
  return PRIMES.flatMap((prime) => {
    const weights = fittingWeights(coalitions, agents, prime);
    return weights ? [makeCut(weights, prime)] : [];
  });
}

// Sen and Dutta's genetic search (2.2.2 of the thesis). A genome is an order of the n agents and n - 1 breaks, and the
// agents between two breaks form a coalition.
import { InputError, quote, requireInteger, requireKnownOptions } from "../errors.js";
import { permits } from "../game/rules.js";
import { Chance } from "../numeric/chance.js";
import type { Algorithm } from "../solver/run/options.js";
import type { Part } from "../solver/run/ranking.js";
import type { Run } from "../solver/run/run.js";
import { type Lookup, openLookup, proceed } from "./lookup.js";

export interface GeneticOptions {
  /** A whole number from 0. By default, 1. */
  seed?: number;
  /** Structures in each generation. By default, 100. */
  population?: number;
  /** By default, 200. */
  generations?: number;
  /** The chance that two genes of a child swap places. By default, 0.5. */
  mutation?: number;
}

const MAX_GENES = 2 ** 26;

/** Genes below n are agents, and the others are breaks. */
type Genome = number[];

interface Individual {
  genome: Genome;
  /** Agents in forbidden coalitions, and coalitions too many or too few. Fewer faults beat any score. */
  faults: number;
  score: number;
}

function decode(genome: Genome, agents: number): number[][] {
  const coalitions: number[][] = [[]];
  for (const gene of genome) {
    if (gene < agents) coalitions.at(-1)!.push(gene);
    else coalitions.push([]);
  }
  return coalitions.filter(({ length }) => length > 0).map((members) => members.sort((a, b) => a - b));
}

/** Offers the structure if it has no fault. Resolves with null if the run stopped first. */
async function evaluate(genome: Genome, lookup: Lookup<number | Promise<number>>, run: Run): Promise<Individual | null> {
  const { game, rules, sign } = run;
  const optional = game.kind === "listed" && game.unassigned;
  const parts: Part[] = [];
  let faults = 0;
  for (const members of decode(genome, game.agents)) {
    if (!(await proceed(run))) return null;
    const value = permits(rules, members) ? await lookup(members) : -sign * Infinity;
    // A coalition that loses is left out where it may be, unless it is needed to make up the number.
    if (sign * value > (optional && parts.length >= rules.minCoalitions ? 0 : -Infinity)) parts.push({ members, value });
    else if (!optional) faults += members.length;
  }
  faults += Math.max(0, parts.length - rules.maxCoalitions, rules.minCoalitions - parts.length);
  if (faults === 0) run.offer(parts);
  run.count("structures");
  return { genome, faults, score: parts.reduce((sum, { value }) => sum + sign * value, 0) };
}

function fitter(a: Individual, b: Individual): Individual {
  return b.faults < a.faults || (b.faults === a.faults && b.score > a.score) ? b : a;
}

/** Any number of coalitions is about as likely as any other: a shuffle of all genes would seldom give a large one. */
function randomGenome(agents: number, chance: Chance): Genome {
  const cuts = new Set(chance.permutation(agents - 1).slice(0, chance.below(agents)));
  const used = chance.permutation(agents).flatMap((agent, place) => (cuts.has(place) ? [agent, agents + place] : [agent]));
  return [...used, ...Array.from({ length: agents - 1 }, (_, place) => agents + place).filter((gene) => !cuts.has(gene - agents))];
}

/** Order crossover: a stretch of one parent stays in place, and the other genes come in the other parent's order. */
function breed(mother: Genome, father: Genome, mutation: number, chance: Chance): Genome {
  const twoPlaces = (): number[] => [chance.below(mother.length), chance.below(mother.length)].sort((a, b) => a - b);
  const [from, to] = twoPlaces();
  const kept = new Set(mother.slice(from, to + 1));
  const others = father.filter((gene) => !kept.has(gene));
  const child = [...others.slice(0, from), ...kept, ...others.slice(from)];
  if (chance.fraction() < mutation) {
    const [i, j] = twoPlaces();
    [child[i], child[j]] = [child[j], child[i]];
  }
  return child;
}

/** Evolves structures from a seed, and asks only for the values that it meets. It proves nothing. */
export function genetic(options: GeneticOptions = {}): Algorithm {
  requireKnownOptions(options, ["seed", "population", "generations", "mutation"]);
  const { seed = 1, population = 100, generations = 200, mutation = 0.5 } = options;
  requireInteger("The seed", seed, 0, Number.MAX_SAFE_INTEGER);
  requireInteger("population", population, 2);
  requireInteger("generations", generations, 1);
  if (!(typeof mutation === "number" && mutation >= 0 && mutation <= 1)) {
    throw new InputError(`mutation must be a chance from 0 to 1, but is ${quote(mutation)}.`);
  }
  return {
    name: "genetic",
    honours: ["minSize", "maxSize", "minCoalitions", "maxCoalitions", "together", "apart"],
    async search(game, run) {
      requireInteger(`With ${game.agents} agents, population`, population, 2, Math.floor(MAX_GENES / (2 * game.agents)));
      const lookup = await openLookup(game, run);
      const chance = new Chance(seed);
      run.enter("searching");
      let parents: Individual[] = [];
      const select = (): Genome => fitter(parents[chance.below(population)], parents[chance.below(population)]).genome;
      for (let generation = 0; generation < generations; generation++) {
        const children = generation === 0 ? [] : [parents.reduce(fitter)];
        while (children.length < population) {
          const genome = generation === 0 ? randomGenome(game.agents, chance) : breed(select(), select(), mutation, chance);
          const child = await evaluate(genome, lookup, run);
          if (!child) return;
          children.push(child);
        }
        parents = children;
        run.count("generations");
        run.advance((generation + 1) / generations);
      }
    },
  };
}

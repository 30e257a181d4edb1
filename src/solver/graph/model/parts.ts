// The best structure and the bound of each independent part of a graph, which add up to those of the run.
import { type GraphGame, graphValue } from "../../../game/graph.js";
import { addUp, Sum } from "../../../numeric/sum.js";
import type { Run } from "../../run/run.js";
import type { TreeGoal } from "../../tree/search.js";
import type { Units } from "./units.js";

export type Structure = readonly (readonly number[])[];

/** What the search of one part answers to. It counts in units. */
export interface Goal extends TreeGoal {
  readonly best: Structure | undefined;
  /** Takes coalitions of the part's agents, in ascending order, that keep the rules. */
  offer(coalitions: Structure): void;
  /** Whether the units rank structures as the game does, to within its tolerance. */
  readonly isExact: boolean;
  /** The same goal for a piece of the search, whose bounds go to `tighten`. */
  narrowed(tighten: (bound: number) => void): Goal;
  /** The same goal, which also stops once `ended`. */
  until(ended: () => boolean): Goal;
}

interface Part {
  best: Structure | undefined;
  weight: number;
  bound: number;
}

export class Parts {
  #parts: Part[] = [{ best: undefined, weight: -Infinity, bound: Infinity }];
  /** Of the best structure of all parts. */
  weight = -Infinity;
  readonly #partOf: Int32Array;

  constructor(
    readonly game: GraphGame,
    readonly units: Units,
    readonly run: Run,
  ) {
    this.#partOf = new Int32Array(game.agents);
  }

  get best(): Structure | undefined {
    return this.#parts[0].best && this.#parts.flatMap(({ best }) => best!);
  }

  /** Splits the agents into parts, each with a bound. There is a structure already, and coalitions can be split freely. */
  split(parts: readonly { agents: readonly number[]; bound: number }[]): void {
    const best = this.best!;
    parts.forEach(({ agents }, index) => agents.forEach((agent) => (this.#partOf[agent] = index)));
    this.#parts = parts.map(({ bound }) => ({ best: undefined, weight: -Infinity, bound }));
    this.offer(best);
    this.#tighten();
  }

  /** Takes a structure of whole parts, and keeps what is better in each. */
  offer(coalitions: Structure): void {
    if (this.run.proven) return;
    const pieces = new Map<Part, number[][]>();
    for (const agents of coalitions) {
      const piecesOfOne = new Map<Part, number[]>();
      for (const agent of agents) append(piecesOfOne, this.#parts[this.#partOf[agent]], agent);
      for (const [part, piece] of piecesOfOne) append(pieces, part, piece);
    }
    let improved = false;
    for (const [part, best] of pieces) {
      const weight = this.units.weigh(best).total;
      if (weight > part.weight) improved = Boolean(Object.assign(part, { best, weight }));
    }
    if (improved) this.weight = Sum.of(this.#parts.map(({ weight }) => weight));
    const { spec } = this.game;
    const whole = this.#parts.length === 1 ? coalitions : improved && this.best;
    if (whole && this.run.offer(whole.map((members) => ({ members: [...members], value: graphValue(spec, members) })))) this.#tighten();
  }

  goal(index: number): Goal {
    const { units, run } = this;
    const part = (): Part => this.#parts[index];
    const cutoff = (): number => this.#cutoff(part());
    const make = (tighten: Goal["tighten"], stopped: Goal["stopped"]): Goal => ({
      get cutoff(): number {
        return cutoff();
      },
      get best(): Structure | undefined {
        return part().best;
      },
      get isExact(): boolean {
        return run.best !== undefined && units.resolves(run.best.score, run.ceiling);
      },
      offer: (coalitions) => this.offer(coalitions),
      tighten,
      stopped,
      narrowed: (other) => make(other, stopped),
      until: (ended) => make(tighten, () => ended() || stopped()),
    });
    const tighten = (bound: number): void => {
      if (!(bound < part().bound)) return;
      part().bound = bound;
      this.#tighten();
    };
    return make(tighten, () => run.stopped() || part().bound <= cutoff());
  }

  /** Each part gets an equal share of the run's tolerance. */
  #cutoff(part: Part): number {
    const cutoff = Math.max(this.units.below(this.run.cutoff), this.units.lowest);
    if (this.#parts.length === 1) return cutoff;
    const tolerance = cutoff - this.weight;
    const share = part.weight + Math.min(tolerance, tolerance / (2 * this.#parts.length));
    return this.units.whole ? Math.floor(share) : share;
  }

  #tighten(): void {
    const parts = this.#parts;
    if (parts.every((part) => part.bound <= this.#cutoff(part))) return this.run.exhaust();
    // A part's bound leaves out what was offered, which is still to be combined with what the other parts may find.
    const bounds = parts.map((part) => Math.max(part.bound, this.#cutoff(part), parts.length > 1 ? part.weight : -Infinity));
    this.run.tighten(this.units.above(bounds.reduce(addUp)));
  }
}

function append<Key, Value>(lists: Map<Key, Value[]>, key: Key, value: Value): void {
  if (!lists.get(key)?.push(value)) lists.set(key, [value]);
}

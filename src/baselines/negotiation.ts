// Shehory and Kraus's distribution of the value calculations (Figure 2.1 of the thesis), simulated in rounds. In each,
// all agents at once commit to every coalition that they still have in common with a partner, and send it that list.
import { countOf, sizesBetween, wholeLists } from "../dcvc/lists.js";
import { InputError, requireInteger, requireKnownOptions } from "../errors.js";
import { Chance } from "../numeric/chance.js";

export interface DistributionOptions {
  /** At most 30. */
  agents: number;
  /** The most members a coalition may have. By default, all. */
  maxSize?: number;
  /** Decides the order in which each agent contacts the others. By default, 1. */
  seed?: number;
}

/** A coalition takes one bit for each agent, in whole bytes. */
export interface DistributionOutcome {
  /** The masks of the coalitions whose values each agent computes. */
  shares: Uint32Array[];
  messages: number;
  bytesSent: number;
  /** Calculations of a value that another agent has too. */
  redundant: number;
  /** The list that each agent starts with. */
  bytesPerAgent: number;
  /** The largest share less the smallest. */
  imbalance: number;
}

/** The lists of 25 agents just fit, in 2 GiB. */
const MAX_ENTRIES = 2 ** 29;

/** One buffer holds an agent's commitments, then a gap, then the ascending list of what is still open. */
class Negotiator {
  readonly #masks: Uint32Array;
  #committed = 0;
  #open = 0;

  constructor(agent: number, agents: number, maxSize: number, length: number) {
    const masks = (this.#masks = new Uint32Array(length));
    let filled = 0;
    const list = (mask: number, below: number, room: number): void => {
      masks[filled++] = mask;
      for (let other = 0; room > 0 && other < below; other++) if (other !== agent) list(mask | (1 << other), other, room - 1);
    };
    list(1 << agent, agents, maxSize - 1);
  }

  /** Commits to the open coalitions that hold the partner, and returns them in ascending order. */
  commit(partner: number, spare: Uint32Array): Uint32Array {
    const masks = this.#masks;
    let taken = spare.length;
    this.#keep((mask) => {
      const common = ((mask >>> partner) & 1) === 1;
      if (common) spare[--taken] = mask;
      return !common;
    });
    const start = this.#committed;
    masks.set(spare.subarray(taken), start);
    this.#committed += spare.length - taken;
    return masks.subarray(start, this.#committed);
  }

  subtract(received: Uint32Array): void {
    let at = received.length - 1;
    this.#keep((mask) => {
      while (at >= 0 && received[at] > mask) at--;
      return at < 0 || received[at] !== mask;
    });
  }

  /** Once it has contacted everyone, only the agent alone is open, and that needs no message. */
  finish(): Uint32Array {
    this.#masks[this.#committed] = this.#masks[this.#open];
    return this.#masks.subarray(0, this.#committed + 1);
  }

  /** Filters the open coalitions from the last to the first. */
  #keep(stays: (mask: number) => boolean): void {
    const masks = this.#masks;
    let to = masks.length;
    for (let from = to - 1; from >= this.#open; from--) if (stays(masks[from])) masks[--to] = masks[from];
    this.#open = to;
  }
}

/** Runs on the calling thread, in time and memory that grow with the agents' lists. */
export function simulateShehoryKraus(options: DistributionOptions): DistributionOutcome {
  const agents = requireInteger("The number of agents", options?.agents, 1, 30);
  requireKnownOptions(options, ["agents", "maxSize", "seed"]);
  const maxSize = requireInteger("maxSize", options.maxSize ?? agents, 1);
  const chance = new Chance(options.seed ?? 1);
  const sizes = sizesBetween(1, Math.min(maxSize, agents));
  const length = 1 + Number(countOf(wholeLists(agents - 1, sizes.slice(0, -1))));
  if (agents * length > MAX_ENTRIES) {
    throw new InputError(`The agents' lists hold ${agents * length} coalitions, but the limit is ${MAX_ENTRIES}. Set a lower maxSize.`);
  }
  const negotiators = Array.from({ length: agents }, (_, agent) => new Negotiator(agent, agents, maxSize, length));
  const partners = negotiators.map((_, agent) => chance.permutation(agents).filter((other) => other !== agent));
  const spare = new Uint32Array(length);
  let messages = 0;
  let sent = 0;
  for (let round = 0; round < agents - 1; round++) {
    const lists = negotiators.map((negotiator, agent) => negotiator.commit(partners[agent][round], spare));
    for (const [agent, list] of lists.entries()) {
      if (list.length === 0) continue;
      messages++;
      sent += list.length;
      negotiators[partners[agent][round]].subtract(list);
    }
  }
  const shares = negotiators.map((negotiator) => negotiator.finish());
  const counts = shares.map((share) => share.length);
  const bytes = Math.ceil(agents / 8);
  return {
    shares,
    messages,
    bytesSent: sent * bytes,
    redundant: sent + agents - Number(countOf(wholeLists(agents, sizes))),
    bytesPerAgent: length * bytes,
    imbalance: Math.max(...counts) - Math.min(...counts),
  };
}

// Random changes to a structure. Each starts from one agent, and mostly leads it to agents that it has done well with.
import type { Chance } from "../../numeric/chance.js";
import { type Coalition, type RuleIndex, type Structure, union, without } from "./structure.js";

/** Each agent has this many partners: the first ALIKE are like it, and the rest come from changes that were accepted. */
export const PARTNERS = 12;
export const ALIKE = 8;
/** So few coalitions can all be tried. */
export const FEW_COALITIONS = 16;
/** An agent starts this many changes in a row, which share the value of its coalition without it. */
const TRIES = 4;
/** One move in this many takes a unit to a coalition of its own. */
const ALONE = 10;
/** A larger coalition hardly ever gains by forming or dissolving in one change. */
const MAX_SCATTERED = 8;

export const MOVES = ["move", "swap", "chain", "merge", "split", "dissolve", "gather"] as const;

export class Mover {
  /** The last change that was drawn: `after[i]` is what becomes of `before[i]`, and one more may follow for a new coalition. */
  before: Coalition[] = [];
  after: number[][] = [];
  #turn: number;

  constructor(
    readonly structure: Structure,
    readonly index: RuleIndex,
    /** PARTNERS for each agent. Threads share them, and any agent at all is a valid entry. */
    readonly partners: Uint16Array,
    readonly chance: Chance,
  ) {
    this.#turn = chance.below(TRIES * structure.agents.length);
  }

  pick<T>(items: readonly T[]): T {
    return items[this.chance.below(items.length)];
  }

  /** Picks one and removes it, which changes the order of the rest. */
  take<T>(items: T[]): T {
    const place = this.chance.below(items.length);
    const item = items[place];
    items[place] = items[items.length - 1];
    items.pop();
    return item;
  }

  /** Agents take turns. While some coalitions have faults, half of all changes start from those. */
  nextAgent(): number {
    const { faulty, agents } = this.structure;
    return faulty.length > 0 && this.chance.below(2) ? this.pick(this.pick(faulty).members) : agents[Math.floor(this.#turn++ / TRIES) % agents.length];
  }

  /**
   * An agent of another coalition, if a few tries find one. The more coalitions there are, the more often it is a partner or
   * a partner's partner. Otherwise each coalition is as likely, since drawing an agent would let large ones swallow the rest.
   */
  partnerOf(agent: number): number {
    const { coalitionOf, coalitions } = this.structure;
    let other = agent;
    for (let tries = 0; tries < 4 && (!coalitionOf[other] || coalitionOf[other] === coalitionOf[agent]); tries++) {
      const hops = tries < 3 && this.chance.below(coalitions.length) >= FEW_COALITIONS ? this.chance.below(3) : 0;
      other = hops === 0 ? this.pick(this.pick(coalitions).members) : agent;
      for (let hop = 0; hop < hops; hop++) other = this.partners[PARTNERS * other + this.chance.below(PARTNERS)];
    }
    return other;
  }

  remember(agent: number, partner: number): void {
    const known = this.partners.subarray(PARTNERS * agent, PARTNERS * (agent + 1));
    if (!known.includes(partner)) known[ALIKE + this.chance.below(PARTNERS - ALIKE)] = partner;
  }

  /** Leaves the change in `before` and `after`. Where there is none of this kind, they hold just the agent's coalition, as it is. */
  draw(kind: (typeof MOVES)[number], agent: number, partner: number): void {
    const { coalitionOf } = this.structure;
    const { unitOf } = this.index;
    const home = coalitionOf[agent];
    const target = coalitionOf[partner];
    const unit = unitOf[agent];
    this.before = [home];
    this.after = [home.members];
    if (kind === "move" && this.chance.below(ALONE) === 0) return this.#splitOff(unit);
    // These would only move one unit, and take the credit that is due to moves.
    if (home.members.length === unit.length && (kind === "merge" || kind === "dissolve")) return;
    if (kind === "split") return this.#splitOff(this.#someOf(home.members, unit, 2 + this.chance.below(home.members.length - 2)));
    if (kind === "dissolve") return this.#dissolve();
    if (kind === "gather") return this.#gather(unit);
    if (target === home) return;
    this.#transfer(kind === "merge" ? home.members : unit, 0, this.#place(target));
    if (kind === "move" || kind === "merge") return;
    // As many agents leave the target as came, where the units allow it: for the first one's place, or for a third coalition.
    const leaving = this.#someOf(target.members, unitOf[this.pick(target.members)], unit.length);
    this.#transfer(leaving, 1, kind === "swap" ? 0 : this.#place(coalitionOf[this.partnerOf(leaving[0])]));
  }

  #splitOff(agents: number[]): void {
    this.#transfer(agents, 0, this.after.push([]) - 1);
  }

  /** Every unit joins another coalition. */
  #dissolve(): void {
    const [members] = this.after;
    if (members.length > MAX_SCATTERED) return;
    for (const unit of this.index.unitsIn(members)) this.#transfer(unit, 0, this.#place(this.structure.coalitionOf[this.partnerOf(unit[0])]));
  }

  /** Units of several coalitions form a new one, as small as it may be. */
  #gather(first: number[]): void {
    const size = Math.max(2 + this.chance.below(2), this.index.rules.minSize);
    if (size > MAX_SCATTERED) return;
    const units = new Set([first]);
    for (let i = first.length; i < size; i++) units.add(this.index.unitOf[this.partnerOf(first[0])]);
    const places = [...units].map(([agent]) => this.#place(this.structure.coalitionOf[agent]));
    const formed = this.after.push([]) - 1;
    [...units].forEach((unit, i) => this.#transfer(unit, places[i], formed));
  }

  /** The unit and random others among the members, which come to about this many agents. */
  #someOf(members: number[], unit: number[], size: number): number[] {
    if (unit.length >= size) return unit;
    const others = this.index.unitsIn(without(members, unit));
    const chosen = [...unit];
    while (chosen.length < size && others.length > 0) chosen.push(...this.take(others));
    return chosen.sort((a, b) => a - b);
  }

  #place(coalition: Coalition): number {
    const place = this.before.indexOf(coalition);
    if (place >= 0) return place;
    this.after.push(coalition.members);
    return this.before.push(coalition) - 1;
  }

  #transfer(agents: number[], from: number, to: number): void {
    if (from === to) return;
    this.after[from] = without(this.after[from], agents);
    this.after[to] = union(this.after[to], agents);
  }
}

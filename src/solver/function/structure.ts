// A structure that a local search changes in place, and the rules in the form that such a search asks about.
import type { Rules } from "../../game/rules.js";

export interface Coalition {
  /** Ascending, and never changed. */
  members: number[];
  /** 0 where there are faults. */
  score: number;
  /** How far it is from being allowed: agents too few, too many or not kept apart, or all its members if the function forbids it. */
  faults: number;
}

/** Coalitions of a structure, and others of the same agents to take their place. */
export interface Change {
  before: Coalition[];
  after: Coalition[];
}

export function sumOf(coalitions: readonly Coalition[], field: "score" | "faults"): number {
  let sum = 0;
  for (const coalition of coalitions) sum += field === "score" ? coalition.score : coalition.faults;
  return sum;
}

/** Of ascending arrays with nothing in common. */
export function union(a: readonly number[], b: readonly number[]): number[] {
  const both = new Array<number>(a.length + b.length);
  let i = 0;
  for (let j = 0; j < b.length; j++) {
    for (const next = b[j]; i < a.length && a[i] < next; i++) both[i + j] = a[i];
    both[i + j] = b[j];
  }
  for (; i < a.length; i++) both[i + b.length] = a[i];
  return both;
}

/** Of ascending arrays, where `all` holds every one of `some`. */
export function without(all: readonly number[], some: readonly number[]): number[] {
  const rest = new Array<number>(all.length - some.length);
  let i = 0;
  for (let j = 0; j < some.length; j++, i++) for (const next = some[j]; all[i] < next; i++) rest[i - j] = all[i];
  for (; i < all.length; i++) rest[i - some.length] = all[i];
  return rest;
}

export class RuleIndex {
  /** For each agent its unit: the agents that must be together with it, and itself. Searches move whole units. */
  readonly unitOf: number[][];
  /** For each agent, the groups of `apart` that it is in. */
  readonly groupsOf: number[][];
  /** For each of those groups, the last check that met one of its agents. */
  readonly #metIn: Float64Array;
  #checks = 0;

  constructor(
    readonly rules: Rules,
    agents: number,
  ) {
    const unitOf = (this.unitOf = Array.from({ length: agents }, (_, agent) => [agent]));
    for (const group of rules.together) {
      const unit = [...new Set(group.map((agent) => unitOf[agent]))].flat().sort((a, b) => a - b);
      for (const agent of unit) unitOf[agent] = unit;
    }
    this.groupsOf = unitOf.map(() => []);
    rules.apart.forEach((group, i) => group.forEach((agent) => this.groupsOf[agent].push(i)));
    this.#metIn = new Float64Array(rules.apart.length);
  }

  /** The units of agents among whom none is split. */
  unitsIn(agents: readonly number[]): number[][] {
    return agents.filter((agent) => this.unitOf[agent][0] === agent).map((agent) => this.unitOf[agent]);
  }

  /** How many of these agents meet an earlier one that they must be apart from. */
  clashes(members: readonly number[]): number {
    if (this.#metIn.length === 0) return 0;
    const check = ++this.#checks;
    let clashes = 0;
    for (const agent of members) {
      for (const group of this.groupsOf[agent]) {
        if (this.#metIn[group] === check) clashes++;
        this.#metIn[group] = check;
      }
    }
    return clashes;
  }

  /** A coalition of whole units, with its faults under the rules and no score yet. */
  coalition(members: number[]): Coalition {
    const { minSize, maxSize } = this.rules;
    return { members, score: 0, faults: Math.max(0, minSize - members.length, members.length - maxSize) + this.clashes(members) };
  }
}

/** It may cover only some of a game's agents. */
export class Structure {
  readonly agents: number[];
  /** In no order. */
  readonly coalitions: Coalition[] = [];
  /** By agent. */
  readonly coalitionOf: Coalition[];
  /** Its coalitions that have faults. */
  faulty: Coalition[] = [];
  /** By a coalition's first member, its index in `coalitions`. */
  readonly #places: Int32Array;

  constructor(coalitions: Coalition[], agents: number) {
    this.agents = coalitions.flatMap(({ members }) => members);
    this.coalitionOf = new Array<Coalition>(agents);
    this.#places = new Int32Array(agents);
    this.apply({ before: [], after: coalitions });
  }

  holds(coalition: Coalition): boolean {
    return this.coalitionOf[coalition.members[0]] === coalition;
  }

  apply({ before, after }: Change): void {
    const { coalitions } = this;
    for (const { members } of before) {
      const place = this.#places[members[0]];
      const last = (coalitions[place] = coalitions[coalitions.length - 1]);
      this.#places[last.members[0]] = place;
      coalitions.pop();
    }
    if (sumOf(before, "faults") > 0) this.faulty = this.faulty.filter((coalition) => !before.includes(coalition));
    for (const coalition of after) {
      this.#places[coalition.members[0]] = coalitions.push(coalition) - 1;
      for (const agent of coalition.members) this.coalitionOf[agent] = coalition;
      if (coalition.faults > 0) this.faulty.push(coalition);
    }
  }
}

// Columns for the LP that single look-ups can find, at a small part of the cost of a scan.
import { membersOf } from "../../../game/agents.js";
import { permits } from "../../../game/rules.js";
import { badValue, isValidValue } from "../../../game/values.js";
import { Chance } from "../../../numeric/chance.js";
import { chargeOf } from "../../bounds/rounding-cuts.js";
import type { Run } from "../../run/run.js";
import { someMasks } from "../scans/blocks.js";
import type { Duals } from "../scans/record-kernels.js";

const SEEDS_PER_SIZE = 12;

export class LocalPricing {
  /** How many values have been looked up. */
  count = 0;
  readonly #bits: number[];
  readonly #grouped: boolean;

  constructor(
    readonly agents: number,
    readonly value: (mask: number) => number,
    readonly run: Run,
  ) {
    this.#bits = Array.from({ length: agents }, (_, agent) => 2 ** agent);
    this.#grouped = run.rules.together.length + run.rules.apart.length > 0;
  }

  /** -Infinity for a coalition that is forbidden. */
  score(mask: number, size: number): number {
    const { rules, sign, game } = this.run;
    if (size < rules.minSize || size > rules.maxSize || (this.#grouped && !permits(rules, membersOf(mask)))) return -Infinity;
    this.count++;
    const value = this.value(mask);
    if (!isValidValue(value, sign)) throw badValue(value, membersOf(mask), game.names, sign);
    return sign * value;
  }

  /** The records of all single agents and of a few coalitions of each other size, under prices of 0. */
  seeds(): Float64Array {
    const chance = new Chance(0);
    const records: number[] = [];
    for (let size = 1; size <= this.agents; size++) {
      for (const mask of someMasks(this.agents, size, size === 1 ? this.agents : SEEDS_PER_SIZE, chance)) {
        const score = this.score(mask, size);
        if (score > -Infinity) records.push(...recordOf(mask, score, -score));
      }
    }
    return new Float64Array(records);
  }

  /**
   * From a coalition, keeps adding or dropping the one agent that lowers the slack most. The first step is taken even
   * if it is uphill. Slack counts from `limits`, by size. Returns the record of each coalition on the way that is below.
   */
  descend(mask: number, { prices, cuts = [] }: Duals, limits: readonly number[]): number[] {
    const charge = (coalition: number): number => (cuts.length === 0 ? 0 : chargeOf(cuts, membersOf(coalition)));
    const records: number[] = [];
    const inside = Array<boolean>(this.agents).fill(false);
    let size = 0;
    let price = 0;
    for (const agent of membersOf(mask)) [inside[agent], size, price] = [true, size + 1, price + prices[agent]];
    for (let slack = Infinity, last = -1; ; ) {
      let best = -1;
      let bestScore = 0;
      for (let agent = 0; agent < this.agents; agent++) {
        if (agent === last) continue;
        const step = inside[agent] ? -1 : 1;
        const score = this.score(mask + step * this.#bits[agent], size + step);
        const next = price + step * prices[agent] + charge(mask + step * this.#bits[agent]) - score - limits[size + step];
        if (next >= slack) continue;
        slack = next;
        best = agent;
        bestScore = score;
      }
      if (best < 0) return records;
      const step = inside[best] ? -1 : 1;
      inside[best] = !inside[best];
      mask += step * this.#bits[best];
      size += step;
      price += step * prices[best];
      last = best;
      if (slack < 0) records.push(...recordOf(mask, bestScore, price + charge(mask) - bestScore));
    }
  }
}

function recordOf(mask: number, score: number, slack: number): number[] {
  return [mask % 2 ** 32, Math.floor(mask / 2 ** 32), score, slack];
}

// The coalitions that the LPs know of, and the scans that find more of them.
import { MASK_BITS } from "../../../assembly/layout.js";
import type { Game } from "../../game/game.js";
import type { ListedGame } from "../../game/listed.js";
import { forbidsCoalitions, permits } from "../../game/rules.js";
import { badValue, isValidValue } from "../../game/values.js";
import { limitsBySize } from "../../solver/bounds/filter.js";
import { snapPrices } from "../../solver/bounds/prices.js";
import type { Catalog } from "../../solver/priced/forms/catalog.js";
import { openCatalog } from "../../solver/priced/forms/open.js";
import { HIGH, LOW, membersOfWords, RECORD, SCORE } from "../../solver/priced/scans/records.js";
import type { Run } from "../../solver/run/run.js";
import { breathe } from "../../wasm/platform.js";
import type { Claim } from "./problem.js";
import type { Row } from "./simplex.js";
import { MODULUS, sumKeys } from "./span.js";

export interface Found {
  claims: Claim[];
  /** Each coalition that was sought, and whose excess is above this, is among the claims. */
  reach: number;
}

/**
 * Finds the permitted coalitions of greatest excess above `least`, outside the span with these keys. Without keys it
 * finds every single agent and the grand coalition too. Resolves with null if the run stopped.
 */
type Scan = (payoffs: readonly number[], least: number, keys?: readonly number[]) => Promise<Found | null>;

/** The dearer a scan, the more coalitions of each size it keeps: a larger pool saves scans, and slows the LPs. */
const KEEP_GROWTH = 1 / 5;
const MAX_KEEP = 128;
/** A scan of a wide list keeps this many coalitions for each agent. */
const KEEP_PER_AGENT = 4;
const ENTRIES_PER_PAUSE = 2 ** 14;

/** The solver's own scan. With the payoffs as prices, a coalition's slack is its excess negated. */
function catalogScan(catalog: Catalog, { sign, rules, tuning }: Run): Scan {
  const { agents } = catalog;
  const usualKeep = Math.min(MAX_KEEP, Math.ceil(2 ** (agents * KEEP_GROWTH)));
  return async (payoffs, least, keys) => {
    const limits = limitsBySize(agents, rules, () => -least);
    // A size loses no coalition unless it has more than it keeps.
    const keep = keys ? (tuning.keep ?? usualKeep) : agents;
    const findings = await catalog.scan({ sign, rules, prices: snapPrices(payoffs), limits, keep, omit: keys && { keys, modulus: MODULUS } });
    if (!findings) return null;
    const { records, reach } = findings;
    if (!keys && reach[1] < limits[1]) throw new Error("A scan left out a single agent.");
    const claims: Claim[] = [];
    for (let at = 0; at < records.length; at += RECORD) claims.push({ members: membersOfWords(records[at + LOW], records[at + HIGH]), score: records[at + SCORE] });
    return { claims, reach: -Math.min(-least, ...reach.slice(rules.minSize, rules.maxSize + 1)) };
  };
}

/** For a list of more agents than a mask holds. */
function wideScan(game: ListedGame, run: Run): Scan {
  const { agents, starts, members, values, names } = game;
  const { sign, rules } = run;
  const ruled = forbidsCoalitions(rules, agents);
  const keep = run.tuning.keep ?? KEEP_PER_AGENT * agents;
  return async (payoffs, least, keys) => {
    const certain: Claim[] = [];
    const best: (Claim & { excess: number })[] = [];
    let reach = least;
    for (let entry = 0; entry < values.length; entry++) {
      if (entry % ENTRIES_PER_PAUSE === 0 && (await breathe(), run.stopped())) return null;
      if (!isValidValue(values[entry], sign)) throw badValue(values[entry], game.membersAt(entry), names, sign);
      const score = sign * values[entry];
      const size = starts[entry + 1] - starts[entry];
      const wanted = !keys && (size === 1 || size === agents);
      let excess = score;
      for (let at = starts[entry]; at < starts[entry + 1]; at++) excess -= payoffs[members[at]];
      if (excess <= (wanted ? least : reach)) continue;
      const claim = { members: [...game.membersAt(entry)], score, excess };
      if ((keys && sumKeys(keys, claim.members) === 0) || (ruled && !permits(rules, claim.members))) continue;
      if (wanted) certain.push(claim);
      else if (best.push(claim) > 2 * keep) reach = best.sort((a, b) => b.excess - a.excess).splice(keep)[0].excess;
    }
    return { claims: [...certain, ...best], reach };
  };
}

export class Pool {
  /** The LPs' row for each coalition, under a string of its members. */
  readonly #rows = new Map<string, Row>();

  private constructor(
    readonly agents: number,
    readonly scan: Scan,
  ) {}

  /** A pool with each single agent and the grand coalition, where they may form. Resolves with null if the run stopped. */
  static async open(game: Game, run: Run): Promise<Pool | null> {
    let pool: Pool;
    if (game.kind === "listed" && (game.agents > MASK_BITS || run.tuning.wide)) {
      pool = new Pool(game.agents, wideScan(game, run));
    } else {
      const catalog = await openCatalog(game, run);
      if (!catalog) return null;
      pool = new Pool(game.agents, catalogScan(catalog, run));
    }
    run.enter("scanning");
    const found = await pool.scan(game.names.map(() => 0), -Infinity);
    if (!found) return null;
    if (game.kind === "listed" && game.unassigned) pool.add(game.names.map((_, agent) => ({ members: [agent], score: 0 })));
    pool.add(found.claims);
    return pool;
  }

  get rows(): Row[] {
    return [...this.#rows.values()];
  }

  /** -Infinity for a coalition that is not in the pool. */
  scoreOf(members: readonly number[]): number {
    return this.#rows.get(String.fromCharCode(...members))?.bound ?? -Infinity;
  }

  /** Returns whether any is new, or scores more than the same coalition did before. */
  add(claims: readonly Claim[]): boolean {
    let grew = false;
    for (const { members, score } of claims) {
      const key = String.fromCharCode(...members);
      if (score <= (this.#rows.get(key)?.bound ?? -Infinity)) continue;
      this.#rows.set(key, { kind: "inequality", variables: [...members, this.agents], bound: score });
      grew = true;
    }
    return grew;
  }
}

// The sequence of LPs over a pool of coalitions. Each LP minimises the greatest excess that is not yet fixed:
//
//   minimise e   so that   x(C) + e >= score(C)   for each coalition C outside the span of the fixed ones
//
// Its variables are the payoffs x, and then e.
import type { Watch } from "../../game/game.js";
import { Sum } from "../../numeric/sum.js";
import { breathe } from "../../wasm/platform.js";
import { evenPayoffs, excessOf, type Problem } from "./problem.js";
import { type Row, Simplex } from "./simplex.js";
import { Span, sumKeys } from "./span.js";

/** A dual above this is positive beyond doubt. A row with a smaller one waits for a later level. */
export const POSITIVE_DUAL = 1e-9;
/** For each variable and level. No LP comes near it unless rounding has led it astray. */
const MAX_PIVOTS = 1000;

export interface Level {
  /** The least that the greatest excess can be, or -Infinity if the pool does not bound it. */
  excess: number;
  /** The keys of the span that was fixed before this level. */
  keys: number[];
  /** The rows that hold the excess up, with their duals. */
  support: (Row & { dual: number })[];
}

export interface Solution {
  payoffs: number[];
  levels: Level[];
  /** Whether the levels leave no freedom in the payoffs. */
  complete: boolean;
  /** Rounding is relative to this. */
  magnitude: number;
}

/**
 * By complementary slackness, a row with a positive dual is tight in every optimum, and only those are fixed. The
 * coalition with the largest dual then lies in the span of the others, so its place in the basis goes to e.
 */
function fixTightRows(simplex: Simplex, span: Span, agents: number): void {
  const { basis, point } = simplex;
  const weightOf = (place: number): number => (basis[place].variables.includes(agents) ? simplex.dual(place) : 0);
  const places = [...basis.keys()].filter((place) => basis[place].kind === "inequality" && simplex.dual(place) > POSITIVE_DUAL);
  const last = places.sort((a, b) => weightOf(a) - weightOf(b)).pop();
  for (const place of places) {
    const members = basis[place].variables.filter((variable) => variable < agents);
    span.add(members);
    simplex.replace(place, { kind: "fixed", variables: members, bound: Sum.of(members.map((agent) => point[agent])) });
  }
  if (last !== undefined) simplex.replace(last, { kind: "temporary", variables: [agents], bound: point[agents] });
}

/**
 * Solves up to `most` levels, and ends early at one that is unbounded or makes no headway. The result is a proposal
 * for the certificate to check. Resolves with null if it was stopped.
 */
export async function solveLevels(problem: Problem, pool: readonly Row[], most: number, watch: Pick<Watch, "stopped">): Promise<Solution | null> {
  const { agents, parts, floors } = problem;
  const span = new Span(agents);
  for (const { members } of parts) span.add(members);
  // The variable e has no part in the span.
  let keys = [...span.keys, 0];
  const isOpen = ({ variables, bound }: Row): boolean => bound > -Infinity && sumKeys(keys, variables) !== 0;
  let open = floors.map((bound, agent): Row => ({ kind: "inequality", variables: [agent], bound })).concat(pool);

  const start = [...evenPayoffs(problem), 0];
  const greatest = pool.reduce((high, row) => (isOpen(row) ? Math.max(high, excessOf({ members: row.variables, score: row.bound }, start)) : high), -Infinity);
  if (greatest > -Infinity) start[agents] = greatest;
  const simplex = new Simplex(start);
  for (const { members, score } of parts) simplex.replace(members[0], { kind: "fixed", variables: members, bound: score });

  const levels: Level[] = [];
  for (let freedom = Infinity; span.freedom > 0 && span.freedom < freedom && levels.length < most; keys = [...span.keys, 0]) {
    ({ freedom } = span);
    open = open.filter(isOpen);
    simplex.setRows(open);
    let end;
    for (let pivots = 0; !end && pivots < MAX_PIVOTS * agents; pivots++) {
      const pause = breathe();
      if (pause && (await pause, watch.stopped())) return null;
      end = simplex.step();
    }
    const rows = simplex.basis.map(({ kind, variables, bound }, place) => ({ kind, variables, bound, dual: simplex.dual(place) }));
    const support = rows.filter(({ kind, dual }) => kind === "fixed" || (kind === "inequality" && dual > POSITIVE_DUAL));
    levels.push({ excess: end === "unbounded" ? -Infinity : simplex.point[agents], keys: keys.slice(0, agents), support });
    if (end === "optimal") fixTightRows(simplex, span, agents);
  }
  return { payoffs: [...simplex.point.subarray(0, agents)], levels, complete: span.freedom === 0, magnitude: simplex.magnitude };
}

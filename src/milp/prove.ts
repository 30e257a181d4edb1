// Turns HiGHS's answers, which hold within absolute tolerances, into bounds that hold for the game.
import type { ListedGame } from "../game/listed.js";
import type { Run } from "../solver/run/run.js";
import { runHighs } from "./highs.js";
import type { Report } from "./serve.js";
import { offerColumns } from "./start.js";

/** Costs reach this size: the tolerances are then about 1e-13 of the largest, and rounding is still well below them. */
const COST_BITS = 24;
/** Scores within this factor of the largest are told apart from zero by a wide margin. */
const TIER = 2 ** 20;
/** A proof often comes just before HiGHS ends. Waiting so long for that keeps its worker for the next solve. */
const LINGER_SECONDS = 0.03;

/**
 * HiGHS prunes a node that is within 1e-6 of its best, and accepts a reduced cost that is wrong by 1e-7. A structure meets
 * one of those for each of its coalitions and for each agent that it leaves out, unless that agent's row constrains nothing.
 */
function marginFor({ agents, members, values }: ListedGame): number {
  const counts = new Uint32Array(agents);
  for (const agent of members) counts[agent]++;
  const contested = counts.reduce((sum, count) => sum + Number(count > 1), 0);
  return 2 * (1e-6 + 1e-7 * Math.min(agents, values.length + contested));
}

/** The columns that are still in question. */
class Rounds {
  readonly #open: Uint8Array;

  constructor(
    readonly columns: ListedGame,
    readonly presolve: boolean,
    readonly run: Run,
  ) {
    this.#open = new Uint8Array(columns.values.length).fill(1);
  }

  get largest(): number {
    const { values } = this.columns;
    let largest = 0;
    for (let j = 0; j < values.length; j++) if (this.#open[j]) largest = Math.max(largest, Math.abs(values[j]));
    return largest;
  }

  above(size: number): Int32Array {
    const { values } = this.columns;
    const found: number[] = [];
    for (let j = 0; j < values.length; j++) if (this.#open[j] && Math.abs(values[j]) > size) found.push(j);
    return new Int32Array(found);
  }

  close(columns: Int32Array): void {
    for (const column of columns) this.#open[column] = 0;
  }

  /** Offers what HiGHS finds. Resolves with a bound on the structures of open columns that include one of `oneOf`. */
  async solve({ oneOf, onBound }: { oneOf?: Int32Array; onBound?: (bound: number) => void }): Promise<number> {
    const { columns, presolve, run, largest } = this;
    const { agents, starts, members, values, unassigned } = columns;
    // A power of two scales without rounding. Whole numbers need no more room: they differ by far more than the margin.
    const bits = Math.min(run.grain > 0 ? 0 : 1000, COST_BITS - Math.ceil(Math.log2(largest)));
    const scale = 2 ** bits;
    const costs = new Float64Array(values.length);
    for (let j = 0; j < values.length; j++) if (this.#open[j]) costs[j] = -run.sign * scale * values[j];

    const margin = marginFor(columns);
    let bound = Infinity;
    let began: number | undefined;
    let ending: Report["end"];
    const hear = ({ begin, chosen, least, end }: Report): void => {
      if (begin) began = run.seconds;
      ending = end;
      if (chosen) offerColumns(columns, chosen, run);
      if (least !== undefined) {
        bound = largest === 0 && least < Infinity ? 0 : (margin - least) / scale;
        onBound?.(bound);
      }
    };
    const { minCoalitions: minColumns, maxCoalitions: maxColumns } = run.rules;
    const program = { agents, starts, members, costs, open: this.#open, unassigned, minColumns, maxColumns, oneOf, presolve };
    let lastCall: number | undefined;
    await runHighs(program, hear, () => run.stopped() && !(run.proven && run.seconds < (lastCall ??= run.seconds + LINGER_SECONDS)));
    run.count("highsSeconds", ending?.seconds ?? (began === undefined ? 0 : run.seconds - began));
    if (ending) run.count("nodes", ending.nodes);
    return bound;
  }
}

/**
 * The margin grows with the largest score, so scores that dwarf the answer, such as penalties, prevent a proof. Their
 * columns are closed once a round of their own shows that no structure with one of them is better, and the rest is
 * solved again on a finer scale. `onBound` hears of bounds that hold for every structure, whatever the run's cutoff.
 */
export async function prove(columns: ListedGame, presolve: boolean, run: Run, onBound?: (bound: number) => void): Promise<void> {
  const rounds = new Rounds(columns, presolve, run);
  let closedBound = -Infinity;
  // A bound that a known structure beats is a numerical failure, and proves nothing.
  const takeBound = (bound: number): void => {
    if (!(bound >= (run.best?.score ?? -Infinity))) return;
    run.tighten(bound);
    onBound?.(Math.max(closedBound, bound));
  };
  while (!run.stopped()) {
    await rounds.solve({ onBound: takeBound });
    if (run.stopped() || !run.best) return;
    const large = rounds.above(Math.max(rounds.largest / TIER, run.best.magnitude));
    if (large.length === 0) return;
    closedBound = Math.max(closedBound, await rounds.solve({ oneOf: large }));
    if (closedBound > run.cutoff) return;
    rounds.close(large);
  }
}

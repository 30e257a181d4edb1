// Says when a proof is not in sight, from how slowly the gap closes.
import { relativeGap } from "../../run/result.js";
import type { Run } from "../../run/run.js";

const FIRST_LOOK_SECONDS = 0.5;
/** A run is unlikely to finish if, closing its gap by as much in each doubling of its time, it would take longer than this. */
const HORIZON_SECONDS = 600;
/** A narrow gap often closes all at once, so it is judged only after this long. */
const NARROW = { gap: 0.1, seconds: 16 };

export class Outlook {
  #due = FIRST_LOOK_SECONDS;
  #gap = Infinity;

  constructor(readonly run: Run) {}

  /** Call it often. */
  review(): void {
    const { best, ceiling, seconds } = this.run;
    if (seconds < this.#due) return;
    const gap = best ? relativeGap(best.score, ceiling) : 1;
    const expected = seconds * 2 ** (gap / Math.max(0, this.#gap - gap));
    [this.#due, this.#gap] = [2 * seconds, gap];
    if (expected < HORIZON_SECONDS || (gap < NARROW.gap && seconds < NARROW.seconds)) return;
    this.#due = Infinity;
    const state = best ? `The proven gap is ${Number((100 * gap).toPrecision(2))}% and closes slowly` : "No structure has been found yet";
    this.run.notify(`${state}, so this search is unlikely to finish soon. To end it with the best structure so far, set a time limit or a gap.`);
  }
}

// What passes tell about all scores, whatever the prices: their grain, and how low they go.
import type { Run } from "../../run/run.js";
import type { Query, Survey } from "../scans/query.js";
import { guessGrain } from "./grain.js";
import type { Pass } from "./pass.js";

const MAX_GRAINS_CHECKED = 3;

export class ScoreSurvey {
  /** The grain for the next scan to check, if any. Only such a scan surveys every score. */
  grain: number | undefined;
  /** No structure scores less than this. */
  lowest = -Infinity;
  readonly #checked = new Set<number>();
  /** The lowest finite score that a scan has met. */
  #worst = 0;

  constructor(readonly run: Run) {
    run.worstScore = () => this.#worst;
  }

  /** Has the next scan check the grain that these records suggest, unless one is known. */
  suggest(records: Float64Array): void {
    if (this.run.grain > 0 || this.#checked.size >= MAX_GRAINS_CHECKED) return;
    const grain = guessGrain(records);
    this.grain = grain === undefined || this.#checked.has(grain) ? undefined : grain;
  }

  /** Has the next scan find `lowest`, unless it is known. */
  askForLowest(): void {
    if (this.lowest === -Infinity) this.grain ??= 1;
  }

  take({ grain, prices }: Query, { tallies }: Pass, survey: Survey | undefined): void {
    this.#worst = Math.min(this.#worst, ...tallies.map(({ worst }) => worst));
    if (!survey || grain === undefined) return;
    if (survey.grained) this.run.grain = Math.max(this.run.grain, grain);
    this.lowest = (prices.length + 1) * survey.worst;
    this.#worst = Math.min(this.#worst, survey.worst);
    this.#checked.add(grain);
    this.grain = undefined;
  }
}

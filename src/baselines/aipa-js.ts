// AIPA in plain JavaScript, as the yardstick for the kernels: the same sub-spaces in the same order, with the same pruning.
import { InputError } from "../errors.js";
import { membersOf } from "../game/agents.js";
import { badValue, MAX_SCORE } from "../game/values.js";
import { partitions } from "../solver/aipa/partitions.js";
import { offerIfBetter } from "../solver/aipa/search.js";
import { isSurveyed } from "../solver/aipa/survey.js";
import type { Algorithm } from "../solver/run/options.js";
import { watchTable } from "../solver/run/overflow.js";
import type { Run } from "../solver/run/run.js";
import { loadTable } from "../solver/values/table.js";
import { JsCyclation, sizeOf, widened } from "./js-cyclation.js";
import { proceed } from "./lookup.js";

/** The values have to lie in one array. */
const MAX_AGENTS = 27;
const STRIDE = 2 ** 18;

interface Scanned {
  /** The best score of each size. */
  maxima: Float64Array;
  /** The best split in two: its score, and its part without the last agent. */
  pair: number;
  half: number;
}

/** Takes in the coalitions from `first` up to `end`, and their complements. */
function scanStride(values: Float64Array, first: number, end: number, scanned: Scanned, { sign, game }: Run): void {
  const { maxima } = scanned;
  const all = values.length - 1;
  const agents = game.agents;
  for (let mask = first; mask < end; mask++) {
    const size = sizeOf(mask);
    const score = mask === 0 ? -Infinity : sign * values[mask];
    const mirror = sign * values[all ^ mask];
    if (!(score <= MAX_SCORE && mirror <= MAX_SCORE)) {
      const bad = score <= MAX_SCORE ? all ^ mask : mask;
      throw badValue(values[bad], membersOf(bad), game.names, sign);
    }
    if (score > maxima[size]) maxima[size] = score;
    if (mirror > maxima[agents - size]) maxima[agents - size] = mirror;
    if (score + mirror > scanned.pair) {
      scanned.pair = score + mirror;
      scanned.half = mask;
    }
  }
}

/** `aipa` with no WebAssembly in its scan or its search, on one thread. */
export const aipaJs: Algorithm = {
  name: "aipa-js",
  honours: [],
  async search(game, run) {
    const { agents } = game;
    if (agents > MAX_AGENTS) throw new InputError(`The aipa-js algorithm takes at most ${MAX_AGENTS} agents, but this game has ${agents}. Use aipa or auto.`);
    const table = await loadTable(game, run);
    if (!table) return;
    watchTable(run, table);
    const [values] = table.values;
    const offer = (masks: number[]): number => (offerIfBetter(masks, table, run), run.cutoff);

    run.enter("scanning");
    const scanned: Scanned = { maxima: new Float64Array(agents + 1).fill(-Infinity), pair: -Infinity, half: 0 };
    for (let first = 0, end = values.length / 2; first < end; first += STRIDE) {
      if (!(await proceed(run))) return;
      scanStride(values, first, Math.min(end, first + STRIDE), scanned, run);
    }
    const { maxima, half } = scanned;
    offer([values.length - 1]);
    if (half > 0) offer([half, values.length - 1 - half]);
    offer(Array.from({ length: agents }, (_, agent) => 1 << agent));

    run.enter("searching");
    const cyclation = new JsCyclation(values, run.sign, maxima, offer);
    const subspaces = partitions(agents, run.rules)
      .filter((sizes) => !isSurveyed(sizes))
      .map((sizes) => ({ sizes, upper: sizes.reduce((sum, size) => sum + widened(maxima[size]), 0) }))
      .filter(({ upper }) => upper > run.cutoff);
    for (const { sizes, upper } of subspaces.sort((a, b) => b.upper - a.upper)) {
      run.tighten(upper);
      cyclation.start(sizes, run.cutoff);
      do {
        run.counts.nodes = cyclation.nodes;
        if (!(await proceed(run))) return;
      } while (!cyclation.advance());
    }
    run.counts.nodes = cyclation.nodes;
    run.exhaust();
  },
};

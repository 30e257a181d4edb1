// AIPA's kernels beside the same algorithm in pure JS: cyclation with branch and bound alone, then whole solves.
import { CYCLE_DONE, CYCLE_FOUND } from "../../assembly/layout.js";
import { aipaJs } from "../../src/baselines/index.js";
import { JsCyclation } from "../../src/baselines/js-cyclation.js";
import { membersOf } from "../../src/game/agents.js";
import { DISTRIBUTIONS, randomGame, solve, type SolveOptions, type TableGame, tabulate } from "../../src/index.js";
import { Cyclation } from "../../src/solver/aipa/cyclation.js";
import type { Sizes } from "../../src/solver/aipa/partitions.js";
import { scoreOf } from "../../src/solver/aipa/search.js";
import { cores } from "../../src/wasm/platform.js";
import type { Shards } from "../../src/wasm/shards.js";
import { checkAnswer, formatSeconds, geometricMean, medianSeconds, printTable, type Suite, threeDigits } from "../measure.js";

/** A solver is stopped after this long, or with COALITION_LONG=1, after the second. */
const LIMIT_SECONDS = 5;
const LONG_LIMIT_SECONDS = 600;
/** A solve that is quicker than this is timed several times. */
const SHORT_SECONDS = 0.1;

const times = (ratio: number): string => `${threeDigits(ratio)} ×`;

function searchInWasm(table: Shards, maxima: Float64Array, sizes: Sizes): number {
  const cyclation = new Cyclation(table, 1, [...maxima]);
  let best = -Infinity;
  cyclation.start(sizes);
  for (let outcome; (outcome = cyclation.advance(best)) !== CYCLE_DONE; ) {
    if (outcome === CYCLE_FOUND) best = Math.max(best, scoreOf(cyclation.masks, table, 1));
  }
  return best;
}

function searchInJs(table: Shards, maxima: Float64Array, sizes: Sizes): number {
  let best = -Infinity;
  const cyclation = new JsCyclation(table.values[0], 1, maxima, (masks) => (best = Math.max(best, scoreOf(masks, table, 1))));
  cyclation.start(sizes, best);
  while (!cyclation.advance());
  return best;
}

async function cyclation(agents: number, subspaces: Sizes[]): Promise<void> {
  const row = printTable(`One sub-space of ${agents} agents, ndcs`, "Wasm", "Pure JS", "Ratio");
  const game = await tabulate(randomGame({ distribution: "ndcs", agents }));
  const [values] = game.shards;
  const maxima = new Float64Array(agents + 1).fill(-Infinity);
  values.forEach((value, mask) => {
    const size = membersOf(mask).length;
    maxima[size] = Math.max(maxima[size], value);
  });
  for (const sizes of subspaces) {
    const best = searchInJs(game.storage as Shards, maxima, sizes);
    const inWasm = await medianSeconds(() => checkAnswer(`Sub-space ${sizes}`, searchInWasm(game.storage as Shards, maxima, sizes), best));
    const inJs = await medianSeconds(() => searchInJs(game.storage as Shards, maxima, sizes));
    row(sizes.join(" + "), formatSeconds(inWasm), formatSeconds(inJs), times(inJs / inWasm));
  }
  game.release();
}

const SOLVERS: [string, SolveOptions][] = [
  ["`aipa-js`", { algorithm: aipaJs }],
  ["`aipa`, 1 thread", { algorithm: "aipa", threads: 1 }],
  ["`auto`, 1 thread", { threads: 1 }],
  [`\`auto\`, ${cores} threads`, {}],
];

interface Timed {
  seconds: number;
  /** The solver was stopped, so its time is a lower limit. */
  stopped: boolean;
}

async function timeSolves(name: string, game: TableGame, timeLimit: number): Promise<Timed[]> {
  const { value: optimum } = await solve(game);
  const timed: Timed[] = [];
  for (const [solver, options] of SOLVERS) {
    const { status, value, stats } = await solve(game, { ...options, timeLimit });
    const stopped = status === "time-limit";
    if (!stopped) checkAnswer(`${name} by ${solver}`, status === "optimal" ? value : null, optimum);
    const seconds = stats.solveSeconds < SHORT_SECONDS ? await medianSeconds(() => solve(game, options), { runs: 3, warmup: false }) : stats.solveSeconds;
    timed.push({ seconds, stopped });
  }
  game.release();
  return timed;
}

function printTimes(row: (...cells: string[]) => void, name: string, games: Timed[][]): void {
  const columns = SOLVERS.map((_, i) => ({ seconds: geometricMean(games.map((timed) => timed[i].seconds)), atLeast: games.some((timed) => timed[i].stopped) ? "> " : "" }));
  const [inJs, best] = [columns[0], columns.at(-1)!];
  row(name, ...columns.map(({ seconds, atLeast }) => atLeast + formatSeconds(seconds)), inJs.atLeast + times(inJs.seconds / best.seconds));
}

async function wholeSolves(agents: number, timeLimit: number): Promise<void> {
  const row = printTable(`${agents} agents`, ...SOLVERS.map(([name]) => name), "`auto` is faster than `aipa-js` by");
  const games: Timed[][] = [];
  for (const distribution of DISTRIBUTIONS.slice(0, 10)) {
    games.push(await timeSolves(distribution, await tabulate(randomGame({ distribution, agents })), timeLimit));
    printTimes(row, `\`${distribution}\``, games.slice(-1));
  }
  printTimes(row, "**Geometric mean**", games);
}

const suite: Suite = async ({ quick }) => {
  if (quick) await cyclation(16, [[6, 5, 5], [4, 4, 4, 4]]);
  else await cyclation(20, [[8, 7, 5], [7, 7, 6], [5, 5, 5, 5], [6, 5, 4, 3, 2]]);
  for (const agents of quick ? [12] : [20, 24, 27]) {
    console.log();
    await wholeSolves(agents, process.env.COALITION_LONG ? LONG_LIMIT_SECONDS : LIMIT_SECONDS);
  }
};

export default suite;

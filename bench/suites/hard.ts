// Structured games beside the DP. Each size has its own seed.
import { type Progress, solve, type SolveOptions, type TableGame, tableGame } from "../../src/index.js";
import { checkResult } from "../check.js";
import { distancesInTowns } from "../games/adverse.js";
import { fillTable, HARD_GAMES, seededRandom } from "../games/hard.js";
import { checkAnswer, formatSeconds, geometricMean, printTable, type Suite, threeDigits } from "../measure.js";
import { RELEASE, releaseSeconds } from "../release.js";

/** Up to this size the DP solves every game, and checks its answer. */
const CHECKED_AGENTS = 22;
/** These have to be this many times faster than the DP, from this size on. */
const TARGET = { games: ["balanced loads", "threshold, noisy", "two kinds of agent, noisy"], speedUp: 10, agents: 25, handedOver: 1.3 };

interface Times {
  agents: number;
  auto: number;
  dp: number;
  release: number;
  handedOver: boolean;
}

/** Unless its first bound is a proof, the DP does the same work whatever the values, so one whole run times a larger size. */
async function timeDp(what: string, table: TableGame, expected: number | null, whole: number | undefined): Promise<number> {
  const controller = new AbortController();
  const onProgress = ({ phase }: Progress): void => void (phase === "dp" && whole !== undefined && table.agents > CHECKED_AGENTS && controller.abort());
  const { status, value, stats } = await solve(table, { algorithm: "dp", signal: controller.signal, onProgress });
  if (status === "aborted") return whole!;
  checkAnswer(what, expected, value, 1e-9);
  return stats.solveSeconds;
}

/** The times of every game at one size. */
async function timeGames(agents: number, seed: number): Promise<Times[]> {
  const table = tableGame({ agents });
  const times: Times[] = [];
  for (const game of HARD_GAMES) {
    const what = `${game.name}, ${agents} agents`;
    fillTable(table, game.make(agents, seededRandom(seed)));
    const result = await solve(table);
    checkResult(what, result, table);
    const [dp, release] = [await timeDp(what, table, result.value, times[0]?.dp), await releaseSeconds(what, table, result.value)];
    times.push({ agents, auto: result.stats.solveSeconds, dp, release, handedOver: result.stats.splits > 0 });
  }
  table.release();
  return times;
}

/** Two towns whose people do not divide into teams of four, as a table. */
async function timeTowns(agents: number): Promise<void> {
  const table = tableGame({ agents });
  const options: SolveOptions = { minimize: true, minSize: 4, maxSize: 4 };
  fillTable(table, distancesInTowns(agents, 2, seededRandom(1)));
  const result = await solve(table, options);
  checkResult("two towns", result, table);
  table.release();
  console.log(`Two towns of ${agents / 2} in teams of 4, as a table: ${formatSeconds(result.stats.solveSeconds)} (target at 28 agents: 1 s).`);
}

const suite: Suite = async ({ quick }) => {
  const large = Boolean(process.env.COALITION_LARGE);
  const sizes = quick ? [18] : large ? [22, 24, 25, 26, 27] : [20, 25];
  const bySize: Times[][] = [];
  for (const [i, agents] of sizes.entries()) bySize.push(await timeGames(agents, i + 1));
  const ofGame = (name: string): Times[] => bySize.map((times) => times[HARD_GAMES.findIndex((game) => game.name === name)]);
  const ratios = (times: Times[]): number[] => times.map(({ auto, dp }) => dp / auto);
  const speedUps = (times: Times[]): string[] => [geometricMean(ratios(times)), Math.min(...ratios(times))].map((ratio) => `${threeDigits(ratio)} ×`);

  const row = printTable("Game", ...sizes.map((agents) => `${agents} agents`), "Faster than `dp`, mean", "Faster than `dp`, least");
  row("`dp`", ...bySize.map(([{ dp }]) => formatSeconds(dp)), "", "");
  for (const { name } of HARD_GAMES) row(name, ...ofGame(name).map(({ auto }) => formatSeconds(auto)), ...speedUps(ofGame(name)));
  row("**All**", ...sizes.map(() => ""), ...speedUps(bySize.flat()));

  console.log();
  for (const name of quick ? [] : TARGET.games) {
    const least = Math.min(...ratios(ofGame(name).filter(({ agents }) => agents >= TARGET.agents)));
    console.log(`${name}: at least ${threeDigits(least)} × faster than dp from ${TARGET.agents} agents on (target: ${TARGET.speedUp} ×).`);
  }
  for (const times of bySize) {
    const handedOver = times.filter((each) => each.handedOver);
    const ratio = threeDigits(1 / geometricMean(ratios(handedOver)));
    if (handedOver.length > 0) console.log(`The ${handedOver.length} games of ${times[0].agents} agents that were handed over took ${ratio} × as long as dp (target: ${TARGET.handedOver} ×).`);
  }
  if (RELEASE) {
    const ofRelease = HARD_GAMES.map(({ name }) => ({ name, ratio: geometricMean(ofGame(name).map(({ auto, release }) => auto / release)) })).sort((a, b) => b.ratio - a.ratio);
    const worst = ofRelease.slice(0, 3).map(({ name, ratio }) => `${name} ${threeDigits(ratio)} ×`);
    console.log(`The games took ${threeDigits(geometricMean(ofRelease.map(({ ratio }) => ratio)))} × as long as with the release. The most: ${worst.join("; ")}.`);
  }
  await timeTowns(quick ? 20 : 28);
};

export default suite;

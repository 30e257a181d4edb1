// Games seen only as functions: the early answer on the hard games, and the search without a proof.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { maskOf } from "../../src/game/agents.js";
import { functionGame, type GameDefinition, moduleGame, type Result, solve, tableGame } from "../../src/index.js";
import { checkResult } from "../check.js";
import { mergeGreedily } from "../functions/merging.js";
import { fillTable, HARD_GAMES, seededRandom } from "../games/hard.js";
import { checkAnswer, formatSeconds, printTable, type Suite } from "../measure.js";

/** With COALITION_LARGE set, every size of hard game is run, which takes several minutes. */
const LARGE = Boolean(process.env.COALITION_LARGE);
const SECONDS = 10;

const percent = (fraction: number): string => `${(100 * fraction).toFixed(2)}%`;
const mean = (numbers: number[]): number => numbers.reduce((sum, number) => sum + number) / numbers.length;
const verdict = (met: boolean): string => (met ? "met" : "MISSED");

/** The coalitions split the agents, and the value is the sum of the function's. */
function checkStructure(what: string, { value, coalitions }: Result, agents: number, worth: GameDefinition["value"]): number {
  const members = coalitions.flatMap((coalition) => coalition.members);
  if (members.length !== agents || new Set(members).size !== agents) throw new Error(`${what}: the coalitions do not split the agents.`);
  checkAnswer(what, value, coalitions.reduce((sum, coalition) => sum + Number(worth(coalition.members)), 0));
  return value!;
}

async function earlyAnswers(sizes: number[]): Promise<string> {
  const losses = HARD_GAMES.map((): number[] => []);
  for (const [seed, agents] of sizes.entries()) {
    const table = tableGame({ agents });
    const worth = (members: number[]): number => table.get(maskOf(members));
    for (const [i, game] of HARD_GAMES.entries()) {
      fillTable(table, game.make(agents, seededRandom(seed + 2)));
      const proven = await solve(table);
      checkResult(game.name, proven, table);
      const best = proven.value!;
      const controller = new AbortController();
      let calls = 0;
      const value = (members: number[]): number => (++calls > 2 ** agents / 100 && controller.abort(), worth(members));
      const result = await solve(functionGame({ agents, value }), { signal: controller.signal });
      if (result.bound !== null) throw new Error(`${game.name}: the pass ended before the abort.`);
      losses[i].push(Math.max(0, best - checkStructure(game.name, result, agents, worth)) / (Math.abs(best) || 1));
    }
    table.release();
  }
  const row = printTable("Below the optimum after 1% of the calls", ...sizes.map((agents) => `${agents} agents`));
  const missed = HARD_GAMES.map(({ name }, i) => ({ name, losses: losses[i] })).filter((game) => Math.max(...game.losses) >= 5e-5);
  for (const game of missed) row(game.name, ...game.losses.map(percent));
  row(`The other ${HARD_GAMES.length - missed.length} games`, ...sizes.map(() => percent(0)));
  const loss = mean(losses.flat());
  return `Hard games, within 1% on average after 1% of the calls: ${percent(loss)}, ${verdict(loss <= 0.01)}.`;
}

/** Each solve is stopped at the optimum, where one is known, since it cannot improve on that. */
async function graphs(data: string, quick: boolean): Promise<string> {
  const files = readFileSync(join(data, "large/expected.tsv"), "utf8").split(/\r?\n/).map((line) => line.split("\t"))
    .filter(([file, , nodes]) => file.startsWith("cplib/") && Number(nodes) >= 100 && Number(nodes) <= 200);
  const timeLimit = quick ? 1 : SECONDS;
  const row = printTable("CP-Lib graph", "Nodes", "Best known", `Below it after ${timeLimit} s`, "Time to come within 1%");
  const losses: number[] = [];
  for (const [file, , nodes, known] of quick ? files.slice(0, 2) : files) {
    const url = new URL("../functions/cplib.mjs", import.meta.url);
    url.searchParams.set("file", join(data, "large", file));
    const best = Number(known);
    const controller = new AbortController();
    let within: number | undefined;
    const result = await solve(await moduleGame(url), {
      timeLimit,
      signal: controller.signal,
      onProgress({ value, seconds }) {
        if (value !== null && value >= 0.99 * best) within ??= seconds;
        if (value !== null && value >= best) controller.abort();
      },
    });
    losses.push(1 - checkStructure(file, result, Number(nodes), (await import(url.href)).default.value) / best);
    row(file.replace(/^cplib\/|\.txt$/g, ""), nodes, best, percent(losses.at(-1)!), within === undefined ? "" : formatSeconds(within));
  }
  const worst = Math.max(...losses);
  return `Graphs of 100 to 200 nodes, within 1% after ${timeLimit} s: ${percent(mean(losses))} on average and ${percent(worst)} at worst, ${verdict(worst <= 0.01)}.`;
}

async function deliveries(quick: boolean): Promise<string> {
  const shops = 200;
  const example = new URL("../../examples/deliveries.mjs", import.meta.url).href;
  const source = `import { deliveries } from ${JSON.stringify(example)}; export default deliveries(${shops});`;
  const { value } = (await import(example)).deliveries(shops);
  const row = printTable(`Deliveries to ${shops} shops`, "Cost", "Time");
  const start = performance.now();
  const greedy = mergeGreedily(shops, value);
  row("Greedy merging", greedy.toFixed(0), formatSeconds((performance.now() - start) / 1000));
  const game = await moduleGame(`data:text/javascript,${encodeURIComponent(source)}`);
  let cost = Infinity;
  for (const timeLimit of quick ? [1] : [1, SECONDS]) {
    const result = await solve(game, { minimize: true, timeLimit });
    cost = checkStructure("deliveries", result, shops, value);
    row(`\`auto\`, with a limit of ${timeLimit} s`, cost.toFixed(0), formatSeconds(result.stats.solveSeconds));
  }
  return `Deliveries, cheaper than greedy merging: by ${percent(1 - cost / greedy)}, ${verdict(cost < greedy)}.`;
}

const suite: Suite = async ({ quick }) => {
  const data = process.env.COALITION_DATA;
  const targets = [
    () => earlyAnswers(quick ? [18] : LARGE ? [24, 25, 26, 27] : [24]),
    async () => (data ? graphs(data, quick) : "Set COALITION_DATA to a folder with large/cplib/ and large/expected.tsv to include the graphs."),
    () => deliveries(quick),
  ];
  for (const target of targets) console.log(`\n${await target()}\n`);
};

export default suite;

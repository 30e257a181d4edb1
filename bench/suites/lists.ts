// Lists past 64 agents and clusters that do not divide into teams: `auto` beside `milp`, each timed for the whole solve.
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { type Game, solve, type SolveOptions } from "../../src/index.js";
import { milp } from "../../src/milp/index.js";
import { readGameFile } from "../../src/node.js";
import { blocks, classes, line, towns } from "../lists/games.js";
import { checkAnswer, formatSeconds, geometricMean, median, printTable, type Suite, threeDigits } from "../measure.js";

const TARGETS = { crew: 20, mean: 5, least: 1 / 1.25, clusterSeconds: 1 };
/** Runs shorter than this are repeated, so that the engine has optimised the code of both solvers. */
const SHORT_SECONDS = 0.7;
/** `milp` is stopped once it has had this long, and also so many times as long as `auto`: a little more than its target asks. */
const MILP = { seconds: 3, crew: 25, other: 2 };
/** With COALITION_LONG set, `milp` gets this long for each file. */
const LONG_SECONDS = 600;

/** Of a run that was stopped, the time is a lower limit. */
interface Timing {
  seconds: number;
  stopped: boolean;
  value: number | null;
}

/** `optimum` is null where no structure exists, and undefined where it is not known. */
async function time(name: string, game: Game, options: SolveOptions, optimum?: number | null): Promise<Timing> {
  const once = async (): Promise<Timing> => {
    const started = performance.now();
    const { status, value } = await solve(game, options);
    const seconds = (performance.now() - started) / 1000;
    const stopped = status === "time-limit";
    if (!stopped && status !== (optimum === null ? "infeasible" : "optimal")) throw new Error(`${name}: the status is ${status}.`);
    if (!stopped && typeof optimum === "number") checkAnswer(name, value, optimum);
    return { seconds, stopped, value };
  };
  const first = await once();
  if (first.stopped || first.seconds > SHORT_SECONDS) return first;
  return { ...first, seconds: median([await once(), await once(), await once()].map(({ seconds }) => seconds)) };
}

const atLeast = (stopped: boolean): string => (stopped ? "> " : "");
const cell = ({ seconds, stopped }: Timing): string => atLeast(stopped) + formatSeconds(seconds);
const verdict = (met: boolean): string => (met ? "met" : "MISSED");

async function publicFiles(folder: string, quick: boolean): Promise<void> {
  const lines = readFileSync(join(folder, "expected.tsv"), "utf8").split(/\r?\n/);
  const files = lines.map((text) => text.split("\t")).filter(([path]) => (quick ? /^cats\/(matching|paths)/ : /^(orlib|cats)\//).test(path));
  const row = printTable("File", "Agents", "auto", "milp", "auto is faster by");
  const results: { crew: boolean; ratio: number; stopped: boolean }[] = [];
  for (const [path, flags, , optimum] of files) {
    const { game, minimize } = await readGameFile(join(folder, path), flags.includes("orlib") ? { format: "orlib" } : {});
    const crew = path.includes("sppnw");
    const ours = await time(path, game, { minimize }, Number(optimum));
    const timeLimit = process.env.COALITION_LONG ? LONG_SECONDS : Math.max(MILP.seconds, (crew ? MILP.crew : MILP.other) * ours.seconds);
    const theirs = await time(`${path} by milp`, game, { minimize, algorithm: milp, timeLimit }, Number(optimum));
    const ratio = theirs.seconds / ours.seconds;
    results.push({ crew, ratio, stopped: theirs.stopped });
    row(basename(path), game.agents, cell(ours), cell(theirs), `${atLeast(theirs.stopped)}${threeDigits(ratio)} ×`);
  }
  const ratios = results.map(({ ratio }) => ratio);
  const crews = results.filter(({ crew }) => crew).map(({ ratio }) => ratio);
  const mean = geometricMean(ratios);
  console.log(`\nEvery optimum is proven. ">" marks a run of milp that was stopped.`);
  if (crews.length > 0) console.log(`The nw files: at least ${threeDigits(Math.min(...crews))} × (target ${TARGETS.crew} ×, ${verdict(Math.min(...crews) >= TARGETS.crew)}).`);
  console.log(`Geometric mean: ${atLeast(results.some(({ stopped }) => stopped))}${threeDigits(mean)} × (target ${TARGETS.mean} ×, ${verdict(mean >= TARGETS.mean)}).`);
  console.log(`Smallest ratio: ${threeDigits(Math.min(...ratios))} × (target ${TARGETS.least} ×, ${verdict(Math.min(...ratios) >= TARGETS.least)}).\n`);
}

async function clusters(quick: boolean): Promise<void> {
  const cases: [string, Game, number][] = [
    ["62 people in two towns, in pairs", towns([31, 31], 2, 1), 31],
    ["28 people in two towns, in teams of 4", towns([14, 14], 4, 1), 7],
    ["Pairs within two classes of 21 (infeasible)", classes(2, 21, 1), 21],
  ];
  const row = printTable("Clusters", "auto", "with top 5 and maxCoalitions", "milp");
  let slowest = 0;
  for (const [name, game, maxCoalitions] of quick ? cases.slice(0, 1) : cases) {
    const ours = await time(name, game, { minimize: true }, name.includes("infeasible") ? null : undefined);
    const ranked = await time(name, game, { minimize: true, top: 5, maxCoalitions }, ours.value);
    const theirs = await time(`${name} by milp`, game, { minimize: true, algorithm: milp, timeLimit: quick ? 0.3 : MILP.seconds }, ours.value);
    slowest = Math.max(slowest, ours.seconds, ranked.seconds);
    row(name, cell(ours), cell(ranked), cell(theirs));
  }
  console.log(`\nThe slowest takes ${formatSeconds(slowest)} (target ${TARGETS.clusterSeconds} s, ${verdict(slowest <= TARGETS.clusterSeconds)}).\n`);
}

async function widest(agents: number): Promise<void> {
  const row = printTable(`${agents.toLocaleString("en")} agents`, "Coalitions", "auto");
  for (const [name, { game, optimum }] of [["Runs of up to 4 on a line", line(agents, 1)], ["Blocks of 3", blocks(agents / 3, 1)]] as const) {
    row(name, game.values.length.toLocaleString("en"), cell(await time(name, game, {}, optimum)));
  }
}

const suite: Suite = async ({ quick }) => {
  const data = process.env.COALITION_DATA;
  if (data) await publicFiles(join(data, "large"), quick);
  else console.log("Set COALITION_DATA to a folder with large/orlib and large/cats to include those files.\n");
  await clusters(quick);
  await widest(quick ? 3000 : 65535);
};

export default suite;

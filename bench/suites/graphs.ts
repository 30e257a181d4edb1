// Public graphs and team problems with known values. COALITION_GRAPHS picks some by a pattern, and COALITION_GRAPH_SECONDS
// sets the time for the open ones.
import { type GraphGame, type Result, solve } from "../../src/index.js";
import { checkKnown, type KnownGraph, knownGraphs } from "../graphs/files.js";
import { Rival } from "../graphs/rival.js";
import { runSolve } from "../measure-process.js";
import { checkAnswer, formatSeconds, geometricMean, median, printTable, type Suite, threeDigits } from "../measure.js";

const RIVAL_SECONDS = 10;
/** Shorter solves are repeated, and their median counts. */
const SHORT_SECONDS = 0.2;

interface Timed {
  game: GraphGame;
  result: Result;
  seconds: number;
  /** When the known value was first reached. */
  reachedAt: number | undefined;
}

async function time(known: KnownGraph, timeLimit: number): Promise<Timed> {
  const game = await known.read();
  const once = async (): Promise<Timed> => {
    let reachedAt: number | undefined;
    const note = (value: number | null, seconds: number): void => void (value !== null && value >= known.value - known.rounding && (reachedAt ??= seconds));
    const result = await solve(game, { ...known.options, timeLimit, onProgress: ({ value, seconds }) => note(value, seconds) });
    note(result.value, result.stats.solveSeconds);
    checkKnown(known, game, result);
    return { game, result, seconds: result.stats.solveSeconds, reachedAt };
  };
  const runs = [await once()];
  if (runs[0].seconds < SHORT_SECONDS) runs.push(await once(), await once());
  return runs.find(({ seconds }) => seconds === median(runs.map((run) => run.seconds)))!;
}

function proofCell({ result, seconds }: Timed): string {
  return result.status === "optimal" ? formatSeconds(seconds) : `gap ${threeDigits(100 * result.gap!)}%`;
}

async function besideHighs(graphs: KnownGraph[]): Promise<void> {
  const row = printTable("Graph", "Nodes", "auto", "HiGHS", "auto is faster by");
  const rival = new Rival();
  const [times, ratios, ratiosOfSlow]: number[][] = [[], [], []];
  for (const known of graphs) {
    const ours = await time(known, 10);
    let theirs = await rival.solve(ours.game, RIVAL_SECONDS);
    if (theirs && theirs.seconds < SHORT_SECONDS) theirs = await rival.solve(ours.game, RIVAL_SECONDS);
    if (theirs) checkAnswer(`${known.name} by HiGHS`, theirs.value, known.value);
    const proven = ours.result.status === "optimal";
    const ratio = theirs && proven ? theirs.seconds / ours.seconds : undefined;
    if (proven) times.push(ours.seconds);
    if (ratio) ratios.push(ratio);
    if (theirs && theirs.seconds > 1) ratiosOfSlow.push(ratio ?? 0);
    row(known.name, ours.game.agents, proofCell(ours), theirs ? formatSeconds(theirs.seconds) : `> ${RIVAL_SECONDS} s`, ratio ? `${threeDigits(ratio)} ×` : "");
  }
  await rival.close();
  console.log(`\nProven within 10 s: ${times.length} of ${graphs.length}; median ${formatSeconds(median(times))}, slowest ${formatSeconds(Math.max(...times))}.`);
  console.log(`Both finish ${ratios.length}: ${threeDigits(geometricMean(ratios))} × in geometric mean.`);
  if (ratiosOfSlow.length > 0) console.log(`On the ${ratiosOfSlow.length} that take HiGHS over a second: at least ${threeDigits(Math.min(...ratiosOfSlow))} ×.`);
  console.log();
}

async function againstKnown(graphs: KnownGraph[], timeLimit: number): Promise<void> {
  const row = printTable("Graph", "Nodes", "Known value", "Found", "Short by", "Known value reached after", `Proof, or gap after ${timeLimit} s`);
  for (const known of graphs) {
    const timed = await time(known, timeLimit);
    const value = timed.result.value!;
    const short = timed.reachedAt === undefined ? `${threeDigits(100 * (1 - value / known.value))}%` : "";
    row(known.name, timed.game.agents, known.value, Number(value.toPrecision(7)), short, timed.reachedAt === undefined ? "" : formatSeconds(timed.reachedAt), proofCell(timed));
  }
  console.log();
}

function peakMemory({ name, path }: KnownGraph, seconds: number): void {
  const { peakBytes } = runSolve([path, "--format", "cplib", "--time-limit", String(seconds)], { peak: true, status: "time-limit" });
  console.log(`The command on ${name} for ${seconds} s: a peak of ${threeDigits(peakBytes / 1e6)} MB.`);
}

const suite: Suite = async ({ quick }) => {
  const only = new RegExp(process.env.COALITION_GRAPHS ?? (quick ? "karate|dolphins|corr40-1|zoo|ce60-30|48-by" : ""));
  const graphs = knownGraphs().filter(({ name }) => only.test(name));
  if (graphs.length === 0) return console.log("Set COALITION_DATA to a folder with large/expected.tsv to run this suite.");
  const inFolder = (name: string): KnownGraph[] => graphs.filter(({ folder }) => folder === name);
  const solved = inFolder("cplib").filter(({ proven }) => proven);
  if (solved.length > 0) await besideHighs(solved);
  await againstKnown([...inFolder("networks"), ...inFolder("teams")], 10);
  const seconds = Number(process.env.COALITION_GRAPH_SECONDS ?? 10);
  await againstKnown(inFolder("cplib").filter(({ proven }) => !proven), seconds);
  for (const known of graphs.filter(({ name }) => name.startsWith("p1000"))) peakMemory(known, 6 * seconds);
};

export default suite;

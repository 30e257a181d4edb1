// What a user waits for beyond a warm solve: the first solve of a process, and the whole command on a binary file.
import { fileURLToPath } from "node:url";
import { cores } from "../../src/wasm/platform.js";
import { runNode, runSolve, withGameFile } from "../measure-process.js";
import { checkAnswer, formatSeconds, geometricMean, median, printTable, type Suite, threeDigits } from "../measure.js";

const SOLVES_SCRIPT = fileURLToPath(new URL("../measure-solves.mjs", import.meta.url));
/** The least that any program does with a file: start Node, and read it through one small buffer. */
const READ_FILE = "const fs = require('node:fs'), file = fs.openSync(process.argv[1]), buffer = Buffer.alloc(2 ** 18); while (fs.readSync(file, buffer));";
const GAMES = [["ndcs", "f64"], ["uniform", "npy"], ["normal", "f64"]] as const;

interface Compared {
  name: string;
  seconds: number;
  against: number;
}

/** The first solve, against the median of the last five. */
function firstSolve(name: string, setup: object, optimum: number | null): Compared {
  const solves = JSON.parse(runNode([SOLVES_SCRIPT, JSON.stringify(setup)]).output) as { value: number | null; seconds: number }[];
  for (const { value } of solves) checkAnswer(name, value, optimum, 1e-11);
  return { name, seconds: solves[0].seconds, against: median(solves.slice(-5).map(({ seconds }) => seconds)) };
}

/** The command and the plain read take turns. */
function wholeProcess(name: string, path: string, optimum: number | null, runs: number): Compared {
  const turns = Array.from({ length: runs }, () => ({ read: runNode(["-e", READ_FILE, path]), solved: runSolve([path]) }));
  for (const { solved } of turns) checkAnswer(name, solved.value, optimum, 1e-11);
  return { name, seconds: median(turns.map(({ solved }) => solved.seconds)), against: median(turns.map(({ read }) => read.seconds)) };
}

function report(headings: string[], rows: Compared[], target: number): void {
  const row = printTable(...headings, "Ratio");
  for (const { name, seconds, against } of rows) row(name, formatSeconds(seconds), formatSeconds(against), `${threeDigits(seconds / against)} ×`);
  console.log(`\nGeometric mean: ${threeDigits(geometricMean(rows.map(({ seconds, against }) => seconds / against)))} ×, against a target of ${target} ×.\n`);
}

const suite: Suite = async ({ quick }) => {
  const agents = quick ? 20 : 27;
  const commands: Compared[] = [];
  const firsts: Compared[] = [];
  for (const [distribution, format] of quick ? GAMES.slice(0, 1) : GAMES) {
    const { value } = runSolve(["--random", distribution, "--agents", String(agents)]);
    withGameFile(distribution, agents, format, (path) => {
      commands.push(wholeProcess(`\`${distribution}\`, ${format}`, path, value, quick ? 1 : 5));
      if (format === "f64") firsts.push(firstSolve(`\`${distribution}\`, filled by the caller`, { agents, path, threads: cores }, value));
    });
    firsts.push(firstSolve(`\`${distribution}\`, after \`tabulate\``, { distribution, agents, threads: cores }, value));
    if (distribution === "ndcs") firsts.push(firstSolve(`\`${distribution}\`, after \`tabulate\`, one thread`, { distribution, agents, threads: 1 }, value));
  }
  report([`A file of ${agents} agents`, "Whole command", "Starting Node and reading the file"], commands, 5);
  report([`A table of ${agents} agents`, "First solve", "Warm solve"], firsts, 1.5);
};

export default suite;

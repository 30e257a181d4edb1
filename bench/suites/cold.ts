// What a user waits for beyond a warm solve: the first solve of a process, and the whole command on a binary file.
// COALITION_LARGE=1 takes five seeds of each distribution.
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { type Distribution, DISTRIBUTIONS } from "../../src/game/random.js";
import { runNode, runSolve, withGameFile } from "../measure-process.js";
import { checkAnswer, formatSeconds, geometricMean, median, printTable, type Suite, threeDigits } from "../measure.js";
import { CHECKOUT, RELEASE } from "../release.js";

const SOLVES_SCRIPT = fileURLToPath(new URL("../measure-solves.mjs", import.meta.url));
/** The least that any program does with a file: start Node, and read it through one small buffer. */
const READ_FILE = "const fs = require('node:fs'), file = fs.openSync(process.argv[1]), buffer = Buffer.alloc(2 ** 18); while (fs.readSync(file, buffer));";
const TARGETS = { reads: 4, spread: 1.5, ofRelease: 0.5 };

interface Setup {
  distribution: Distribution;
  agents: number;
  seed: number;
  path: string;
}

/** In seconds, but for `spread`, which is the slowest run of the command over the quickest. */
type Times = Record<"command" | "spread" | "read" | "filled" | "tabulated" | "warm", number>;

/** The command and the plain read take turns. */
function measure(checkout: string, setup: Setup, optimum: number | null, runs: number): Times {
  const what = `${setup.distribution}, seed ${setup.seed}`;
  const command = join(checkout, "build/lib/coalition.js");
  const checked = ({ value, seconds }: { value: number | null; seconds: number }): number => (checkAnswer(what, value, optimum, 1e-11), seconds);
  const solves = (more: object): number[] => JSON.parse(runNode([SOLVES_SCRIPT, JSON.stringify({ ...setup, checkout, ...more })]).output).map(checked);
  const turns = Array.from({ length: runs }, () => [runNode(["-e", READ_FILE, setup.path]).seconds, checked(runSolve([setup.path], { command }))]);
  const commands = turns.map(([, seconds]) => seconds);
  const [tabulated, ...later] = solves({ path: undefined, count: 6 });
  return {
    command: median(commands),
    spread: Math.max(...commands) / Math.min(...commands),
    read: median(turns.map(([seconds]) => seconds)),
    filled: solves({ count: 1 })[0],
    tabulated,
    warm: median(later.slice(-3)),
  };
}

function report(agents: number, rows: [string, Times[]][]): void {
  const row = printTable(`${agents} agents`, "Whole command", "Beside starting Node and reading the file", "Slowest run beside quickest", "First solve, filled by the caller", "First solve, after `tabulate`", "Warm solve");
  for (const [name, some] of rows) {
    const mean = (key: keyof Times): number => geometricMean(some.map((times) => times[key]));
    const spread = `${threeDigits(mean("spread"))} ×, at most ${threeDigits(Math.max(...some.map((times) => times.spread)))} ×`;
    row(name, formatSeconds(mean("command")), `${threeDigits(mean("command") / mean("read"))} ×`, spread, ...[mean("filled"), mean("tabulated"), mean("warm")].map(formatSeconds));
  }
  console.log(`\nTargets: ${TARGETS.reads} × for the command, ${TARGETS.spread} × between its runs, and a first solve in ${TARGETS.ofRelease} of the release's time.`);
}

const suite: Suite = async ({ quick }) => {
  const [agents, runs] = quick ? [20, 1] : [27, 5];
  const seeds = !quick && process.env.COALITION_LARGE ? [1, 2, 3, 4, 5] : [1];
  const released: Times[] = [];
  const rows = DISTRIBUTIONS.slice(0, quick ? 1 : 10).map((distribution): [string, Times[]] => [
    `\`${distribution}\``,
    seeds.map((seed) => {
      const { value } = runSolve(["--random", distribution, "--agents", String(agents), "--seed", String(seed)]);
      const both = (path: string): Times => {
        if (RELEASE) released.push(measure(RELEASE, { distribution, agents, seed, path }, value, runs));
        return measure(CHECKOUT, { distribution, agents, seed, path }, value, runs);
      };
      return withGameFile(distribution, agents, "f64", both, seed);
    }),
  ]);
  rows.push(["**All**", rows.flatMap(([, some]) => some)]);
  report(agents, RELEASE ? [...rows, ["The release", released]] : rows);
};

export default suite;

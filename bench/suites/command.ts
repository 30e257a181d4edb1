// Whole runs of the command, each in a process of its own: the time from start to exit, and the peak memory.
// COALITION_LARGE=1 adds a file of 30 agents, which takes 8 GiB, and games of 34 and 36.
import { type Measured, runSolve, withGameFile } from "../measure-process.js";
import { checkAnswer, formatSeconds, geometricMean, printTable, type Suite, threeDigits } from "../measure.js";

const DISTRIBUTIONS = ["ndcs", "uniform", "normal", "gamma"];

const suite: Suite = async ({ quick }) => {
  const large = !quick && Boolean(process.env.COALITION_LARGE);
  const row = printTable("`coalition solve`", "Value", "Passes", "Computing or reading values", "Solving", "Whole process", "Peak memory");
  function run(args: string[], name = args.join(" ")): Measured {
    const measured = runSolve(args, { peak: true });
    const { value, stats, seconds, peakBytes } = measured;
    row(`\`${name}\``, Number(value!.toPrecision(12)), stats.passes, ...[stats.loadSeconds, stats.solveSeconds, seconds].map(formatSeconds), `${threeDigits(peakBytes / 1e6)} MB`);
    return measured;
  }
  const random = (distribution: string, agents: number): string[] => ["--random", distribution, "--agents", String(agents)];

  const ratios = [];
  for (const agents of quick ? [22] : [27, 30]) {
    for (const distribution of quick ? DISTRIBUTIONS.slice(0, 1) : DISTRIBUTIONS) {
      const byDefault = run(random(distribution, agents));
      const limited = run([...random(distribution, agents), "--max-memory", quick ? "16MB" : "300MB"]);
      checkAnswer(distribution, limited.value, byDefault.value, 1e-11);
      ratios.push(byDefault.seconds / limited.seconds);
      if (distribution !== DISTRIBUTIONS[0] || (agents === 30 && !large)) continue;
      const fromFile = withGameFile(distribution, agents, "f64", (path) => run([path], `${distribution}-${agents}.f64`));
      checkAnswer(distribution, fromFile.value, byDefault.value, 1e-11);
    }
  }
  for (const agents of large ? [34, 36] : []) run(random("uniform", agents));
  console.log(`\nBy default a random game takes ${threeDigits(geometricMean(ratios))} × as long as with no room for a table, against a target of 1.2 ×.`);
};

export default suite;

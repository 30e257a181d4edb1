// The ten standard distributions, in table reads: the time to a proof, and to a structure within 1% of the optimum.
import { fillTable } from "../../src/game/fill.js";
import { type Distribution, DISTRIBUTIONS } from "../../src/game/random.js";
import { randomGame, solve, type TableGame, tableGame } from "../../src/index.js";
import { cores } from "../../src/wasm/platform.js";
import { checkResult } from "../check.js";
import { checkAnswer, formatSeconds, geometricMean, printTable, type Suite, threeDigits } from "../measure.js";
import { shardsOf, tableReadSeconds } from "../read.js";
import { RELEASE, releaseSeconds } from "../release.js";

const STANDARD = DISTRIBUTIONS.slice(0, 10);
/** The number of seeds for each number of agents. COALITION_LARGE=1 gives each five. */
const SEEDS: Record<number, number> = { 22: 2, 24: 5, 27: 3, 30: 1 };
const targetReads = (agents: number): number => (agents > 24 ? 2.5 : 6);
const DP_AGENTS = 22;

async function generate(table: TableGame, distribution: Distribution, seed: number): Promise<void> {
  const { spec } = randomGame({ distribution, agents: table.agents, seed });
  await fillTable(spec, shardsOf(table), { threads: cores, stopped: () => false, advance: () => {} });
}

/** Seconds for a table read, to a proof and a structure within 1%, and for the release's proof. */
interface Times {
  read: number;
  proof: number;
  near: number;
  release: number;
}

/**
 * The timed solve is the first on these values. A second, down another path, has to agree with it. The speed of memory
 * drifts, so the table is read before each solve, and all solves are held against the quickest read.
 */
async function measure(table: TableGame, what: string): Promise<Times> {
  const read = await tableReadSeconds(table);
  const reports: { value: number | null; seconds: number }[] = [];
  const result = await solve(table, { tuning: { everyChange: true }, onProgress: ({ value, seconds }) => reports.push({ value, seconds }) });
  checkResult(what, result, table);
  checkAnswer(what, result.value, (await solve(table, { top: 2 })).value, 1e-11);
  const release = await releaseSeconds(what, table, result.value);
  return { read, release, proof: result.stats.solveSeconds, near: reports.find(({ value }) => value !== null && value >= 0.99 * result.value!)!.seconds };
}

function report(agents: number, runs: Map<string, Times[]>): void {
  const all = [...runs.values()].flat();
  const read = Math.min(...all.map((times) => times.read));
  const mean = (some: Times[], key: keyof Times): number => geometricMean(some.map((times) => times[key]));
  const row = printTable(`${agents} agents`, "Time to a proof", "In table reads", "Slowest seed, in reads", "Reads until within 1%");
  for (const [name, some] of [...runs, ["**All ten**", all] as const]) {
    const slowest = Math.max(...some.map(({ proof }) => proof));
    row(name, formatSeconds(mean(some, "proof")), ...[mean(some, "proof"), slowest, mean(some, "near")].map((seconds) => threeDigits(seconds / read)));
  }
  const proof = mean(all, "proof");
  console.log(`\nThe quickest read takes ${formatSeconds(read)}. A proof takes ${formatSeconds(proof)}, or ${threeDigits(proof / read)} reads, against a target of ${targetReads(agents)}.\n`);
  if (RELEASE) console.log(`The release takes ${formatSeconds(mean(all, "release"))}, or ${threeDigits(mean(all, "release") / read)} reads.\n`);
}

const suite: Suite = async ({ quick }) => {
  // This also warms the engine up.
  const small = tableGame({ agents: quick ? 18 : DP_AGENTS });
  for (const distribution of STANDARD) {
    await generate(small, distribution, 0);
    const { value } = await solve(small, { algorithm: "dp" });
    checkAnswer(distribution, (await solve(small)).value, value, 1e-11);
    await releaseSeconds(distribution, small, value);
  }
  small.release();

  for (const agents of quick ? [22] : [24, 27, 30]) {
    const table = tableGame({ agents });
    const seeds = process.env.COALITION_LARGE ? 5 : SEEDS[agents];
    const runs = new Map<string, Times[]>();
    for (const distribution of STANDARD) {
      const times = [];
      for (let seed = 1; seed <= seeds; seed++) {
        await generate(table, distribution, seed);
        times.push(await measure(table, `${distribution}, seed ${seed}`));
      }
      runs.set(`\`${distribution}\``, times);
    }
    table.release();
    report(agents, runs);
  }
};

export default suite;

// The nucleolus of the random games of Benedek, Fliege and Nguyen: in table reads, and beside a plain sequence of LPs on HiGHS.
import { membersOf } from "../../src/game/agents.js";
import { nucleolus, type TableGame } from "../../src/index.js";
import { formatSeconds, geometricMean, medianSeconds, printTable, type Suite, threeDigits } from "../measure.js";
import { plainNucleolus } from "../payoffs/plain-sequence.js";
import { publishedGame, publishedNucleoli } from "../payoffs/published.js";
import { tableReadSeconds } from "../read.js";

const TYPES = [1, 2, 4];
const WARM_UP_GAMES = 300;
const MAX_READS = 100;
const MIN_SPEED_UP = 100;
/** The published nucleoli have seven decimals. */
const TOLERANCE = 1e-6;

interface Case {
  type: number;
  agents: number;
  seed: number;
  payoffs?: number[];
}

function checkPayoffs(what: string, actual: readonly number[], expected: readonly number[]): void {
  if (!expected.every((payoff, agent) => Math.abs(actual[agent] - payoff) <= TOLERANCE)) throw new Error(`${what}: got ${actual}, but expected ${expected}.`);
}

const verdict = (met: boolean): string => (met ? "met" : "MISSED");

/** Times the first nucleolus of each table. One with no published answer rests on its certificate. */
async function inTableReads(cases: readonly Case[]): Promise<number[]> {
  const row = printTable("Agents", "Type of game", "Table read", "Nucleolus", "Table reads", "Checked against");
  const reads: number[] = [];
  for (const { type, agents, seed, payoffs } of cases) {
    const game = publishedGame(type, agents, seed);
    const read = await tableReadSeconds(game);
    const start = performance.now();
    const found = await nucleolus(game);
    const seconds = (performance.now() - start) / 1000;
    game.release();
    if (payoffs) checkPayoffs(`Type ${type} of ${agents} agents`, found.payoffs, payoffs);
    reads.push(seconds / read);
    row(agents, type, formatSeconds(read), formatSeconds(seconds), threeDigits(seconds / read), payoffs ? "the published nucleolus" : "its certificate");
  }
  return reads;
}

async function timePlainSequence(game: TableGame): Promise<{ seconds: number; payoffs: number[] }> {
  const entries = Array.from(game.shards[0], (score, mask) => ({ members: membersOf(mask), score })).slice(1);
  let payoffs: number[] = [];
  const solve = (): void => void ({ payoffs } = plainNucleolus(entries, entries.slice(-1), game.names.map(() => 0))!);
  const seconds = await medianSeconds(solve, { runs: 3 });
  return { seconds, payoffs };
}

async function besideHighs(agents: number): Promise<number[]> {
  const row = printTable(`Type of game, ${agents} agents`, "Nucleolus", "Plain LPs on HiGHS", "Faster by");
  const ratios: number[] = [];
  // Both are timed warm, so the engine first gets to compile the simplex.
  for (let seed = 2; seed < 2 + WARM_UP_GAMES; seed++) await nucleolus(publishedGame(TYPES[seed % TYPES.length], agents, seed));
  for (const type of TYPES) {
    const game = publishedGame(type, agents, 1);
    const plain = await timePlainSequence(game);
    checkPayoffs(`Type ${type} of ${agents} agents`, (await nucleolus(game)).payoffs, plain.payoffs);
    const seconds = await medianSeconds(() => nucleolus(game), { runs: 51 });
    ratios.push(plain.seconds / seconds);
    row(type, formatSeconds(seconds), formatSeconds(plain.seconds), `${threeDigits(plain.seconds / seconds)} ×`);
  }
  return ratios;
}

const suite: Suite = async ({ quick }) => {
  const speedUp = geometricMean(await besideHighs(quick ? 10 : 14));
  console.log(`\nFaster than the plain sequence by ${threeDigits(speedUp)} × in geometric mean.${quick ? "" : ` The target of ${MIN_SPEED_UP} × is ${verdict(speedUp >= MIN_SPEED_UP)}.`}\n`);

  const sizes = quick ? [20] : [25, 27];
  const published = publishedNucleoli().filter(({ agents }) => sizes.includes(agents));
  if (published.length === 0) console.log("Without COALITION_DATA, these are games of the published types with other seeds.\n");
  const reads = geometricMean(await inTableReads(published.length > 0 ? published : sizes.flatMap((agents) => TYPES.map((type) => ({ type, agents, seed: 1 })))));
  console.log(`\n${threeDigits(reads)} table reads in geometric mean.${quick ? "" : ` The target of at most ${MAX_READS} is ${verdict(reads <= MAX_READS)}.`}\n`);
  if (!quick) await inTableReads([{ type: 1, agents: 30, seed: 1 }]);
};

export default suite;

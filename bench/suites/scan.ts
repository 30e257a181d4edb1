// One priced scan on one thread, in Wasm and in plain JavaScript, with a limit that about a thousand coalitions meet.
import { randomGame, tabulate } from "../../src/index.js";
import { RECORD } from "../../src/solver/priced/scans/records.js";
import { tableCatalog } from "../../src/solver/priced/forms/table.js";
import { Run } from "../../src/solver/run/run.js";
import { limitsBySize } from "../../src/solver/bounds/filter.js";
import { scanInJs } from "../js/scan.js";
import { checkAnswer, formatSeconds, medianSeconds, printTable, type Suite, threeDigits } from "../measure.js";
import { shardsOf, tableReadSeconds } from "../read.js";

const suite: Suite = async ({ quick }) => {
  const agents = quick ? 20 : 27;
  const table = await tabulate(randomGame({ distribution: "uniform", agents }));
  const prices = Array<number>(agents).fill(1);
  const limit = (500 * agents) / 2 ** agents;
  let hits = 0;
  const inJs = await medianSeconds(() => (hits = scanInJs(table.shards[0], prices, limit).length));

  const startScans = (): { run: Run; scan: () => Promise<void> } => {
    const run = new Run(table, { threads: 1 });
    const catalog = tableCatalog(shardsOf(table), run);
    const query = { sign: run.sign, rules: run.rules, prices, limits: limitsBySize(agents, run.rules, () => limit), keep: 4096 };
    return { run, scan: async () => checkAnswer("scan", (await catalog.scan(query))!.records.length / RECORD, hits, 0) };
  };
  const first = await medianSeconds(async () => {
    const { run, scan } = startScans();
    await scan();
    run.close();
  });
  const { run, scan } = startScans();
  const later = await medianSeconds(scan);
  run.close();

  const row = printTable(`One thread, ${agents} agents`, "Time", "Faster than JavaScript");
  row("Scan, JavaScript", formatSeconds(inJs), "");
  row("First scan, Wasm", formatSeconds(first), `${threeDigits(inJs / first)} ×`);
  row("Later scan, through the summary", formatSeconds(later), `${threeDigits(inJs / later)} ×`);
  row("Table read", formatSeconds(await tableReadSeconds(table, 1)), "");
  table.release();
};

export default suite;

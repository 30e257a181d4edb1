// Walking the lists of DCVC, the cost of calling a function for each coalition, and the gain from a second thread.
import { evaluateTable } from "../../src/dcvc/evaluate.js";
import { binomial } from "../../src/dcvc/lists.js";
import { membersOf } from "../../src/game/agents.js";
import { type FunctionGame, functionGame, moduleGame, openDefinition } from "../../src/game/function.js";
import { makeRules } from "../../src/game/rules.js";
import { Arena, DATA_PTR } from "../../src/wasm/arena.js";
import { Shards } from "../../src/wasm/shards.js";
import { tableKernels } from "../../src/wasm/table-kernels.js";
import { listCoalitions } from "../js/enumeration.js";
import { checkAnswer, formatSeconds, median, medianSeconds, printTable, type Suite, threeDigits } from "../measure.js";

const BATCH = 1024;
/** One thread and two take turns, so that a drift in the machine's speed meets both. */
const TURNS = 9;

function eachBatch(agents: number, list: (size: number, last: number, count: number) => void): void {
  for (let size = 1; size <= agents; size++) {
    for (let last = Number(binomial(agents, size)); last > 0; last -= BATCH) list(size, last, Math.min(BATCH, last));
  }
}

async function enumeration(agents: number): Promise<void> {
  const arena = Arena.allocate(8 * BATCH);
  const { i32 } = arena;
  const kernels = tableKernels(arena);
  const masks = new Int32Array(BATCH);
  const row = printTable(`All coalitions of ${agents} agents`, "Wasm", "Pure JS", "Wasm, ns each", "Ratio");
  for (const mirrored of [false, true]) {
    const wasm = (size: number, last: number, count: number): void => kernels.listCoalitions(DATA_PTR, agents, size, last, count, mirrored);
    const js = (size: number, last: number, count: number): void => listCoalitions(masks, agents, size, last, count, mirrored);
    let agreed = 0;
    eachBatch(agents, (size, last, count) => {
      wasm(size, last, count);
      js(size, last, count);
      for (let i = 0; i < count; i++) agreed += Number(masks[i] === i32[DATA_PTR / 4 + 2 * i]);
    });
    checkAnswer("Masks that agree", agreed, 2 ** agents - 1, 0);
    const inWasm = await medianSeconds(() => eachBatch(agents, wasm));
    const inJs = await medianSeconds(() => eachBatch(agents, js));
    const each = threeDigits((1e9 * inWasm) / agreed);
    row(mirrored ? "in table order" : "in thesis order", formatSeconds(inWasm), formatSeconds(inJs), each, `${threeDigits(inJs / inWasm)} ×`);
  }
}

/** Times the evaluation, and then checks a spread of values against direct calls. */
async function secondsToEvaluate(game: FunctionGame, threads: number, maxSize = game.agents): Promise<number> {
  const shards = Shards.borrow(game.agents);
  shards.values[0].fill(NaN);
  const rules = makeRules({ maxSize }, game.names);
  const seconds = await medianSeconds(() => evaluateTable(game, shards, rules, 1, { threads, stopped: () => false, advance() {} }), { runs: 1 });
  const definition = await openDefinition(game.spec);
  for (let mask = 1; mask < 2 ** game.agents; mask += 37) {
    const members = membersOf(mask);
    if (members.length <= maxSize) checkAnswer(`Mask ${mask}`, shards.get(mask), await definition.value(members), 0);
  }
  shards.recycle();
  return seconds;
}

const suite: Suite = async ({ quick }) => {
  await enumeration(quick ? 18 : 27);
  console.log();

  const agents = quick ? 16 : 24;
  const cheap = await moduleGame(`data:text/javascript,export default { agents: ${agents}, value: (members) => members.length + members[0] }`);
  const expensive = await moduleGame(new URL("../js/expensive-game.mjs", import.meta.url));
  const row = printTable("Function", "One thread", "Two threads", "Gain");
  const closure = await secondsToEvaluate(functionGame(await openDefinition(cheap.spec)), 1);
  row(`trivial closure, ${agents} agents (${threeDigits((1e9 * closure) / 2 ** agents)} ns a value)`, formatSeconds(closure), "", "");
  for (const [name, game, maxSize] of [["trivial", cheap, agents], ["expensive", expensive, quick ? 3 : expensive.agents]] as const) {
    const turns = [];
    while (turns.length < TURNS) turns.push([await secondsToEvaluate(game, 1, maxSize), await secondsToEvaluate(game, 2, maxSize)]);
    const [one, two] = [median(turns.map(([seconds]) => seconds)), median(turns.map(([, seconds]) => seconds))];
    row(`${name} module, ${game.agents} agents`, formatSeconds(one), formatSeconds(two), `${threeDigits(one / two)} ×`);
  }
};

export default suite;

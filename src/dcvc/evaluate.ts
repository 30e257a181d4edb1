// Computes the values of a function game by DCVC shares, each exactly once.
import type { FunctionGame } from "../game/function.js";
import type { Watch } from "../game/game.js";
import { ListBuilder, type ListedGame } from "../game/listed.js";
import { forbidsCoalitions, type Rules } from "../game/rules.js";
import type { Sign } from "../game/values.js";
import { runTask } from "../wasm/job.js";
import { sharesMemory } from "../wasm/kernels.js";
import { breathe, MAX_THREADS } from "../wasm/platform.js";
import { Shards } from "../wasm/shards.js";
import type { Task } from "../wasm/task.js";
import { callingThreads, callsPerThread } from "./calls.js";
import { type Evaluation, evaluationTask } from "./evaluator.js";
import { countOf, listsBetween, positionFinder, type SubList } from "./lists.js";
import { forbidAll, requireListFits, requireListMemory, sharedBuffer, storeValues } from "./store.js";

export const evaluationTasks: Task<never, unknown, unknown>[] = [evaluationTask];

/** Threads end at most one share apart, but each share costs two seeks in every list. */
const SHARES_PER_THREAD = 32;
/** Placing known values pauses for the event loop after this many. */
const KNOWN_STRIDE = 2 ** 12;

function hasGroups(rules?: Rules): boolean {
  return rules !== undefined && rules.together.length + rules.apart.length > 0;
}

/** Writes the values that are known to the target, and marks their places in these whole lists. Resolves with null if it was stopped. */
async function placeKnown(known: ListedGame, lists: readonly SubList[], target: Shards | Float64Array, watch: Watch): Promise<Uint8Array | null> {
  const marks = new Uint8Array(sharedBuffer(Math.ceil(Number(countOf(lists)) / 8)));
  const positionOf = positionFinder(known.agents, lists, target instanceof Shards);
  for (let entry = 0; entry < known.values.length; entry++) {
    if (entry % KNOWN_STRIDE === 0 && (await breathe(), watch.stopped())) return null;
    const members = known.membersAt(entry);
    const position = positionOf(members);
    marks[position >> 3] |= 1 << (position & 7);
    if (target instanceof Shards) target.set(members.reduce((mask, agent) => mask | (1 << agent), 0), known.values[entry]);
    else target[position] = known.values[entry];
  }
  return marks;
}

/** Resolves with false if it was stopped. The sub-lists keep the rules' sizes already, and are whole if some values are known. */
async function evaluate(
  { spec, known }: FunctionGame,
  subLists: readonly SubList[],
  target: Shards | Float64Array,
  watch: Watch,
  rules?: Rules,
): Promise<boolean> {
  const total = Number(countOf(subLists));
  if (total === 0) return true;
  const marks = known && (await placeKnown(known, subLists, target, watch));
  if (marks === null) return false;
  // One call may take any time, so even a few go to workers: only there can a limit cut a call short.
  const offload = spec.module !== undefined && sharesMemory();
  const threads = offload ? callingThreads(spec, Math.min(watch.threads, MAX_THREADS, total)) : 1;
  const work: Evaluation = {
    spec,
    subLists,
    target: target instanceof Shards ? target.ref : target,
    known: marks,
    rules: hasGroups(rules) ? rules : undefined,
    shares: threads === 1 ? 1 : Math.min(total, SHARES_PER_THREAD * threads),
    concurrency: callsPerThread(spec, threads),
  };
  let reported = 0;
  const counts = await runTask(evaluationTask, work, {
    threads,
    offload,
    stopped: () => watch.stopped(),
    onMessage: (count) => watch.advance((reported += count) / total),
  });
  if (counts.reduce((sum, count) => sum + count, 0) < total) return false;
  watch.advance(1);
  return true;
}

/**
 * Evaluates each permitted coalition once, into the shards. The others get the forbidding value for this sign, and the
 * empty coalition gets 0. Resolves with false if it was stopped.
 */
export async function evaluateTable(game: FunctionGame, shards: Shards, rules: Rules, sign: Sign, watch: Watch): Promise<boolean> {
  if (forbidsCoalitions(rules, game.agents) && !(await forbidAll(shards, sign, () => watch.stopped()))) return false;
  shards.set(0, 0);
  return evaluate(game, listsBetween(game.agents, rules), shards, watch, rules);
}

/**
 * The values of some sub-lists in the order of visiting, or null if it was stopped. For one worker's share, pass the
 * `subLists` of a share from `planShares`, or a stretch of them from `sliceLists`. A coalition that breaks the
 * rules' groups gets NaN, and no call.
 */
export async function evaluateSubLists(
  game: FunctionGame,
  subLists: readonly SubList[],
  watch: Watch,
  rules?: Rules,
): Promise<Float64Array | null> {
  const values = new Float64Array(sharedBuffer(8 * Number(countOf(subLists))));
  if (hasGroups(rules)) values.fill(NaN);
  return (await evaluate(game, subLists, values, watch, rules)) ? values : null;
}

/** A solve's run is a watch that knows the limit on memory. */
type Limits = Watch & { readonly options?: { maxMemory?: number } };

/** Evaluates each permitted coalition once, into a list. Resolves with null if it was stopped. */
export async function evaluateList(game: FunctionGame, rules: Rules, watch: Limits): Promise<ListedGame | null> {
  requireListFits(game.agents, rules);
  requireListMemory(game.agents, rules, watch.options?.maxMemory);
  const lists = listsBetween(game.agents, rules);
  const values = await evaluateSubLists(game, lists, watch, rules);
  const builder = new ListBuilder();
  return values && (await storeValues(builder, game.agents, lists, values, () => watch.stopped())) ? builder.build(game.names) : null;
}

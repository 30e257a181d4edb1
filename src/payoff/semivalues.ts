// The Shapley and Banzhaf values of a coalition's members in the game among themselves, exactly, for every kind of game.
// Both are semivalues: means of what an agent adds to the coalitions of the others, with weights that go by size.
import { SHAPLEY_BITS } from "../../assembly/layout.js";
import type { Game } from "../game/game.js";
import type { GraphSpec } from "../game/graph.js";
import { makeRules } from "../game/rules.js";
import { MAX_SOURCE_AGENTS } from "../game/source-interface.js";
import { MAX_SCORE } from "../game/values.js";
import { Sum } from "../numeric/sum.js";
import { magnitudeOf } from "../solver/bounds/prices.js";
import type { Run } from "../solver/run/run.js";
import { Arena } from "../wasm/arena.js";
import { runTask } from "../wasm/job.js";
import { Shards, tableFits } from "../wasm/shards.js";
import type { Outcome } from "./outcome.js";
import { withoutNoise } from "./rounding.js";
import { storeTable } from "./store.js";
import { lackOf, restrict, withListTable } from "./subgame.js";
import { chunkCount, type Hole, type SumInput, sumTask } from "./sums.js";
import type { Banzhaf } from "./types.js";

/** For n members: the weight of each size, and how the weighted sums of one pass become payoffs. */
export type Semivalue = (n: number) => {
  weights: Float64Array;
  /** `sums[i]` is over the coalitions of member i, `all` is over every coalition, and `grand` is the members' own value. */
  payoffs(sums: number[], all: number, grand: number): number[];
};

const bySize = (n: number): Float64Array => new Float64Array(Math.max(n, SHAPLEY_BITS) + 1);
const gcd = (a: number, b: number): number => (b === 0 ? a : gcd(b, a % b));

/**
 * Agent i gets (whole * grand + n * sums[i] - the total of sums) / (n * whole). The weights are
 * whole * (s - 1)! (n - s - 1)! / (n - 1)! for 0 < s < n: whole numbers but for a power of two, so that small games with
 * whole values lose nothing to rounding before the last division.
 */
export const SHAPLEY: Semivalue = (n) => {
  let multiple = 1;
  for (let i = 2; i < n; i++) multiple *= i / gcd(multiple, i);
  const unit = 2 ** Math.ceil(Math.log2(multiple));
  const whole = multiple / unit;
  const weights = bySize(n);
  for (let size = 1, ways = 1; size < n; ways = (ways * (n - 1 - size)) / size, size++) weights[size] = multiple / ((n - 1) * ways) / unit;
  return {
    weights,
    payoffs(sums, _all, grand) {
      const common = Sum.of([whole * grand, ...sums.map((sum) => -sum)]);
      return sums.map((sum) => (common + n * sum) / (n * whole));
    },
  };
};

/** The mean value of the coalitions with an agent, less that of those without. */
export const BANZHAF: Semivalue = (n) => ({
  weights: bySize(n).fill(2 ** (1 - n)),
  payoffs: (sums, all) => sums.map((sum) => 2 * sum - all),
});

/** A total below this part of the summed sizes is the rounding of a 0. */
const ZERO_TOTAL = 1e-12;

export function normalize(raw: number[]): Banzhaf {
  const total = Sum.of(raw);
  return { raw, normalized: Math.abs(total) > ZERO_TOTAL * magnitudeOf(raw) ? raw.map((index) => index / total + 0) : null };
}

/** Either value splits each edge evenly between its ends. */
export function divideGraph({ weights, scale }: GraphSpec, members: readonly number[]): number[] {
  const sums = members.map(() => 0);
  const sizes = [...sums];
  const credit = (i: number, weight: number): void => {
    sums[i] += weight;
    sizes[i] += Math.abs(weight);
  };
  members.forEach((agent, i) => {
    for (let j = 0; j <= i; j++) {
      credit(i, weights[agent][members[j]]);
      credit(j, weights[agent][members[j]]);
    }
  });
  return sums.map((sum, i) => (scale / 2) * withoutNoise(sum, sizes[i]));
}

/** One pass over the 2^n subsets of the members. */
async function divideValues(input: Omit<SumInput, "weights">, semivalue: Semivalue, names: readonly string[], run: Run): Promise<Outcome<number[]>> {
  const { values, members } = input;
  const n = members.length;
  const { weights, payoffs } = semivalue(n);
  const calls = "spec" in values && values.spec.kind === "function" ? values.spec : undefined;
  let hole: Hole | undefined;
  let finished = 0;
  const outputs = await runTask(sumTask, { ...input, weights }, {
    threads: calls?.closure ? 1 : run.threadsFor(2 ** n),
    offload: calls?.module !== undefined,
    stopped: () => hole !== undefined || run.stopped(),
    onMessage: (found) => (found ? (hole ??= found) : run.advance(++finished / chunkCount(n))),
  });
  if (hole) return lackOf(hole, names, run);
  const chunks = outputs.flat().sort((a, b) => a.chunk - b.chunk);
  if (chunks.length < chunkCount(n)) return null;
  const totals = chunks[0].sums.map((_, i) => Sum.of(chunks.map(({ sums }) => sums[i])));
  const shares = payoffs(totals.slice(0, n), totals[n], chunks.at(-1)!.last);
  return shares.every(Number.isFinite) ? shares.map((share) => withoutNoise(share, magnitudeOf(shares))) : { needs: `values of at most ${MAX_SCORE} in size` };
}

export function tooManyValues(members: number, most: number): { needs: string } {
  return { needs: `2^${members} values, and the limit is 2^${most}` };
}

/** A payoff for each of the members, who ascend. Constraints play no part. A graph's come even after the run has stopped. */
export async function divide(game: Game, members: readonly number[], semivalue: Semivalue, run: Run): Promise<Outcome<number[]>> {
  if (game.kind === "graph") return divideGraph(game.spec, members);
  if (game.kind === "function" && members.length > MAX_SOURCE_AGENTS) return tooManyValues(members.length, MAX_SOURCE_AGENTS);
  if (run.stopped()) return null;
  if (game.kind === "listed") return withListTable(game, members, run, (table, everyone) => divide(table, everyone, semivalue, run));
  if (game.kind === "function") {
    game = await restrict(game, members);
    members = [...game.names.keys()];
    if (tableFits(game.agents, run.options.maxMemory)) {
      const table = await storeTable(game, makeRules({}, game.names), run);
      return table && divide(table, members, semivalue, run).finally(() => table.release());
    }
  }
  const pass = (values: SumInput["values"]): Promise<Outcome<number[]>> => divideValues({ values, members }, semivalue, game.names, run);
  if (game.kind !== "table") {
    const arena = Arena.borrow(0);
    return pass({ spec: game.spec, memory: arena.memory }).finally(() => arena.recycle());
  }
  const { storage } = game;
  if (storage instanceof Shards) return pass({ table: storage.ref });
  const shards = Shards.borrow(game.agents);
  shards.values[0].set(storage);
  return pass({ table: shards.ref }).finally(() => shards.recycle());
}

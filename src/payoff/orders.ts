// The work behind an estimate of the Shapley value: the members join in random orders, and each is credited with what it adds.
import { Calls, callsPerThread } from "../dcvc/calls.js";
import { failedCall, type FunctionSpec, openDefinition } from "../game/function.js";
import { Chance } from "../numeric/chance.js";
import type { Task } from "../wasm/task.js";
import type { Hole } from "./sums.js";

export interface OrderInput {
  spec: FunctionSpec;
  members: readonly number[];
  samples: number;
  /** One for each chunk, so that the orders do not depend on the threads. */
  seeds: number[];
  threads: number;
}

/** Of what each member added in `count` orders: the means, and the roots of the summed squared deviations. */
export interface Moments {
  count: number;
  means: number[];
  spreads: number[];
}

/** Adds more orders to the moments, by the formula of Chan, Golub and LeVeque. Roots cannot overflow as squares would. */
export function absorb(into: Moments, { count, means, spreads }: Moments): Moments {
  const before = into.count;
  into.count += count;
  means.forEach((mean, i) => {
    const shift = mean - into.means[i];
    into.means[i] += shift * (count / into.count);
    into.spreads[i] = Math.hypot(into.spreads[i], spreads[i], shift * Math.sqrt((before * count) / into.count));
  });
  return into;
}

export function noMoments(members: readonly number[]): Moments {
  return { count: 0, means: members.map(() => 0), spreads: members.map(() => 0) };
}

/** Posts the moments of each chunk, also of one that is cut short, and a hole as soon as it meets one. */
export const orderTask: Task<OrderInput, void, { chunk: number; moments: Moments } | Hole> = {
  name: "orders",
  async run({ spec, members, samples, seeds, threads }, context) {
    const definition = await openDefinition(spec);
    const concurrency = callsPerThread(spec, threads);
    const values = members.map(() => 0);
    const calls = new Calls(spec, (step, value) => (values[step] = value), () => context.proceed());
    const call = (coalition: number[]): unknown => {
      try {
        return definition.value([...coalition]);
      } catch (cause) {
        throw failedCall(cause, coalition, spec.names, spec.module);
      }
    };

    /** Sets `values[step]` to the value of those who have joined by that step. Resolves with false if it was stopped. */
    const evaluate = async (order: number[]): Promise<boolean> => {
      const joined: number[] = [];
      for (const [step, place] of order.entries()) {
        joined.splice(joined.findLastIndex((agent) => agent < members[place]) + 1, 0, members[place]);
        const result = call(joined);
        if (typeof result === "number") values[step] = result;
        else calls.expect(step, result, [...joined]);
        if (!(await (calls.underWay < concurrency ? context.proceed() : calls.waitUntilBelow(concurrency)))) return false;
      }
      return calls.waitUntilBelow(1);
    };

    try {
      for (let chunk: number, going = true; going && (chunk = context.nextChunk()) < seeds.length; ) {
        const chance = new Chance(seeds[chunk]);
        const moments = noMoments(members);
        for (let sample = chunk; sample < samples; sample += seeds.length) {
          const order = chance.permutation(members.length);
          if (!(going = await evaluate(order))) break;
          const hole = values.findIndex((value) => !Number.isFinite(value));
          if (hole >= 0) return context.post({ members: members.filter((_, place) => order.indexOf(place) <= hole), value: values[hole] });
          const one = { ...noMoments(members), count: 1 };
          order.forEach((place, step) => (one.means[place] = values[step] - (values[step - 1] ?? 0)));
          absorb(moments, one);
        }
        if (moments.count > 0) context.post({ chunk, moments });
      }
    } finally {
      calls.close();
    }
  },
};

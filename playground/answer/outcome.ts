// How a solve ended, in plain words.
import type { Result, Status } from "coalition-solver";
import { showNumber } from "../numbers.js";
import type { Words } from "../words.js";

export type Tone = "busy" | "good" | "open" | "bad";

export const ENDINGS: Record<Status, [string, Tone]> = {
  optimal: ["Proven best", "good"],
  "gap-reached": ["Not proven", "open"],
  "time-limit": ["Out of time", "open"],
  aborted: ["Stopped", "open"],
  feasible: ["Not proven", "open"],
  infeasible: ["Impossible", "bad"],
};

const CAUSES: Partial<Record<Status, string>> = { "time-limit": "Time ran out", aborted: "You stopped the search" };

/** Shows two numbers with as many digits as it takes to tell them apart. */
function showApart(a: number, b: number): [string, string] {
  const digits = [6, 9, 12, 15].find((count) => showNumber(a, count) !== showNumber(b, count)) ?? 6;
  return [showNumber(a, digits), showNumber(b, digits)];
}

export function describeOutcome({ status, value, bound }: Result, words: Words, minimize = false): string {
  const better = minimize ? "lower" : "higher";
  if (status === "infeasible") return "No answer meets all the rules.";
  if (status === "optimal") return `The best answer has a total ${words.value} of ${showNumber(value)}. None that meets the rules has a ${better} one.`;
  const cause = CAUSES[status] ?? "The search ended";
  const advice = status === "time-limit" ? " Raise “Time limit” to search for longer." : "";
  if (value === null) return `${cause} before any answer was found. There may still be one.${advice}`;
  const found = `${cause} before a proof. This is the best answer found, with a total ${words.value} of`;
  if (bound === null) return `${found} ${showNumber(value)}. A better one may exist.${advice}`;
  const [best, limit] = showApart(value, bound);
  // With runners-up, the best structure can be proven before their order is.
  if (value === bound) return `${cause}. No answer has a ${better} ${words.value} than ${best}, but the runners-up are not proven.${advice}`;
  return `${found} ${best}. A better one may exist, but none ${minimize ? "below" : "above"} ${limit}.${advice}`;
}

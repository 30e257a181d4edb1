// What a race has shown.
import { showNumber } from "../numbers.js";

export interface Lap {
  /** Missing while the lap goes on. */
  status?: string;
  value: number | null;
  bound: number | null;
  seconds: number;
}

/** No solver's value may pass another's bound. A proven value is its own bound, so proven values must be equal. */
function agree(laps: readonly Lap[]): boolean {
  const best = Math.max(...laps.map(({ value }) => value ?? -Infinity));
  return laps.every(({ bound }) => bound === null || best <= bound + 1e-9 * Math.abs(bound));
}

/** The laps are those of auto, aipa and the pure-JS AIPA. */
export function verdict(laps: readonly Lap[]): string {
  if (!agree(laps)) return `The answers disagree (${laps.map(({ value }) => value).join(", ")}), which is a bug. No time counts.`;
  const [auto, , plain] = laps;
  if (auto.status !== "optimal") return "The values and bounds agree, but auto ran out of time. Try a smaller game.";
  const agreement = laps.every(({ status }) => status === "optimal")
    ? `All three agree on the optimum, ${showNumber(auto.value)}.`
    : `The optimum is ${showNumber(auto.value)}, and the bounds of the unfinished solvers agree with it.`;
  // A browser's clock may tick only once a millisecond.
  if (Math.max(auto.seconds, plain.seconds) < 0.005) return `${agreement} This game is too quick to time.`;
  const ratio = Math.max(plain.seconds, 0.001) / Math.max(auto.seconds, 0.001);
  const atLeast = plain.status !== "optimal" || auto.seconds < 0.001 ? "at least " : "";
  return ratio >= 1
    ? `${agreement} Here auto was ${atLeast}${showNumber(ratio, 2)} times as fast as plain JavaScript.`
    : `${agreement} Here plain JavaScript was ${showNumber(1 / ratio, 2)} times as fast as auto.`;
}

// auto, aipa and AIPA in plain JavaScript, one after another on the same table.
import { type Distribution, DISTRIBUTIONS, randomGame, solve, type TableGame, tabulate } from "coalition-solver";
import { aipaJs } from "coalition-solver/baselines";
import { addOptions, byId, make, makeBar, messageOf } from "../elements.js";
import { showNumber, showSeconds } from "../numbers.js";
import { type Lap, verdict } from "./verdict.js";

const CAP_SECONDS = 10;

const RUNNERS = [
  { name: "auto", about: "Priced search, WebAssembly", algorithm: "auto" },
  { name: "aipa", about: "As published, WebAssembly", algorithm: "aipa" },
  { name: "Plain JavaScript", about: "The same AIPA, one thread", algorithm: aipaJs },
] as const;

function describe(lap: Lap | undefined): (Node | string)[] {
  if (!lap) return ["–"];
  const outcome = lap.status === "optimal" ? "proven" : lap.status === "time-limit" ? "out of time at" : "best so far";
  return [make("b", "", showSeconds(lap.seconds)), make("span", "hint", `${outcome} ${showNumber(lap.value)}`)];
}

function showLanes(laps: readonly Lap[]): void {
  const longest = Math.max(1e-3, ...laps.map(({ seconds }) => seconds));
  const lanes = RUNNERS.map(({ name, about }, i) => {
    const runner = make("div", "", make("b", "", name), make("span", "hint", about));
    return make("li", "", runner, makeBar((laps[i]?.seconds ?? 0) / longest), make("div", "amount", ...describe(laps[i])));
  });
  byId("lanes").replaceChildren(...lanes);
}

export function prepareRace(): void {
  addOptions(byId("race-distribution"), DISTRIBUTIONS, "ndcs");
  byId("race-cap").textContent = `${CAP_SECONDS} seconds`;
  showLanes([]);
}

export async function race(signal: AbortSignal): Promise<void> {
  const distribution = byId<HTMLSelectElement>("race-distribution").value as Distribution;
  const agents = byId<HTMLInputElement>("race-agents").valueAsNumber;
  const threads = byId<HTMLInputElement>("race-fair").checked ? 1 : undefined;
  const laps: Lap[] = [];
  let game: TableGame | undefined;
  showLanes(laps);
  byId("verdict").textContent = "Racing…";
  try {
    game = await tabulate(randomGame({ distribution, agents }), { signal });
    for (const [i, { algorithm }] of RUNNERS.entries()) {
      const record = (lap: Lap): void => {
        laps[i] = lap;
        showLanes(laps);
      };
      const result = await solve(game, { algorithm, threads, signal, timeLimit: CAP_SECONDS, onProgress: record });
      record({ ...result, seconds: result.stats.solveSeconds });
      signal.throwIfAborted();
    }
    byId("verdict").textContent = verdict(laps);
  } catch (error) {
    byId("verdict").textContent = signal.aborted ? "The race was stopped." : messageOf(error);
  } finally {
    game?.release();
  }
}

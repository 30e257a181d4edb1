// A finished solve on the page: the best structure or a runner-up, its downloads and its payoffs.
import type { Coalition, Result } from "coalition-solver";
import { byId, make, messageOf } from "../elements.js";
import type { Problem } from "../input/problem.js";
import { showNumber } from "../numbers.js";
import { counted } from "../words.js";
import { showCards } from "./cards.js";
import { offerDownloads, withdrawDownloads } from "./download.js";
import { hideNetwork, showNetwork } from "./network.js";
import { clearPayoffs, columnsOf, divide, type Division, showPayoffs } from "./payoffs.js";

interface Answer {
  problem: Problem;
  result: Result;
  /** 0 for the best structure. */
  rank: number;
  division?: Division;
}

const payoffPanel = byId<HTMLDetailsElement>("payoffs");
let answer: Answer | undefined;

/** With `best`, the coalitions that differ from it are marked. */
export function showStructure(problem: Problem, coalitions: readonly Coalition[], best = coalitions): void {
  byId("results").classList.remove("stale");
  byId("answer-title").textContent = counted(coalitions.length, problem.words.group, problem.words.groups);
  showCards(coalitions, problem, best);
  showNetwork(coalitions, problem);
}

function draw({ problem, result, rank, division }: Answer): void {
  const { coalitions } = [result, ...result.alternatives][rank];
  const columns = division ? columnsOf(division, problem.options.minimize) : [];
  showStructure(problem, coalitions, result.coalitions);
  offerDownloads(problem, result, coalitions, rank === 0 ? columns : []);
  if (division && rank === 0) showPayoffs(division, columns);
  else if (division) clearPayoffs("Payoffs are for the best answer only.");
}

function offerRanks(shown: Answer): void {
  const { result } = shown;
  const choices = [result, ...result.alternatives].map(({ value }, rank) => {
    const radio = Object.assign(document.createElement("input"), { type: "radio", name: "rank", checked: rank === shown.rank });
    radio.onchange = () => draw(Object.assign(shown, { rank }));
    return make("label", "", radio, rank === 0 ? "Best" : `No. ${rank + 1}`, make("span", "hint", `(${showNumber(value)})`));
  });
  byId("ranks").hidden = choices.length < 2;
  byId("ranks").replaceChildren(...choices);
}

/** The cards and the network stay, dimmed, so that the page does not jump while the next solve starts. */
export function retireAnswer(): void {
  answer = undefined;
  byId("results").classList.add("stale");
  byId("ranks").hidden = true;
  withdrawDownloads();
  clearPayoffs("Payoffs follow once the answer is proven best.");
}

export function clearAnswer(): void {
  retireAnswer();
  byId("answer-title").textContent = "Answer";
  byId("coalitions").replaceChildren();
  payoffPanel.hidden = true;
  hideNetwork();
}

export function showAnswer(problem: Problem, result: Result): void {
  if (result.value === null) return clearAnswer();
  const shown = (answer = { problem, result, rank: 0 });
  byId("payoffs-title").textContent = problem.options.minimize ? "Who pays what" : "Who gets what";
  // Bids that exclude each other make no game in which a coalition has a value of its own.
  payoffPanel.hidden = result.coalitions.some(({ winner }) => winner !== undefined);
  byId("payoff-scope").onchange = () => draw(shown);
  offerRanks(shown);
  draw(shown);
}

/** Payoffs can cost far more than the solve, so they are computed only while their panel is open. */
export function wantsPayoffs(): boolean {
  return payoffPanel.open && !payoffPanel.hidden && answer?.result.status === "optimal" && !answer.division;
}

export async function addPayoffs(signal: AbortSignal): Promise<void> {
  const shown = answer;
  if (!shown || !wantsPayoffs()) return;
  clearPayoffs("Computing payoffs…");
  try {
    const division = await divide(shown.problem, signal);
    if (answer !== shown) return;
    if (signal.aborted) return clearPayoffs("Stopped before the payoffs were known.");
    if (division.result.status !== "optimal") return clearPayoffs("Time ran out before the payoffs were known. Raise “Time limit”.");
    adoptStructure(shown.result, division.result);
    draw(Object.assign(shown, { division }));
  } catch (error) {
    clearPayoffs(messageOf(error));
  }
}

/** Where structures tie, the payoffs may be for another than the one on show. That one then comes first. */
function adoptStructure(result: Result, { coalitions }: Result): void {
  const same = result.alternatives.find((other) => JSON.stringify(other.coalitions) === JSON.stringify(coalitions));
  if (same) same.coalitions = result.coalitions;
  result.coalitions = coalitions;
}

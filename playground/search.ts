// One solve, from the controls to the answer, shown as it goes.
import { type Progress, type Result, solve } from "coalition-solver";
import { wasReplaced } from "./activity.js";
import { addPayoffs, clearAnswer, retireAnswer, showAnswer, showStructure } from "./answer/answer.js";
import { Chart } from "./answer/chart.js";
import { describeOutcome, ENDINGS, type Tone } from "./answer/outcome.js";
import { byId, make, messageOf } from "./elements.js";
import { chosenProblem, type Problem } from "./input/problem.js";
import { inPageTerms, waysOut } from "./input/rules.js";
import { showNumber, showPercent, showSeconds } from "./numbers.js";
import { counted } from "./words.js";

/** The solve shares this thread, so drawing the best structure so far waits this long, and takes at most this part of the time. */
const REDRAW = { ms: 500, part: 0.1 };

const chart = new Chart(byId("chart"));

function showStatus(text: string, tone: Tone, fraction: number | null = null): void {
  const status = byId("status");
  // A screen reader speaks every write.
  if (status.textContent !== text) status.textContent = text;
  status.dataset.tone = tone;
  if (fraction === null) byId("progress").removeAttribute("value");
  else byId<HTMLProgressElement>("progress").value = fraction;
}

function say(message: string, kind = ""): void {
  byId("messages").append(make("p", `message ${kind}`, inPageTerms(message)));
}

function showFigures({ value, bound, gap }: Progress | Result, seconds: number): void {
  const figures = { value: showNumber(value), bound: showNumber(bound), gap: showPercent(gap), time: showSeconds(seconds) };
  for (const [id, text] of Object.entries(figures)) byId(id).textContent = text;
  byId("figures").hidden = false;
  byId("search").hidden = !chart.hasCourse;
  if (chart.hasCourse) chart.draw();
}

async function solveWatched(problem: Problem, signal: AbortSignal): Promise<Result> {
  let frame = 0;
  let drawnValue: number | null = null;
  let drawAt = performance.now() + REDRAW.ms;
  const show = (progress: Progress): void => {
    showStatus(progress.phase === "loading" ? "Computing values" : "Searching", "busy", progress.fraction);
    showFigures(progress, progress.seconds);
    const start = performance.now();
    if (progress.value === drawnValue || start < drawAt) return;
    byId("outcome").textContent = "This is the best answer so far. The search goes on for a better one, or a proof. Stop it to keep this one.";
    showStructure(problem, progress.coalitions);
    drawnValue = progress.value;
    drawAt = start + Math.max(REDRAW.ms, (performance.now() - start) / REDRAW.part);
  };
  const onProgress = (progress: Progress): void => {
    if (progress.notice) say(progress.notice);
    chart.add(progress.seconds, progress.bound, progress.value);
    cancelAnimationFrame(frame);
    frame = requestAnimationFrame(() => show(progress));
  };
  chart.reset(problem.options.minimize ?? false);
  showStatus("Searching", "busy");
  return solve(problem.game, { ...problem.options, signal, onProgress }).finally(() => cancelAnimationFrame(frame));
}

function showEnding(problem: Problem, result: Result): void {
  const { game, words, options } = problem;
  const seconds = result.stats.loadSeconds + result.stats.solveSeconds;
  chart.add(seconds, result.bound, result.value);
  showFigures(result, seconds);
  // Notices are about a search that is under way.
  byId("messages").replaceChildren();
  showAnswer(problem, result);
  showStatus(...ENDINGS[result.status]);
  byId("outcome").textContent = describeOutcome(result, words, options.minimize);
  if (result.status === "infeasible") {
    const ways = new Intl.ListFormat("en", { type: "disjunction" }).format(waysOut(game));
    say(`${result.message ?? ""} ${ways && `You could ${ways}.`}`.trim(), "error");
    byId("figures").hidden = true;
  } else if (result.status === "optimal" && result.alternatives.length + 1 < options.top!) {
    say(`The rules allow only ${counted(result.alternatives.length + 1, "answer")}.`);
  }
}

export function showWaiting(): void {
  retireAnswer();
  byId("messages").replaceChildren();
  byId("outcome").textContent = "Working…";
  showStatus("Reading", "busy");
}

export async function search(signal: AbortSignal): Promise<void> {
  showWaiting();
  try {
    const problem = await chosenProblem(signal, (fraction) => showStatus("Reading", "busy", fraction));
    const result = await solveWatched(problem, signal);
    if (wasReplaced(signal)) return;
    showEnding(problem, result);
    await addPayoffs(signal);
  } catch (error) {
    if (wasReplaced(signal)) return;
    clearAnswer();
    byId("figures").hidden = byId("search").hidden = true;
    byId("outcome").textContent = "";
    if (signal.aborted) return showStatus(...ENDINGS.aborted);
    showStatus("Not solved", "bad");
    say(messageOf(error), "error");
  }
}

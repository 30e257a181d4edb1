import { abandon, begin, runOnSubmit, stop } from "./activity.js";
import { addPayoffs, clearAnswer, wantsPayoffs } from "./answer/answer.js";
import { prepareNetwork } from "./answer/network.js";
import { byId } from "./elements.js";
import { prepareGenerator } from "./input/generator.js";
import { preparePicker } from "./input/picker.js";
import { chooseSource, chooseTask, currentTask } from "./input/problem.js";
import { forgetData, prepareReading } from "./input/reading.js";
import { showSplit } from "./input/rules.js";
import { prepareSources, sampleOf, type Source } from "./input/source.js";
import { prepareRace, race } from "./race/race.js";
import { search, showWaiting } from "./search.js";
import { TASKS } from "./tasks.js";
import { counted } from "./words.js";

/** A solve waits this long for the next key. */
const TYPING_MS = 250;

const solveButton = byId<HTMLButtonElement>("solve");
const payoffPanel = byId<HTMLDetailsElement>("payoffs");
let timer = 0;

/** The answer on show is out of date from this moment, even if the solve waits. */
function solveAgain(delay = 0): void {
  clearTimeout(timer);
  abandon();
  showWaiting();
  timer = window.setTimeout(() => begin(solveButton, search), delay);
}

/** The address names the task, so that it can be linked to and the Back button works. */
function openTask(): void {
  const id = [...Object.keys(TASKS), "race"].find((name) => location.hash === `#${name}`) ?? "teams";
  for (const link of byId("tasks").querySelectorAll("a")) link.ariaCurrent = link.hash === `#${id}` ? "page" : null;
  byId("setup").hidden = byId("results").hidden = id === "race";
  byId("race-card").hidden = id !== "race";
  clearTimeout(timer);
  abandon();
  if (id === "race") return forgetData();
  clearAnswer();
  chooseTask(TASKS[id]);
  payoffPanel.open = TASKS[id].showsPayoffs ?? false;
  solveAgain();
}

function takeSource(source: Source): void {
  if (byId("setup").hidden || !currentTask().sample) {
    history.pushState(null, "", "#teams");
    openTask();
  }
  chooseSource(source);
  solveAgain(typeof source.data === "string" ? TYPING_MS : 0);
}

byId("engine").textContent = `WebAssembly SIMD · ${crossOriginIsolated ? counted(navigator.hardwareConcurrency, "thread") : "1 thread (page not isolated)"}`;
// On a phone the rules would push the answer far down.
byId<HTMLDetailsElement>("rules").open = matchMedia("(min-width: 801px)").matches;

prepareReading();
prepareGenerator();
prepareNetwork();
prepareRace();
preparePicker(solveAgain);
prepareSources(takeSource);
byId("sample").onclick = () => takeSource(sampleOf(currentTask())!);
byId("setup").addEventListener("input", ({ target }) => {
  const { name, type } = target as HTMLInputElement;
  showSplit();
  if (name) solveAgain(type === "number" || type === "range" ? TYPING_MS : 0);
});
payoffPanel.addEventListener("toggle", () => wantsPayoffs() && begin(solveButton, addPayoffs));
// Enter in a field would otherwise press the button, which may read "Stop" by then.
byId("setup").addEventListener("keydown", (event) => event.key === "Enter" && event.target instanceof HTMLInputElement && event.preventDefault());
runOnSubmit(solveButton, search);
runOnSubmit(byId("start-race"), race);
addEventListener("keydown", ({ key }) => key === "Escape" && stop());
addEventListener("hashchange", openTask);

openTask();

// The task at hand, its data and its rules. Each task keeps its own while the visitor looks at another.
import { type Game, type GraphGame, InputError, type SolveOptions } from "coalition-solver";
import { byId } from "../elements.js";
import { type Task, TASKS } from "../tasks.js";
import { GAME_WORDS, type Words } from "../words.js";
import { applySettings, currentSettings, isChecked, type Settings, showWords } from "./controls.js";
import { generatedGame } from "./generator.js";
import { allGroups, type Group, offerNames, setGroups } from "./picker.js";
import { type Data, forgetData, readData } from "./reading.js";
import { chosenOptions, showSplit } from "./rules.js";
import { sampleOf, showSource, type Source } from "./source.js";
import { showUnderstood } from "./understood.js";

export interface Problem {
  game: Game;
  options: SolveOptions;
  words: Words;
  network?: GraphGame;
}

interface Work {
  task: Task;
  source?: Source;
  settings: Settings;
  groups: Group[];
  /** The kind of game that the controls were last set for. */
  kind: Game["kind"];
}

const works = new Map<Task, Work>();
let defaults: Settings | undefined;
let work: Work;

export const currentTask = (): Task => work?.task ?? TASKS.teams;

export function chooseTask(task: Task): void {
  defaults ??= currentSettings();
  if (work) Object.assign(work, { settings: currentSettings(), groups: allGroups() });
  work = works.get(task) ?? { task, source: sampleOf(task), settings: { ...defaults, ...task.settings }, groups: [], kind: task.kinds[0] };
  works.set(task, work);
  applySettings(work.settings);
  setGroups(work.groups);
  showWords(task.words);
  showSplit();
  byId("data").hidden = !task.sample;
  byId("generator").hidden = !!task.sample;
  if (task.sample) {
    byId("layout").textContent = task.sample.layout;
    Object.assign(byId("template"), { href: task.sample.url, download: task.sample.name });
  }
  if (work.source) showSource(work.source);
}

export function chooseSource(source: Source): void {
  // A corrected file is read as before, but what suited one file says nothing about another.
  if (source.title !== work.source?.title) applySettings({ format: "", order: "", weight: "", threshold: "", sheet: "", onePer: work.task.settings.onePer ?? "" });
  work.source = source;
  showSource(source);
}

/** Any data may be given to any task, but a team size that was set for a class would only stand in the way of an auction. */
function adaptTo({ kind }: Game): Words {
  const suits = (given: Game["kind"]): boolean => work.task.kinds.includes(given);
  if (suits(kind) !== suits(work.kind)) applySettings({ split: (suits(kind) && work.task.settings.split) || "any" });
  work.kind = kind;
  showSplit();
  return suits(kind) ? work.task.words : GAME_WORDS;
}

async function chosenData(signal: AbortSignal, onProgress: (fraction: number) => void): Promise<Pick<Data, "game" | "minimize" | "network" | "modularity">> {
  if (!work.source) {
    forgetData();
    return { game: generatedGame(), minimize: isChecked("minimize") };
  }
  const data = await readData(work.source, { signal, onProgress }).catch((error) => {
    if (!signal.aborted) showUnderstood(undefined, GAME_WORDS);
    throw error instanceof InputError ? new Error(`${error.message}\n\nWhat suits this task: ${work.task.sample!.layout}`) : error;
  });
  signal.throwIfAborted();
  showUnderstood(data, adaptTo(data.game));
  return data;
}

export async function chosenProblem(signal: AbortSignal, onReading: (fraction: number) => void): Promise<Problem> {
  const { game, minimize, network, modularity } = await chosenData(signal, onReading);
  const words = { ...adaptTo(game), ...(modularity && { value: "modularity" }) };
  showWords(words);
  offerNames(game.names);
  return { game, network, words, options: { ...chosenOptions(game, words), minimize } };
}

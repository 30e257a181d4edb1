// The options of a solve, from the controls.
import type { Constraints, Game, SolveOptions } from "coalition-solver";
import { byId } from "../elements.js";
import { counted, type Words } from "../words.js";
import { chosen, fillMenu, isChecked, nameControl, numberIn, showField } from "./controls.js";
import { pickedGroups } from "./picker.js";
import { countsForSize, describeSplit, evenSplit } from "./sizes.js";

type Split = "any" | "size" | "count" | "range";

const CONTROLS_OF_SPLIT: Record<Split, string[]> = { any: [], size: ["size"], count: ["count"], range: ["minSize", "maxSize"] };

/** Where agents may stay unassigned, their number says nothing about the sizes. */
const mustAssignAll = (game: Game): boolean => !(game.kind === "listed" && game.unassigned);

function atMostAll(name: string, { agents }: Game, words: Words): number {
  const number = numberIn(name)!;
  if (number > agents) throw new Error(`${nameControl(name)} is ${number}, but the data has only ${counted(agents, words.agent, words.agents)}.`);
  return number;
}

function splitEvenly({ agents }: Game, counts: readonly number[], words: Words): Constraints {
  const plans = counts.map((count) => describeSplit(agents, count, words));
  fillMenu("remainder", plans.map((plan) => [plan, plan]));
  if (plans.length === 1) byId("plan").textContent = `That makes ${plans[0]}.`;
  return evenSplit(agents, counts[plans.indexOf(chosen("remainder")!)]);
}

const SPLITS: Record<Split, (game: Game, words: Words) => Constraints> = {
  any: () => ({}),
  size(game, words) {
    const size = atMostAll("size", game, words);
    return mustAssignAll(game) ? splitEvenly(game, countsForSize(game.agents, size), words) : { minSize: size, maxSize: size };
  },
  count(game, words) {
    const count = atMostAll("count", game, words);
    return isChecked("even") && mustAssignAll(game) ? splitEvenly(game, [count], words) : { minCoalitions: count, maxCoalitions: count };
  },
  range() {
    const [minSize, maxSize] = [numberIn("minSize"), numberIn("maxSize")];
    if (minSize! > maxSize!) throw new Error(`${nameControl("minSize")} must not be above ${nameControl("maxSize")}.`);
    return { minSize, maxSize };
  },
};

export function showSplit(): void {
  for (const part of document.querySelectorAll<HTMLElement>("[data-split]")) part.hidden = part.dataset.split !== chosen("split");
}

/** Also says, beside the controls, what sizes they come to. */
export function chosenOptions(game: Game, words: Words): SolveOptions {
  byId("plan").textContent = "";
  showField("remainder", false);
  byId("even").parentElement!.hidden = !mustAssignAll(game);
  return {
    ...SPLITS[chosen<Split>("split")!](game, words),
    ...pickedGroups(),
    top: 1 + (numberIn("runnersUp") ?? 0),
    timeLimit: numberIn("timeLimit"),
    algorithm: game.kind === "random" ? chosen<"auto" | "aipa" | "dp">("algorithm") : "auto",
  };
}

/** What the visitor could change when no structure meets the rules. */
export function waysOut(game: Game): string[] {
  const groups = Object.entries(pickedGroups()).filter(([, picked]) => picked.length > 0);
  const ways = [
    ...CONTROLS_OF_SPLIT[chosen<Split>("split")!].map((name) => `change ${nameControl(name)}`),
    ...groups.map(([kind]) => `remove a rule made with ${nameControl(kind)}`),
  ];
  return game.kind === "listed" && !game.unassigned ? [...ways, `tick ${nameControl("unassigned")}`] : ways;
}

/** The solver's messages name its options. This names the controls that set them. */
export function inPageTerms(message: string): string {
  const bySplit = (option: string): string => (chosen("split") === "range" ? option : (CONTROLS_OF_SPLIT[chosen<Split>("split")!][0] ?? "maxSize"));
  return message
    .replace(/\b(min|max)(Size|Coalitions)\b/g, (option) => nameControl(bySplit(option)))
    .replace(/(?<=cannot honour )(together|apart|top)\b/, (option) => nameControl(option === "top" ? "runnersUp" : option))
    .replace("set a time limit or a gap", "press “Stop”")
    .replace(/Use auto, or leave the option out/, `Set ${nameControl("algorithm")} to auto`);
}

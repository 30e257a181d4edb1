// A structure, as a card for each coalition.
import type { Coalition } from "coalition-solver";
import { byId, coloured, make, makeNames } from "../elements.js";
import type { Problem } from "../input/problem.js";
import { showNumber } from "../numbers.js";
import { alphabetical, capitalised, counted } from "../words.js";

const MAX_CARDS = 300;
/** A longer list of names runs on like text. */
const MAX_STACKED = 8;

const keyOf = ({ members, winner }: Coalition): string => JSON.stringify([members, winner]);

function makeCard(title: string, names: readonly string[], note: string): HTMLElement {
  const members = make("p", names.length > MAX_STACKED ? "names" : "stack", ...makeNames(alphabetical(names)));
  return make("li", "", make("h3", "", make("bdi", "", title)), members, make("p", "hint", note));
}

export function showCards(coalitions: readonly Coalition[], { game, words }: Problem, best: readonly Coalition[]): void {
  const inBest = new Set(best.map(keyOf));
  const cards = coalitions.slice(0, MAX_CARDS).map((coalition, i) => {
    const { winner, names, value } = coalition;
    const size = names.length > MAX_STACKED ? ` · ${counted(names.length, words.agent, words.agents)}` : "";
    const card = makeCard(winner ?? `${capitalised(words.group)} ${i + 1}`, names, `${capitalised(words.value)} ${showNumber(value)}${size}`);
    if (!inBest.has(keyOf(coalition))) card.firstElementChild!.append(make("span", "pill", "differs"));
    return coloured(card, i);
  });
  if (coalitions.length > MAX_CARDS) cards.push(makeCard(`${coalitions.length - MAX_CARDS} more`, [], "The download has them all."));
  const assigned = new Set(coalitions.flatMap(({ members }) => members));
  const left = game.names.filter((_, agent) => !assigned.has(agent));
  if (left.length > 0) cards.push(makeCard("Unassigned", left, counted(left.length, words.agent, words.agents)));
  byId("coalitions").classList.toggle("wide", coalitions.some(({ members }) => members.length > MAX_STACKED));
  byId("coalitions").replaceChildren(...cards);
}

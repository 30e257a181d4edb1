// Who gets or pays what: the kinds of payoff side by side, with a row for each agent.
import { type Payoffs, payoffs, shapley } from "coalition-solver";
import { byId, coloured, make, makeBar } from "../elements.js";
import type { Problem } from "../input/problem.js";
import { showAligned, showNumber } from "../numbers.js";

type Amounts = readonly (number | null)[];

export interface Column {
  title: string;
  amounts: Amounts;
  about: string;
}

export interface Division extends Payoffs {
  /** In a cost game, what each agent would pay on its own. */
  alone?: Amounts;
}

const MAX_ROWS = 500;

export async function divide({ game, options }: Problem, signal: AbortSignal): Promise<Division> {
  const found = await payoffs(game, { ...options, top: 1, nucleolus: true, signal });
  if (!options.minimize || game.kind === "graph" || game.agents > MAX_ROWS) return found;
  const alone: (number | null)[] = [];
  for (let agent = 0; agent < game.agents; agent++) {
    // An agent that may not stand alone has no such cost.
    alone.push(await shapley(game, { coalition: [agent], minimize: true, signal }).then((amounts) => amounts[agent], () => null));
  }
  return { ...found, alone };
}

function describeStable({ stability }: Payoffs, minimize?: boolean): string {
  if (!stability || stability.core) return "one of the divisions under which no group does better on its own (the core).";
  const subsidy = showNumber(stability.subsidy, 4);
  return `no group does better on its own, but only if someone else ${minimize ? "pays" : "adds"} ${subsidy}. The core is empty.`;
}

/** The columns for the scope that is chosen. One that has no amount at all is left out, and a note of the division says why. */
export function columnsOf(division: Division, minimize?: boolean): Column[] {
  const isGrand = byId("payoff-scope").querySelector<HTMLInputElement>(":checked")!.value === "grand";
  const columns: [string, Amounts | null | undefined, string][] = [
    ["Alone", division.alone, "the cost without any partner."],
    ["Shapley", isGrand ? division.shapley : division.shapleyWithin, "what each adds on average, over all orders of joining."],
    ["Nucleolus", isGrand ? division.nucleolus : division.nucleolusWithin, "leaves the worst-off group as well off as it can be, then the next, and so on."],
    ["Stable", isGrand ? null : division.stability?.payoffs, describeStable(division, minimize)],
  ];
  return columns.flatMap(([title, amounts, about]) => (amounts?.some((amount) => amount !== null) ? [{ title, amounts, about }] : []));
}

function makeTable({ names, result }: Division, columns: readonly Column[]): HTMLElement[] {
  const known = columns.flatMap(({ amounts }) => amounts.map((amount) => amount ?? 0));
  const least = known.reduce((a, b) => Math.min(a, b), 0);
  const span = known.reduce((a, b) => Math.max(a, b), 0) - least || 1;
  const makeCell = (amount: number | null): HTMLElement =>
    make("td", "", make("span", "amount", showAligned(amount, span)), makeBar(Math.abs(amount ?? 0) / span, (Math.min(0, amount ?? 0) - least) / span));
  const makeRow = (agent: number): HTMLElement =>
    make("tr", "", Object.assign(make("th", "", make("bdi", "", names[agent])), { scope: "row" }), ...columns.map(({ amounts }) => makeCell(amounts[agent])));
  const assigned = new Set(result.coalitions.flatMap(({ members }) => members));
  const total = ({ amounts }: Column): string => showAligned(amounts.includes(null) ? null : amounts.reduce<number>((sum, amount) => sum + amount!, 0), span);
  return [
    make("thead", "", make("tr", "", make("th", "", "Name"), ...columns.map(({ title }) => make("th", "", title)))),
    ...result.coalitions.map(({ members }, i) => coloured(make("tbody", "", ...members.map(makeRow)), i)),
    make("tbody", "", ...[...names.keys()].filter((agent) => !assigned.has(agent)).map(makeRow)),
    make("tfoot", "", make("tr", "", make("th", "", "Total"), ...columns.map((column) => make("td", "", total(column))))),
  ];
}

/** Says why there are no payoffs to show. */
export function clearPayoffs(note: string): void {
  byId("payoff-scope").hidden = true;
  byId("payoff-table").replaceChildren();
  byId("payoff-notes").replaceChildren(make("li", "", note));
}

export function showPayoffs(division: Division, columns: readonly Column[]): void {
  const fits = division.names.length <= MAX_ROWS;
  const notes = fits ? division.notes : [...division.notes, "There are too many rows to show here. The download has them all."];
  byId("payoff-scope").hidden = false;
  byId("payoff-table").replaceChildren(...(fits && columns.length > 0 ? makeTable(division, columns) : []));
  byId("payoff-notes").replaceChildren(
    ...columns.map(({ title, about }) => make("li", "", make("b", "", `${title}: `), about)),
    ...notes.map((note) => make("li", "message", note)),
  );
}

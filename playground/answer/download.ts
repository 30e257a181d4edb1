// The answer as a file.
import type { Coalition, Result } from "coalition-solver";
import Papa from "papaparse";
import { byId } from "../elements.js";
import type { Problem } from "../input/problem.js";
import { capitalised } from "../words.js";
import type { Column } from "./payoffs.js";

/** One row for each agent, by coalition. Those that are unassigned come last, with empty cells. */
function toCsv({ game, words }: Problem, coalitions: readonly Coalition[], payoffs: readonly Column[]): string {
  const hasWinners = coalitions.some(({ winner }) => winner !== undefined);
  const group = capitalised(words.group);
  const header = ["Name", group, ...(hasWinners ? ["Winner"] : []), `${group} ${words.value}`, ...payoffs.map(({ title }) => title)];
  const row = (agent: number, number?: number, coalition?: Coalition): unknown[] => [
    game.names[agent],
    number,
    ...(hasWinners ? [coalition?.winner] : []),
    coalition && Number(coalition.value.toPrecision(15)),
    ...payoffs.map(({ amounts }) => amounts[agent]),
  ];
  const rows = new Map(coalitions.flatMap((coalition, i) => coalition.members.map((agent) => [agent, row(agent, i + 1, coalition)] as const)));
  const unassigned = game.names.flatMap((_, agent) => (rows.has(agent) ? [] : [row(agent)]));
  // The byte order mark makes spreadsheets read the names as UTF-8, and an apostrophe keeps them from running one as a formula.
  return `${Papa.BYTE_ORDER_MARK}${Papa.unparse([header, ...rows.values(), ...unassigned], { escapeFormulae: /^\s*[=+\-@]|^[\t\r]/ })}\r\n`;
}

let url = "";

function offer(extension: "csv" | "json", name = "", write?: () => string): void {
  const button = byId<HTMLButtonElement>(`download-${extension}`);
  button.disabled = !write;
  button.onclick = () => {
    URL.revokeObjectURL(url);
    url = URL.createObjectURL(new Blob([write!()], { type: extension === "csv" ? "text/csv" : "application/json" }));
    Object.assign(document.createElement("a"), { href: url, download: `${name.replaceAll(" ", "-")}.${extension}` }).click();
  };
}

/** The CSV file has the coalitions that are on show, and the JSON file the whole result. */
export function offerDownloads(problem: Problem, result: Result, coalitions: readonly Coalition[], payoffs: readonly Column[]): void {
  offer("csv", problem.words.groups, () => toCsv(problem, coalitions, payoffs));
  offer("json", problem.words.groups, () => `${JSON.stringify(result, null, 2)}\n`);
}

export function withdrawDownloads(): void {
  offer("csv");
  offer("json");
}

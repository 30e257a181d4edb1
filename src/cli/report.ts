// Results as people read them.
import type { Coalition, Result, Status } from "../solver/run/result.js";
import { withFlags } from "./exit.js";
import { formatGap, formatTime, formatValue, valueColumn } from "./numbers.js";
import { safe } from "./terminal.js";

export interface Subject {
  names: readonly string[];
  minimize: boolean;
}

const ENDINGS: Record<Status, string> = {
  optimal: "Optimal",
  "gap-reached": "Within the gap",
  "time-limit": "Time limit reached",
  aborted: "Interrupted",
  feasible: "Not proven optimal",
  infeasible: "Infeasible",
};

/** Lists of names are wrapped at about this many characters, or at the terminal's width if that is less. */
const WIDTH = 110;
/** Sizes get a column once a coalition has more members than the eye counts. */
const MAX_UNCOUNTED = 10;

const shownName = (name: string): string => safe(name.includes(",") ? JSON.stringify(name) : name);

/** For a list that starts at column `indent`, where its further lines start too. */
function listNames(names: readonly string[], indent: number): string {
  const room = Math.max(20, Math.min(WIDTH, process.stdout.columns || WIDTH) - indent - 1);
  const lines: string[] = [];
  for (const name of names.map(shownName)) {
    if (lines.length > 0 && lines.at(-1)!.length + 2 + name.length <= room) lines[lines.length - 1] += `, ${name}`;
    else lines.push(name);
  }
  return lines.join(`,\n${" ".repeat(indent)}`);
}

/** Names go in the last column, since their width on a terminal is not known. */
export function table(...columns: string[][]): string {
  return columns[0].map((_, row) => columns.reduce((line, column) => `${line}  ${column[row]}`, "")).join("\n");
}

function summary(value: number, { length }: Coalition[], { minimize }: Subject): string {
  return `${minimize ? "cost" : "value"} ${formatValue(value)} in ${length} coalition${length === 1 ? "" : "s"}`;
}

/** Thousands of alternatives share most of their coalitions, whose names are then laid out once. */
const listed = new WeakMap<Coalition, { indent: number; text: string }>();

function listMembers(coalition: Coalition, indent: number): string {
  const { names, winner } = coalition;
  let known = listed.get(coalition);
  if (known?.indent !== indent) listed.set(coalition, (known = { indent, text: listNames(names, indent) + (winner === undefined ? "" : `  (winner: ${safe(winner)})`) }));
  return known.text;
}

function structure(coalitions: Coalition[], { names, minimize }: Subject): string[] {
  const assigned = new Uint8Array(names.length);
  for (const { members } of coalitions) for (const agent of members) assigned[agent] = 1;
  const unassigned = names.filter((_, agent) => !assigned[agent]);
  const columns = [valueColumn(minimize ? "Cost" : "Value", coalitions.map(({ value }) => value))];
  if (coalitions.some(({ members }) => members.length > MAX_UNCOUNTED)) columns.push(valueColumn("Size", coalitions.map(({ members }) => members.length)));
  const indent = columns.reduce((width, [heading]) => width + heading.length + 2, 2);
  const members = coalitions.map((coalition) => listMembers(coalition, indent));
  const lead = `  Unassigned${unassigned.length > MAX_UNCOUNTED ? ` (${unassigned.length})` : ""}: `;
  return [
    coalitions.length > 0 ? table(...columns, ["Coalition", ...members]) : "",
    unassigned.length > 0 ? lead + listNames(unassigned, lead.length) : "",
  ];
}

/** What is proven about a result that is not optimal. */
function proof({ status, value, bound, gap }: Result, { minimize }: Subject): string {
  if (status === "optimal") return "";
  if (bound === null) return value === null ? "" : `\nNo bound is proven, so a ${minimize ? "cheaper" : "better"} structure may exist.`;
  return `\nNo structure ${minimize ? "costs less" : "is worth more"} than ${formatValue(bound)}${gap === null ? "" : ` (a gap of ${formatGap(gap)})`}.`;
}

export function resultParagraphs(result: Result, subject: Subject): string[] {
  const { status, value, coalitions, alternatives, message } = result;
  const found = value === null ? safe(withFlags(message ?? "no structure was found.")) : `${summary(value, coalitions, subject)}.`;
  return [
    `${ENDINGS[status]}: ${found}${proof(result, subject)}`,
    ...(value === null ? [] : structure(coalitions, subject)),
    ...alternatives.flatMap((next, i) => [`Rank ${i + 2}: ${summary(next.value, next.coalitions, subject)}.`, ...structure(next.coalitions, subject)]),
  ];
}

export function joined(paragraphs: string[]): string {
  return `${paragraphs.filter(Boolean).join("\n\n")}\n`;
}

/** `top` is the number of structures that was asked for. */
export function describeResult(result: Result, subject: Subject, top = 1): string {
  const { status, alternatives, stats } = result;
  return joined([
    ...resultParagraphs(result, subject),
    status === "optimal" && alternatives.length + 1 < top ? "There are no other structures." : "",
    `Loaded in ${formatTime(stats.loadSeconds)}, solved in ${formatTime(stats.solveSeconds)}.`,
  ]);
}

// Results as people read them.
import type { Coalition, Result, Status } from "../solver/result.js";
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

function listNames(names: readonly string[]): string {
  return names.map((name) => safe(name.includes(",") ? JSON.stringify(name) : name)).join(", ");
}

/** Names go in the last column, since their width on a terminal is not known. */
export function table(...columns: string[][]): string {
  return columns[0].map((_, row) => `  ${columns.map((column) => column[row]).join("  ")}`).join("\n");
}

function summary(value: number, { length }: Coalition[], { minimize }: Subject): string {
  return `${minimize ? "cost" : "value"} ${formatValue(value)} in ${length} coalition${length === 1 ? "" : "s"}`;
}

function structure(coalitions: Coalition[], { names, minimize }: Subject): string[] {
  const assigned = new Set(coalitions.flatMap(({ members }) => members));
  const unassigned = names.filter((_, agent) => !assigned.has(agent));
  const values = valueColumn(minimize ? "Cost" : "Value", coalitions.map(({ value }) => value));
  return [
    coalitions.length > 0 ? table(values, ["Coalition", ...coalitions.map((coalition) => listNames(coalition.names))]) : "",
    unassigned.length > 0 ? `  Unassigned: ${listNames(unassigned)}` : "",
  ];
}

export function resultParagraphs(result: Result, subject: Subject): string[] {
  const { status, value, bound, gap, coalitions, alternatives, message } = result;
  const found = value === null ? safe(withFlags(message ?? "no structure was found.")) : `${summary(value, coalitions, subject)}.`;
  const limit = bound === null ? "" : `\nNo structure ${subject.minimize ? "costs less" : "is worth more"} than ${formatValue(bound)}`;
  const proof = status === "optimal" || !limit ? "" : `${limit}${gap === null ? "" : ` (a gap of ${formatGap(gap)})`}.`;
  return [
    `${ENDINGS[status]}: ${found}${proof}`,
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

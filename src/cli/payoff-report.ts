// Payoffs as people read them.
import type { Payoffs } from "../payoff/types.js";
import { withFlags } from "./exit.js";
import { formatValue, valueColumn } from "./numbers.js";
import { joined, resultParagraphs, type Subject, table } from "./report.js";
import { safe } from "./terminal.js";

type Values = readonly (number | null)[];

interface Column {
  heading: string;
  values: Values | null | undefined;
  legend?: string;
}

const ERROR_DIGITS = 2;

/** An estimate is marked with a tilde, and followed by its standard errors. */
function shapleyColumns(heading: string, values: Values | null, errors: Values | null | undefined, meaning: string): Column[] {
  if (!errors?.some(Boolean)) return [{ heading, values, legend: `${meaning}.` }];
  return [
    { heading: `~${heading}`, values, legend: `an estimate of ${meaning}, and after it the standard error.` },
    { heading: "±", values: errors.map((error) => error && Number(error.toPrecision(ERROR_DIGITS))) },
  ];
}

function describeStability({ stability, result }: Payoffs): string {
  if (!stability || stability.core) return "a division in the core. No coalition does better alone.";
  const subsidised = `with a subsidy of ${formatValue(stability.subsidy)}, the least that will do, no coalition does better alone.`;
  return result.status === "optimal" ? `${subsidised} The core is empty.` : subsidised;
}

function describeLeastCore({ leastCore }: Payoffs): string {
  if (typeof leastCore !== "number") return "";
  return `Least core: ε = ${formatValue(leastCore)}, so the core of the grand coalition is ${leastCore > 0 ? "empty" : "not empty"}.`;
}

function columnsOf(payoffs: Payoffs): Column[] {
  const forStructure = "for the structure, in which each coalition divides its own value.";
  return [
    ...shapleyColumns("Shapley", payoffs.shapley, payoffs.shapleyError, "the Shapley value for the grand coalition"),
    ...shapleyColumns("Within", payoffs.shapleyWithin, payoffs.shapleyWithinError, "the Shapley value within the agent's own coalition"),
    { heading: "Banzhaf", values: payoffs.banzhaf?.raw, legend: "the mean of what the agent adds to the coalitions of the others." },
    { heading: "Normalised", values: payoffs.banzhaf?.normalized, legend: "the Banzhaf values, scaled to add up to 1." },
    { heading: "Stable", values: payoffs.stability?.payoffs, legend: describeStability(payoffs) },
    { heading: "Nucleolus", values: payoffs.nucleolus, legend: "the nucleolus for the grand coalition." },
    { heading: "Nuc. within", values: payoffs.nucleolusWithin, legend: `the nucleolus ${forStructure}` },
    { heading: "Prenucleolus", values: payoffs.prenucleolus, legend: "the prenucleolus for the grand coalition." },
    { heading: "Pre. within", values: payoffs.prenucleolusWithin, legend: `the prenucleolus ${forStructure}` },
  ];
}

export function describePayoffs(payoffs: Payoffs, subject: Subject): string {
  const columns = columnsOf(payoffs).filter(({ values }) => values?.some((value) => value !== null));
  const cells = columns.map(({ heading, values }) => valueColumn(heading, values!));
  const legend = [...columns.map(({ heading, legend }) => legend && `${heading}: ${legend}`), describeLeastCore(payoffs)];
  return joined([
    ...resultParagraphs(payoffs.result, subject),
    cells.length > 0 ? table(...cells, ["Agent", ...subject.names.map(safe)]) : "",
    legend.filter(Boolean).join("\n"),
    payoffs.notes.map((note) => safe(withFlags(note))).join("\n"),
  ]);
}

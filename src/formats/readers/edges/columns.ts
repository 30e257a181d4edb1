// The header of an edge list, and which of its columns hold what.
import { quote } from "../../../errors.js";
import { warnOfCosts } from "../../collect/costs.js";
import type { Reading } from "../../reading.js";
import type { Row } from "../../text/rows.js";

const ENDS = [
  [/^source$/i, /^target$/i],
  [/^from$/i, /^to$/i],
  [/^src$/i, /^dst$/i],
  [/^(node|agent|vertex)[ _]?[1a]$/i, /^(node|agent|vertex)[ _]?[2b]$/i],
];
const WEIGHT_HEADING = /^weights?$/i;
const ASIDE_HEADING = /^(|id|type|label|notes?|comments?|remarks?)$/i;

/** The columns of the two nodes, if these cells are the header of an edge list. */
export function endColumns(cells: string[]): number[] | undefined {
  const columns = ENDS.map((pair) => pair.map((heading) => cells.findIndex((cell) => heading.test(cell))));
  // The words of a title such as "Trips from Rome to Oslo" are not side by side.
  return columns.find(([from, to]) => from >= 0 && to >= 0 && (Math.abs(from - to) === 1 || cells.some((cell) => WEIGHT_HEADING.test(cell))));
}

/** Whether a line heads an edge list for certain. "Agent 1,Agent 2,Value" may as well head a list of coalitions. */
export function isEdgesHeader(line: string): boolean {
  const cells = line.split(/[\t,;|]/.test(line) ? /[\t,;|]/ : / +/).map((cell) => cell.replaceAll('"', "").trim());
  const ends = endColumns(cells);
  if (!ends || cells.some((cell) => /^(coalition|member)s?$/i.test(cell))) return false;
  return !/^agent/i.test(cells[ends[0]]) || cells.some((cell) => WEIGHT_HEADING.test(cell));
}

/** Returns a function that gives the nodes and any weight of a row under this header. */
export function fieldsUnder({ cells: headings, line }: Row, reading: Reading): (row: Row) => string[] {
  const [from, to] = endColumns(headings)!;
  const others = headings.flatMap((heading, i) => (i === from || i === to || ASIDE_HEADING.test(heading) ? [] : [i]));
  const weight = others.length === 1 ? others[0] : others.find((i) => WEIGHT_HEADING.test(headings[i]));
  if (weight !== undefined) warnOfCosts(headings[weight], reading);
  else if (others.length > 0) reading.warn(`line ${line}: no column is headed "weight", so ${quote(headings[others[0]])} is ignored and every edge weighs 1.`);
  return ({ cells }) => {
    // Cells past the header stay, so that they are refused or, after just two nodes, taken for the weight.
    const rest = [...(weight === undefined ? [] : [cells[weight] ?? ""]), ...cells.slice(headings.length)];
    const ends = [cells[from] ?? "", cells[to] ?? ""];
    return ends[1] === "" && rest.join("") === "" ? [ends[0]] : [...ends, ...rest];
  };
}

// A result as a spreadsheet.
import Papa from "papaparse";
import type { Result } from "../../solver/result.js";

/** @internal Text that a spreadsheet would run as a formula gets an apostrophe in front. Numbers do not. */
export const CSV_STYLE: Papa.UnparseConfig = { newline: "\n", escapeFormulae: /^\s*[=+\-@]|^[\t\r]/ };

/** @internal What to put between the members in a cell: the first separator that no name holds. */
export function membersSeparator(names: readonly string[]): string {
  return [" + ", "; ", " | "].find((mark) => !names.some((name) => name.includes(mark.trim()))) ?? " | ";
}

/** One row for each coalition of the best structure, which has rank 1, and of each alternative. */
export function resultToCsv(result: Result): string {
  const separator = membersSeparator(result.coalitions.flatMap(({ names }) => names));
  const rows = [result, ...result.alternatives].flatMap((structure, i) =>
    structure.coalitions.map(({ names, value }) => [i + 1, names.join(separator), value, structure.value, result.status]),
  );
  return `${Papa.unparse([["rank", "coalition", "value", "total", "status"], ...rows], CSV_STYLE)}\n`;
}

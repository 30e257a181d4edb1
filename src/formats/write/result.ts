// A result as a spreadsheet.
import Papa from "papaparse";

interface Structure {
  value: number | null;
  coalitions: readonly { names: readonly string[]; value: number; winner?: string }[];
}

/** What is written of a result of `solve`, which lies in a layer above. */
interface Result extends Structure {
  status: string;
  alternatives: readonly Structure[];
}

/** @internal Text that a spreadsheet would run as a formula gets an apostrophe in front. Numbers do not. */
export const CSV_STYLE: Papa.UnparseConfig = { newline: "\n", escapeFormulae: /^\s*[=+\-@]|^[\t\r]/ };

/** @internal What to put between the members in a cell: the first separator that no name holds. */
export function membersSeparator(names: readonly string[]): string {
  return [" + ", "; ", " | "].find((mark) => !names.some((name) => name.includes(mark.trim()))) ?? " | ";
}

/** One row for each coalition of the best structure, which has rank 1, and of each alternative. Winners get a last column. */
export function resultToCsv(result: Result): string {
  const separator = membersSeparator(result.coalitions.flatMap(({ names }) => names));
  const structures = [result, ...result.alternatives];
  const won = structures.some(({ coalitions }) => coalitions.some(({ winner }) => winner !== undefined));
  const rows = structures.flatMap((structure, i) =>
    structure.coalitions.map(({ names, value, winner = "" }) => [i + 1, names.join(separator), value, structure.value, result.status, ...(won ? [winner] : [])]),
  );
  return `${Papa.unparse([["rank", "coalition", "value", "total", "status", ...(won ? ["winner"] : [])], ...rows], CSV_STYLE)}\n`;
}

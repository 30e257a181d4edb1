// A result as a spreadsheet.
import Papa from "papaparse";
import { guarded, RESULT_HEADINGS, resultSpelling } from "../text/exact-names.js";

interface Structure {
  value: number | null;
  coalitions: readonly { names: readonly string[]; value: number; winner?: string }[];
}

/** What is written of a result of `solve`, which lies in a layer above. */
interface Result extends Structure {
  status: string;
  alternatives: readonly Structure[];
}

/** One row for each coalition of the best structure, which has rank 1, and of each alternative. Winners get a last column. */
export function resultToCsv(result: Result): string {
  const structures = [result, ...result.alternatives];
  const coalitions = structures.flatMap((structure) => structure.coalitions);
  const spell = resultSpelling([...new Set(coalitions.flatMap(({ names }) => names))]);
  const won = coalitions.some(({ winner }) => winner !== undefined);
  const rows = structures.flatMap((structure, i) =>
    structure.coalitions.map(({ names, value, winner = "" }) => [i + 1, spell(names), value, structure.value, result.status, ...(won ? [guarded(winner)] : [])]),
  );
  return `${Papa.unparse([[...RESULT_HEADINGS, ...(won ? ["winner"] : [])], ...rows], { newline: "\n" })}\n`;
}

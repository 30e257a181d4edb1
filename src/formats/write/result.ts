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
  // The alternatives of a large result share their coalitions, and each is quoted once.
  const distinct = new Set<Structure["coalitions"][number]>();
  for (const { coalitions } of structures) for (const coalition of coalitions) distinct.add(coalition);
  const coalitions = [...distinct];
  const spell = resultSpelling([...new Set(coalitions.flatMap(({ names }) => names))]);
  const won = coalitions.some(({ winner }) => winner !== undefined);
  const line = (...cells: unknown[]): string => Papa.unparse([cells]);
  const cells = new Map(coalitions.map((each) => [each, { own: line(spell(each.names), each.value), winner: won ? line("", guarded(each.winner ?? "")) : "" }]));
  const rows = structures.map(({ value, coalitions }, i) => {
    const total = line(value, result.status);
    return coalitions.map((each) => `${i + 1},${cells.get(each)!.own},${total}${cells.get(each)!.winner}\n`).join("");
  });
  return `${line(...RESULT_HEADINGS, ...(won ? ["winner"] : []))}\n${rows.join("")}`;
}

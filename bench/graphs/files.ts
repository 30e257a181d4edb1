// The public graphs with known values, from the folder that COALITION_DATA names.
import { existsSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import type { GraphGame, Result, SolveOptions } from "../../src/index.js";
import { readGameFile } from "../../src/node.js";

export interface KnownGraph {
  name: string;
  folder: string;
  path: string;
  value: number;
  /** Half a unit of the value's last digit. */
  rounding: number;
  proven: boolean;
  options: SolveOptions;
  read(): Promise<GraphGame>;
}

export function knownGraphs(): KnownGraph[] {
  const data = process.env.COALITION_DATA;
  if (!data || !existsSync(join(data, "large", "expected.tsv"))) return [];
  const rows = readFileSync(join(data, "large", "expected.tsv"), "utf8").trim().split(/\r?\n/).slice(1).map((line) => line.split("\t"));
  rows.unshift(["networks/../../graphs/karate.edges", "--format edges --modularity", "34", "0.4197896", "proven"]);
  return rows.filter(([file]) => /^(cplib|networks|teams)\//.test(file)).map(([file, flags, , value, status]) => {
    const flag = (name: string): string | undefined => new RegExp(`--${name} (\\w+)`).exec(flags)?.[1];
    const size = (name: string): number | undefined => (flag(name) ? Number(flag(name)) : undefined);
    const readOptions = { format: flag("format") as "cplib" | "edges" | undefined, modularity: flags.includes("--modularity") || undefined };
    return {
      name: basename(file).replace(/\.\w+$/, ""),
      path: join(data, "large", file),
      folder: file.split("/")[0],
      value: Number(value),
      rounding: 0.5 * 10 ** -(value.split(".")[1]?.length ?? 0),
      proven: status === "proven",
      options: { minSize: size("min-size"), maxSize: size("max-size") },
      read: async () => (await readGameFile(join(data, "large", file), readOptions)).game as GraphGame,
    };
  });
}

/** The structure is what the result says, no bound is below the known value, and no structure is above a proven one. */
export function checkKnown({ name, value, rounding, proven }: KnownGraph, game: GraphGame, result: Result): void {
  const members = result.coalitions.flatMap((coalition) => coalition.members);
  let sum = 0;
  for (const coalition of result.coalitions) for (const i of coalition.members) for (const j of coalition.members) if (j <= i) sum += game.weight(i, j);
  if (members.length !== game.agents || new Set(members).size !== game.agents) throw new Error(`${name}: the coalitions do not split the agents.`);
  if (!(Math.abs(sum - result.value!) <= 1e-9 * Math.abs(sum))) throw new Error(`${name}: the coalitions are worth ${sum}, not ${result.value}.`);
  if (!(result.bound! >= value - rounding)) throw new Error(`${name}: the bound ${result.bound} is below the known value ${value}.`);
  if (proven && sum > value + rounding) throw new Error(`${name}: ${sum} is above the optimum ${value}.`);
}

import { type Command, Option } from "commander";
import { MAX_TOP } from "../solver/run/options.js";
import type { Coalition, Result, Structure } from "../solver/run/result.js";
import { solve } from "../solver/solve.js";
import { withFlags } from "./exit.js";
import { decimal, examples, quietOption, wholeNumber } from "./flags.js";
import { describeResult } from "./report.js";
import { addSolvingFlags, runSolving, type SolvingFlags } from "./solving.js";
import { print, safe, safeLines, tell } from "./terminal.js";
import { redisOption } from "./worker.js";

async function printCsv(result: Result): Promise<void> {
  const { resultToCsv } = await import("../formats/write/result.js");
  const csv = resultToCsv(result);
  await print(process.stdout.isTTY ? safeLines(csv) : csv);
  if (result.value === null) tell(withFlags(result.message ?? `No structure was found (${result.status}).`));
}

/** One alternative at a time, since ten thousand may not fit in a string. Those of a large result share their coalitions. */
async function printJson({ alternatives, stats, message, ...best }: Result): Promise<void> {
  const texts = new WeakMap<Coalition, string>();
  const textOf = (coalition: Coalition): string => texts.get(coalition) ?? texts.set(coalition, safe(JSON.stringify(coalition))).get(coalition)!;
  const entry = ({ value, coalitions }: Structure): string => `{"value":${JSON.stringify(value)},"coalitions":[${coalitions.map(textOf).join()}]}`;
  await print(`${safe(JSON.stringify(best)).slice(0, -1)},"alternatives":[`);
  for (const [rank, structure] of alternatives.entries()) await print((rank > 0 ? "," : "") + entry(structure));
  await print(`],${safe(JSON.stringify({ stats, message })).slice(1)}\n`);
}

async function run(files: string[], flags: SolvingFlags & { csv?: boolean }): Promise<void> {
  const inPlace = flags.redis === undefined && (flags.algorithm ?? "auto") === "auto";
  const { answer, ...subject } = await runSolving(files, { ...flags, inPlace }, async (game, options) => ({ result: await solve(game, options) }));
  if (flags.json) return printJson(answer.result);
  return flags.csv ? printCsv(answer.result) : print(describeResult(answer.result, subject, flags.top));
}

export function register(program: Command): void {
  addSolvingFlags(program.command("solve").description("find the best coalition structure of a game"))
    .option("--gap <fraction>", "stop once the proven gap is at most this", decimal("a fraction from 0 to 1, such as 0.01 for 1%", (gap) => gap <= 1))
    .option("--top <k>", "find the k best structures", wholeNumber(1, MAX_TOP))
    .addOption(redisOption("compute the values on the workers of this Redis"))
    .option("--fresh", "with --redis: discard the results of an interrupted solve, and start again")
    .optionsGroup("Output:")
    .option("--json", "print the result as JSON")
    .addOption(new Option("--csv", "print one CSV row for each coalition").conflicts("json"))
    .addOption(quietOption())
    .helpOption("-h, --help", "show this help")
    .addHelpText(
      "after",
      examples(
        "solve --random ndcs --agents 20 --seed 7",
        "solve teams.csv --max-size 4 --together Ann,Bob --top 3",
        "solve costs.txt --order size --minimize --json",
        "solve friends.gml --modularity --time-limit 60",
        "solve class.xlsx --min-size 4 --max-size 4 --apart ann,bob",
        "solve bids.csv --unassigned --one-per bidder",
        "solve --module game.mjs --csv > result.csv",
      ) + "\n\nExit status: 0 with a structure, 1 with none, 2 for bad usage or input,\n3 for any other failure, 130 after Ctrl-C, which prints the best so far.",
    )
    .action(run);
}

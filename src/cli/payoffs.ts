import type { Command } from "commander";
import { type PayoffOptions, payoffs, type Payoffs } from "../payoff/api.js";
import type { Result } from "../solver/run/result.js";
import { examples, quietOption, wholeNumber } from "./flags.js";
import { describePayoffs } from "./payoff-report.js";
import { addSolvingFlags, runSolving, type SolvingFlags } from "./solving.js";
import { print, printJson } from "./terminal.js";

type Flags = SolvingFlags & Pick<PayoffOptions, "nucleolus" | "prenucleolus" | "banzhaf" | "samples">;

function withoutGame(result: Result, { nucleolus, prenucleolus, banzhaf, samples }: Flags): Payoffs {
  return {
    names: [],
    result,
    shapley: null,
    shapleyWithin: [],
    ...(samples && { shapleyError: null, shapleyWithinError: [] }),
    ...(banzhaf && { banzhaf: null }),
    stability: null,
    ...(nucleolus && { nucleolus: null, nucleolusWithin: null, leastCore: null }),
    ...(prenucleolus && { prenucleolus: null, prenucleolusWithin: null, leastCore: null }),
    notes: ["The run was stopped before the game was read."],
  };
}

async function run(files: string[], flags: Flags): Promise<void> {
  const { nucleolus, prenucleolus, banzhaf, samples, seed } = flags;
  const wanted = { nucleolus, prenucleolus, banzhaf, ...(samples && { samples, seed }) };
  const { answer, ...subject } = await runSolving(files, flags, (game, options) => payoffs(game, { ...options, ...wanted }));
  const found = "notes" in answer ? answer : withoutGame(answer.result, flags);
  return flags.json ? printJson(found) : print(describePayoffs(found, subject));
}

export function register(program: Command): void {
  addSolvingFlags(program.command("payoffs").description("solve a game, then divide its value: the Shapley value, the core and the nucleolus"))
    .optionsGroup("More payoffs:")
    .option("--nucleolus", "add the nucleolus, for the grand coalition and the structure, and the least core")
    .option("--prenucleolus", "the same, but an agent may get less than it would alone")
    .option("--banzhaf", "add the Banzhaf value, raw and normalised")
    .option("--samples <n>", "estimate the Shapley value from n random orders, which --seed decides", wholeNumber(2))
    .optionsGroup("Output:")
    .option("--json", "print the payoffs as JSON")
    .addOption(quietOption())
    .helpOption("-h, --help", "show this help")
    .addHelpText("after", examples("payoffs teams.csv", "payoffs costs.txt --order size --minimize --nucleolus --json", "payoffs --module game.mjs --samples 1000"))
    .action(run);
}

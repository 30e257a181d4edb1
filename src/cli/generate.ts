import { Argument, type Command, Option } from "commander";
import { WRITE_FORMATS, type WriteFormat } from "../formats/registry.js";
import { type Distribution, DISTRIBUTIONS, randomGame } from "../game/random.js";
import { agentsOption, examples, quietOption, wholeNumber } from "./flags.js";
import { interruptSignal } from "./interrupt.js";
import { ProgressBar } from "./progress.js";
import { print } from "./terminal.js";

interface GenerateFlags {
  agents: number;
  seed?: number;
  out: string;
  format?: WriteFormat;
  quiet?: boolean;
}

async function run(distribution: Distribution, { agents, seed, out, format, quiet }: GenerateFlags): Promise<void> {
  const game = randomGame({ distribution, agents, seed });
  if (out === "-") {
    // No file is left to remove, so Ctrl-C needs no handler, and the terminal is left to the reader's bar.
    const [{ gameChunks }, { tabulate }] = await Promise.all([import("../formats/write/game.js"), import("../solver/tabulate.js")]);
    for await (const chunk of gameChunks(game, "standard output", { format }, tabulate)) await print(chunk);
    return;
  }
  const { writeGameFile } = await import("../node.js");
  const bar = new ProgressBar({ quiet });
  try {
    await writeGameFile(game, out, { format, signal: interruptSignal(), onProgress: (fraction) => bar.update("writing", fraction) });
  } finally {
    bar.close();
  }
}

export function register(program: Command): void {
  program
    .command("generate")
    .description("write a seeded random game to a file")
    .addArgument(new Argument("<distribution>", "the distribution of the values").choices(DISTRIBUTIONS))
    .addOption(agentsOption().makeOptionMandatory())
    .option("--seed <s>", "the same seed gives the same game (default: 1)", wholeNumber(0))
    .requiredOption("--out <file>", "the file to write, or - for standard output")
    .addOption(new Option("--format <format>", "by default what the extension says, or else vector").choices(WRITE_FORMATS))
    .addOption(quietOption())
    .addHelpText("after", examples("generate ndcs --agents 20 --seed 7 --out game.npy", "generate uniform --agents 5 --out game.csv"))
    .action(run);
}

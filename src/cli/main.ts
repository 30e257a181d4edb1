#!/usr/bin/env node
// The `coalition` command. It loads only the subcommand that is named, which imports what is heavy only once it runs.
import { createRequire } from "node:module";
import { Command } from "commander";
import { runAndExit, withoutPasswords } from "./exit.js";
import { examples } from "./flags.js";
import { safeLines } from "./terminal.js";

const SUBCOMMANDS = Object.entries({
  solve: () => import("./solve.js"),
  payoffs: () => import("./payoffs.js"),
  generate: () => import("./generate.js"),
  shares: () => import("./shares.js"),
  evaluate: () => import("./evaluate.js"),
  worker: () => import("./worker.js"),
});

const { version } = createRequire(import.meta.url)("../../package.json") as { version: string };

const program = new Command("coalition")
  .description("Split agents into the coalitions that are worth most in total, and prove it.")
  .version(version)
  .exitOverride()
  .configureOutput({ outputError: (message, write) => write(safeLines(withoutPasswords(message))) })
  .showHelpAfterError("(add --help for the flags and examples)")
  .addHelpText("after", examples("solve --random ndcs --agents 20", "solve teams.csv", "payoffs costs.csv --minimize", "help solve"));

// Help, and the advice for a mistyped name, need them all.
const named = SUBCOMMANDS.filter(([name]) => name === process.argv[2]);
for (const [, load] of named.length > 0 ? named : SUBCOMMANDS) (await load()).register(program);

await runAndExit(() => program.parseAsync());

// The flags that say which game is meant, and the loading of that game.
import { type Command, Option } from "commander";
import { isPartFile } from "../dcvc/part-magic.js";
import { InputError, quote } from "../errors.js";
import type { ReadOptions, ReadResult } from "../formats/read.js";
import { type Order, ORDERS } from "../formats/reading.js";
import { type Format, FORMATS } from "../formats/registry.js";
import { type FunctionGame, moduleGame } from "../game/function.js";
import type { Game } from "../game/game.js";
import { type Distribution, DISTRIBUTIONS, randomGame } from "../game/random.js";
import { asFlag } from "./exit.js";
import { agentsOption, decimal, signedDecimal, wholeNumber } from "./flags.js";
import { divertLogs, safe } from "./terminal.js";

export interface GameFlags {
  random?: Distribution;
  agents?: number;
  seed?: number;
  module?: string;
  format?: Format;
  order?: Order;
  minimize?: boolean;
  modularity?: boolean;
  resolution?: number;
  weight?: string;
  threshold?: number;
  unassigned?: boolean;
  onePer?: string;
  sheet?: string;
  threads?: number;
  /** No flag: the command can solve a binary file where it lies. */
  inPlace?: boolean;
}

export interface Loaded extends Pick<ReadResult, "game" | "minimize" | "warnings"> {
  /** For a game from files: a sentence that says what they were read as. */
  account?: string;
}

type Limits = Pick<ReadOptions, "maxMemory" | "signal" | "onProgress">;

const FILE_FLAGS = ["format", "order", "modularity", "resolution", "weight", "threshold", "unassigned", "onePer", "sheet"] as const;

export function addGameFlags(command: Command): void {
  command
    .argument("[files...]", "a game file, - for standard input, or all the parts from coalition evaluate")
    .optionsGroup("The game:")
    .addOption(new Option("--random <distribution>", "a seeded random game").choices(DISTRIBUTIONS).conflicts(["module", ...FILE_FLAGS]))
    .addOption(agentsOption())
    .option("--seed <s>", "seeds --random and the genetic algorithm (default: 1)", wholeNumber(0))
    .addOption(new Option("--module <file>", "a module whose default export is { agents, value(members) }").conflicts([...FILE_FLAGS]))
    .addOption(new Option("--format <format>", "the format of the file, where it cannot be detected").choices(FORMATS))
    .addOption(new Option("--order <order>", "values go by bitmask (1, 2, 12, 3) or by size (1, 2, 3, 12)").choices(ORDERS))
    .option("--minimize", "the values are costs")
    .option("--modularity", "for a graph: maximise modularity, not the weight inside coalitions")
    .option("--resolution <r>", "with --modularity: above 1 favours smaller coalitions (default: 1)", decimal("a number such as 0.5 or 2"))
    .option("--weight <column>", "for a graph: the column or attribute that holds the weights")
    .option("--threshold <t>", "for a graph: take this off each listed weight, such as 0.5 off probabilities", signedDecimal("a number such as 0.5"))
    .option("--unassigned", "for a list of coalitions: agents may stay out of all of them")
    .option("--one-per <column>", "for a sheet of bids: at most one row wins for each value in this column")
    .option("--sheet <name>", "the sheet of a workbook (default: the first visible one with numbers)");
}

export function checkGameFlags(files: string[], { random, agents, module }: GameFlags): void {
  const flag = random ? "--random" : module === undefined ? undefined : "--module";
  if (flag && files.length > 0) throw new InputError(`Give either a file (${files[0]}) or ${flag}, not both.`);
  if (!flag && files.length === 0) {
    throw new InputError("Name a game: a file, - for standard input, --random DISTRIBUTION --agents N, or --module GAME.mjs.");
  }
  if (random && agents === undefined) throw new InputError("--random needs --agents, such as --agents 20.");
  if (!random && agents !== undefined) throw new InputError("--agents goes with --random only. Other games state their own agents.");
}

export function loadModule(path: string): Promise<FunctionGame> {
  divertLogs();
  return moduleGame(path);
}

export async function loadGame(files: string[], flags: GameFlags, limits: Limits): Promise<Loaded> {
  const { random, agents, seed, module, format, minimize } = flags;
  const plain = (game: Game): Loaded => ({ game, minimize: minimize ?? false, warnings: [] });
  if (random) return plain(randomGame({ distribution: random, agents: agents!, seed }));
  if (module !== undefined) return plain(await loadModule(module));

  if (files.some((file) => file !== "-" && isPartFile(file))) {
    const misplaced = FILE_FLAGS.find((flag) => flags[flag] !== undefined);
    if (misplaced) throw new InputError(`${asFlag(misplaced)} does not apply to the parts from coalition evaluate.`);
    const { mergeParts } = await import("../dcvc/parts.js");
    const game = await mergeParts(files, { minimize, ...limits });
    return { ...plain(game), account: `Read the parts as a table of all coalitions of ${game.agents} agents.` };
  }
  if (files.length > 1) {
    throw new InputError(
      `Got ${files.length} files (${files[0]}, ${files[1]}), but a game is one file, or the parts from coalition evaluate. ` +
        "A list after a flag takes commas and no spaces, as in --together Ann,Bob.",
    );
  }
  if (format === undefined && /\.[cm]?[jt]s$/i.test(files[0])) {
    throw new InputError(`${files[0]}: this is code, which is run only on request. For a game module, put --module before it.`);
  }
  const [{ fileInput }, { checkReadOptions, readInput }] = await Promise.all([import("../formats/files.js"), import("../formats/read.js")]);
  const { order, modularity, resolution, weight, threshold, unassigned, onePer, sheet, threads, inPlace } = flags;
  const options = { format, order, minimize, modularity, resolution, weight, threshold, unassigned, onePer, sheet, threads, inPlace, nameOption: asFlag, ...limits };
  checkReadOptions(options);
  const input = await fileInput(files[0], limits.signal);
  const read = await readInput(input, options);
  const place = read.sheet === undefined ? read.format : `${read.format}, sheet ${quote(read.sheet)}`;
  return { ...read, account: safe(`Read ${input.name} (${place}) as ${read.summary}.`) };
}

// `coalition shares`: who computes the values of which coalitions.
import { type Command, Option } from "commander";
import { MAX_WORKERS, planShares } from "../dcvc/shares.js";
import { InputError } from "../errors.js";
import { MAX_AGENTS, nameAgents } from "../game/agents.js";
import { decimal, examples, findAgents, listOf, wholeNumber } from "./flags.js";
import { print } from "./terminal.js";

interface Flags {
  agents: number;
  workers?: number;
  worker?: number;
  sizes?: number[];
  available?: string;
  times?: number[];
  excludeOwn?: boolean;
  list?: boolean;
}

const CHUNK_CHARACTERS = 2 ** 16;

export function timesOption(): Option {
  return new Option("--times <list>", "each worker's time for the same work: twice the time gets half the share").argParser(
    listOf(decimal("positive numbers, such as 20,40", (time) => time > 0)),
  );
}

export function requireWorker(worker: number, workers: number): void {
  if (worker < 1 || worker > workers) throw new InputError(`--worker counts from 1 to ${workers}, but is ${worker}.`);
}

async function printCoalitions(share: Iterable<readonly number[]>, prefix: string): Promise<void> {
  let text = "";
  for (const members of share) {
    text += `${prefix}${members.map((agent) => agent + 1).join()}\n`;
    if (text.length < CHUNK_CHARACTERS) continue;
    await print(text);
    text = "";
  }
  await print(text);
}

async function shares({ agents, sizes, times, worker, excludeOwn, list, ...flags }: Flags): Promise<void> {
  const workers = flags.workers ?? times?.length ?? agents;
  if (worker !== undefined) requireWorker(worker, workers);
  const large = sizes?.find((size) => size > agents);
  if (large) throw new InputError(`--sizes: ${agents} agents have no coalition of size ${large}.`);
  const available = flags.available === undefined ? undefined : findAgents(flags.available, nameAgents(agents), "--available");
  const plan = planShares({ agents, workers, times, sizes, available, excludeOwn });
  const grand = worker === undefined ? plan.grandCoalition : undefined;
  const shown = worker === undefined ? plan.workers.map(Number) : [worker - 1];
  if (list) {
    for (const uid of shown) await printCoalitions(plan.share(uid), worker === undefined ? `${uid + 1}\t` : "");
    if (grand) await printCoalitions([grand], "-\t");
    return;
  }
  const width = Math.max("coalitions".length, String(plan.count).length);
  const row = (label: string | number, count: string | bigint): Promise<void> =>
    print(`${String(label).padEnd(7)} ${String(count).padStart(width)}\n`);
  await row("worker", "coalitions");
  for (const uid of shown) await row(uid + 1, plan.share(uid).count);
  if (worker === undefined) await row("total", plan.count);
  if (grand) await print("\nThe grand coalition has no outsider, so it is in no share.\n");
}

export function register(program: Command): void {
  program
    .command("shares")
    .description("show how DCVC divides the coalitions among workers")
    .requiredOption("--agents <n>", "the number of agents", wholeNumber(1, MAX_AGENTS))
    .option("--workers <k>", "the number of workers (default: one for each time, or else each agent)", wholeNumber(1, MAX_WORKERS))
    .option("--worker <i>", "show only this worker, counted from 1", wholeNumber(0))
    .option("--sizes <list>", "the permitted sizes (default: all)", listOf(wholeNumber(1)))
    .option("--available <list>", "the agents that can join a coalition (default: all)")
    .addOption(timesOption())
    .option("--exclude-own", "give no agent a coalition that it belongs to; the grand coalition is listed apart")
    .option("--list", "print the coalitions, one a line; without --worker, each after its worker and a tab")
    .addHelpText(
      "after",
      examples(
        "shares --agents 6",
        "shares --agents 4 --exclude-own --list",
        "shares --agents 100 --sizes 1,2,3,4 --workers 2 --times 20,40",
        "shares --agents 6 --available 1,3,4,6 --workers 3 --worker 2 --list",
      ),
    )
    .action(shares);
}

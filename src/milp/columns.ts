// The columns of the integer program: one for each coalition that exists and that the rules permit.
import { formatBytes, InputError } from "../errors.js";
import { maskOf } from "../game/agents.js";
import { functionGame } from "../game/function.js";
import type { Game } from "../game/game.js";
import { ListBuilder, type ListedGame } from "../game/listed.js";
import { permits, type Rules } from "../game/rules.js";
import { badValue, isValidValue } from "../game/values.js";
import type { Run } from "../solver/run/run.js";
import { listPermitted } from "../solver/values/permitted.js";
import { breathe, machineMemory } from "../wasm/platform.js";

/** HiGHS has 2 GiB of Wasm memory, which a complete game of 20 agents about fills. */
const MAX_COLUMNS = 2 ** 20;
const MAX_MEMBERS = 2 ** 24;
/** What HiGHS needs at the least, before it starts to branch. */
const BYTES_PER_COLUMN = 400;
const BYTES_PER_MEMBER = 80;

function findExcess(columns: number, members: number, { options: { maxMemory = machineMemory() } }: Run): string | undefined {
  if (columns > MAX_COLUMNS || members > MAX_MEMBERS) {
    return (
      `The milp algorithm takes at most ${MAX_COLUMNS} coalitions (a complete game of 20 agents) with ${MAX_MEMBERS} ` +
      "members in all, and this game has more. Lower maxSize, or use auto."
    );
  }
  const bytes = columns * BYTES_PER_COLUMN + members * BYTES_PER_MEMBER;
  return bytes > maxMemory ? `HiGHS needs over ${formatBytes(bytes)} for this game, but the limit is ${formatBytes(maxMemory)}.` : undefined;
}

export function fits(columns: number, members: number, run: Run): boolean {
  return findExcess(columns, members, run) === undefined;
}

function requireFits(columns: number, members: number, run: Run): void {
  const excess = findExcess(columns, members, run);
  if (excess) throw new InputError(excess);
}

function countPermittedSizes(agents: number, { minSize, maxSize }: Rules): { coalitions: number; members: number } {
  const total = { coalitions: 0, members: 0 };
  for (let size = minSize; size <= maxSize && total.coalitions <= MAX_COLUMNS; size++) {
    let count = 1;
    for (let i = 0; i < Math.min(size, agents - size); i++) count = (count * (agents - i)) / (i + 1);
    total.coalitions += count;
    total.members += count * size;
  }
  return total;
}

/** Lets the event loop turn on the way, and resolves with false if the run stopped first. */
export async function repeatUntilStopped(run: Run, times: number, visit: (index: number) => void): Promise<boolean> {
  for (let index = 0; index < times; index++) {
    visit(index);
    if (index % 256 < 255) continue;
    await breathe();
    if (run.stopped()) return false;
  }
  return true;
}

async function listPermittedSizes(game: Exclude<Game, ListedGame>, run: Run): Promise<ListedGame | null> {
  const total = countPermittedSizes(game.agents, run.rules);
  requireFits(total.coalitions, total.members, run);
  return listPermitted(game.kind === "table" ? functionGame({ agents: game.names, value: (members) => game.get(maskOf(members)) }) : game, run);
}

/** Each coalition once, at its best value. Null if the run stopped first. */
export async function loadColumns(game: Game, run: Run): Promise<ListedGame | null> {
  const list = game.kind === "listed" ? game : await run.load(() => listPermittedSizes(game, run));
  if (!list) return null;
  const builder = new ListBuilder();
  const columnOf = new Map<string, number>();
  const best: number[] = [];
  let memberCount = 0;
  const finished = await repeatUntilStopped(run, list.values.length, (entry) => {
    const members = list.membersAt(entry);
    const value = list.values[entry];
    if (!isValidValue(value, run.sign)) throw badValue(value, members, game.names, run.sign);
    if (run.sign * value === -Infinity || !permits(run.rules, members)) return;
    if (game.kind === "listed") {
      const key = members.join();
      const column = columnOf.get(key);
      if (column !== undefined) {
        if (run.sign * value > run.sign * best[column]) best[column] = value;
        return;
      }
      columnOf.set(key, best.length);
    }
    requireFits(best.push(value), (memberCount += members.length), run);
    builder.add(members, value);
  });
  if (!finished) return null;
  const columns = builder.build(game.names, list.unassigned);
  columns.values.set(best);
  run.worstScore = () => best.reduce((worst, value) => Math.min(worst, run.sign * value), 0);
  return columns;
}

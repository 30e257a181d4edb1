// The input of MAJAN's BOSS solver: the number of agents, then {mask, value} for every coalition.
import { InputError, quote, requireInteger } from "../../errors.js";
import { describeCoalition, membersOf, nameAgents } from "../../game/agents.js";
import type { Game } from "../../game/game.js";
import type { TableGame } from "../../game/table.js";
import { repeatWarning } from "../collect/list.js";
import { decimalMarkIn, notANumber } from "../numbers/notation.js";
import { warnOfTitleLines } from "../collect/warnings.js";
import type { Reading } from "../reading.js";
import { type Dialect, scan } from "../text/scanner.js";
import { filledTable, MAX_KEPT_VALUES, requireRoom } from "../collect/table.js";
import { sampleLines } from "../text/encoding.js";

const MAJAN_HEADER = /^[\s"]*number\s+of\s+agents\s*(?:->|:|=)\s*(\S*?)(?=[\s,;"]|$)/i;

/** Checks every entry, and stores it if there is a table. */
async function readEntries(reading: Reading, dialect: Dialect, agents: number, table?: TableGame): Promise<void> {
  const total = 2 ** agents;
  const seen = new Uint8Array(Math.ceil(total / 8));
  const has = (mask: number): boolean => (seen[mask >>> 3] & (1 << (mask & 7))) !== 0;
  const describe = (mask: number): string => describeCoalition(membersOf(mask), nameAgents(agents));
  let expecting: "preamble" | "{" | "mask" | "value" | "}" = "preamble";
  let mask = 0;
  let distinct = 0;
  let repeats = 0;
  let firstRepeat = 0;
  const unexpected = (found: unknown): InputError => new InputError(`expected entries like {5, 1.25}, but found ${quote(found)}.`);

  const store = (value: number): void => {
    if (has(mask)) {
      if (repeats++ === 0) firstRepeat = mask;
      table?.set(mask, (reading.minimize ? Math.min : Math.max)(value, table.get(mask)));
    } else {
      seen[mask >>> 3] |= 1 << (mask & 7);
      distinct++;
      table?.set(mask, value);
    }
  };
  await scan(reading.content, dialect, {
    number(number) {
      if (expecting === "mask") {
        mask = number >>> 0 === number && number < total ? number : requireInteger(`a mask for ${agents} agents`, number, 0, total - 1);
        expecting = "value";
      } else if (expecting === "value") {
        if (mask > 0) store(number);
        expecting = "}";
      } else if (expecting !== "preamble") throw unexpected(number);
    },
    word(text) {
      if (text === "{" && (expecting === "{" || expecting === "preamble")) expecting = "mask";
      else if (text === "}" && expecting === "}") expecting = "{";
      else if (expecting === "value" && text !== "}") throw notANumber(text);
      else if (expecting !== "preamble") throw unexpected(text);
    },
  });

  if (!["{", "preamble"].includes(expecting)) throw new InputError("the file is cut short: its last entry has no closing brace.");
  if (distinct < total - 1) {
    for (mask = 1; has(mask); ) mask++;
    throw new InputError(
      `${agents} agents have ${total - 1} coalitions, but the file has ${distinct}. The first that is missing is ` +
        `${mask}, ${describe(mask)}. The file may be cut short. To forbid a coalition, give it -Infinity.`,
    );
  }
  if (table && repeats > 0) reading.warn(repeatWarning(describe(firstRepeat), repeats));
}

export async function read(reading: Reading): Promise<Game> {
  const { content } = reading;
  const lines = sampleLines(content);
  const titleLines = lines.findIndex((line) => MAJAN_HEADER.test(line));
  if (titleLines < 0) throw new InputError('a majan file starts with a line like "Number of agents -> 5", but this has none.');
  const stated = MAJAN_HEADER.exec(lines[titleLines])![1];
  const agents = requireInteger(`line ${titleLines + 1}: the number of agents`, /^\d+$/.test(stated) ? Number(stated) : stated, 1);
  requireRoom(agents, reading);
  warnOfTitleLines(lines.slice(0, titleLines), reading);

  // Java writes decimal commas in many locales: {1, -0,75}.
  const commaInNumbers = lines.some((line) => /\{ *\d+ *[,;] *-?\d+,\d/.test(line));
  const dialect: Dialect = { titleLines, commaInNumbers, mark: commaInNumbers ? decimalMarkIn(lines.join("\n"), /\{ *\d+ *[,;] *([^\s{}]+)/g) : ".", separators: "|>", punctuation: "{}" };
  if (2 ** agents > MAX_KEPT_VALUES && !content.once) {
    content.passes = 2;
    await readEntries(reading, dialect, agents);
  }
  return filledTable(agents, reading, (table) => readEntries(reading, dialect, agents, table));
}

// OR-Library set partitioning: `rows columns`, then `cost k row1 .. rowk` for each column. A row is an agent.
import { InputError, requireInteger } from "../../errors.js";
import { MAX_AGENTS, nameAgents } from "../../game/agents.js";
import type { Game } from "../../game/game.js";
import { MAX_LISTED } from "../../game/listed.js";
import { ListCollector } from "../collect/list.js";
import { numberText } from "../text/number-text.js";
import { warnOfTitleLines } from "../collect/warnings.js";
import type { Reading } from "../reading.js";
import { scan } from "../text/scanner.js";

export async function read(reading: Reading): Promise<Game> {
  reading.minimize = true;
  const list = new ListCollector(reading, (agent) => `row ${agent + 1}`);
  let rows = 0;
  let columns = 0;
  let cost = NaN;
  let size = 0;
  const text = numberText(reading.content);
  warnOfTitleLines(text.titles, reading);
  await scan(reading.content, text, {
    number(number) {
      if (size > 0) {
        list.member(requireInteger("a row", number, 1, rows) - 1);
        if (list.size < size) return;
        list.end(cost);
        cost = NaN;
        size = 0;
      } else if (!Number.isNaN(cost)) size = requireInteger("the number of rows in a column", number, 1, rows);
      else if (rows === 0) rows = requireInteger("the number of rows", number, 1, MAX_AGENTS);
      else if (columns === 0) columns = requireInteger("the number of columns", number, 1, MAX_LISTED);
      else if (list.count < columns) cost = number;
      else throw new InputError(`the file goes on after the ${columns} columns that its first line states.`);
    },
  });
  if (columns === 0) throw new InputError("expected the numbers of rows and columns, but the file ends before them.");
  if (list.count < columns) throw new InputError(`the file is cut short: it has ${list.count} of its ${columns} columns.`);
  return list.build(nameAgents(rows));
}

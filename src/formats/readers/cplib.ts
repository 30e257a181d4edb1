// Clique partitioning as in CP-Lib: the number of nodes, then the upper triangle of the weights, row by row.
import { InputError, requireInteger } from "../../errors.js";
import { nameAgents } from "../../game/agents.js";
import type { Game } from "../../game/game.js";
import { MAX_GRAPH_AGENTS } from "../../game/graph.js";
import { GraphCollector } from "../collect/graph.js";
import { warnOfTitleLines } from "../collect/warnings.js";
import type { Reading } from "../reading.js";
import { numberText } from "../text/number-text.js";
import { scan } from "../text/scanner.js";

export async function read(reading: Reading): Promise<Game> {
  const graph = new GraphCollector(reading);
  let [a, b] = [0, 1];
  const expected = (): string => `${graph.nodes} nodes have ${(graph.nodes * (graph.nodes - 1)) / 2} weights in the upper triangle`;
  const text = numberText(reading.content);
  warnOfTitleLines(text.titles, reading);
  await scan(reading.content, text, {
    number(number) {
      if (graph.nodes === 0) return graph.grow(requireInteger("the number of nodes", number, 1, MAX_GRAPH_AGENTS));
      if (b === graph.nodes) throw new InputError(`${expected()}, but the file has more.`);
      graph.add(a, b, number);
      if (++b === graph.nodes) [a, b] = [a + 1, a + 2];
    },
  });
  if (graph.nodes === 0) throw new InputError("expected the number of nodes, but the file has no numbers.");
  if (b < graph.nodes) throw new InputError(`the file is cut short: ${expected()}, but it has ${graph.count}.`);
  return graph.build(nameAgents(graph.nodes));
}

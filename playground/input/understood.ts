// What the page made of the data: the kind of game, the names and the warnings.
import { byId, make, makeNames } from "../elements.js";
import { counted, type Words } from "../words.js";
import type { Data } from "./reading.js";

function describe({ game, format, minimize, modularity }: Data, words: Words): string {
  const agents = counted(game.agents, words.agent, words.agents);
  const kind =
    game.kind === "graph" ? `${format === "matrix" ? "A table of pairs" : "A network"} of ${agents}`
    : game.kind === "listed" ? `A list of groups that can form from ${agents}`
    : `A value for every group of ${agents}`;
  const aim = `${minimize ? "lowest" : "highest"} ${modularity ? "modularity" : "total"}`;
  return `${kind}, read as “${format}”. The ${aim} is best.`;
}

/** Without data, says that it could not be read. */
export function showUnderstood(data: Data | undefined, words: Words): void {
  byId("kind").textContent = data ? describe(data, words) : "It could not be read.";
  byId("names-found").hidden = !data;
  byId("names").replaceChildren(...makeNames(data?.game.names ?? []));
  const warnings = data?.warnings ?? [];
  // A screen reader speaks every write.
  if (byId("warnings").textContent !== warnings.join("")) byId("warnings").replaceChildren(...warnings.map((text) => make("p", "message", text)));
}

// What the page made of the data: the kind of game, the names and the warnings.
import { byId, make, makeNames } from "../elements.js";
import { capitalised, counted, type Words } from "../words.js";
import type { Data } from "./reading.js";

function describe({ game, summary, format, minimize, modularity }: Data, words: Words): string {
  // The count of agents comes before any text from the file.
  const kind = summary.replace(/[\d,]+ agents?/, counted(game.agents, words.agent, words.agents));
  const aim = `${minimize ? "lowest" : "highest"} ${modularity ? "modularity" : "total"}`;
  return `${capitalised(kind)}, read as “${format}”. The ${aim} is best.`;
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

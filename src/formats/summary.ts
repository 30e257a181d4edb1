// What a file was read as, in one line, so that a misreading shows before its answer is trusted.
import type { Game } from "../game/game.js";
import type { Reading } from "./reading.js";
import type { Format } from "./registry.js";

/** `toLocaleString` would take 20 ms to load its data. */
const counted = (count: number, noun: string): string => `${String(count).replace(/\B(?=(\d{3})+$)/g, ",")} ${noun}${count === 1 ? "" : "s"}`;

/** @internal */
export function summarize(game: Game, format: Format, { source, edges }: Reading): string {
  const agents = counted(game.agents, "agent");
  const values = source ? `, with values from ${source}` : "";
  if (game.kind === "listed") return `a list of ${counted(game.values.length, "coalition")} of ${agents}${values}`;
  if (!edges) return `a table of all coalitions of ${agents}${values}`;
  if (format === "matrix") return `a table of pairs of ${agents}, with ${counted(edges.count, "weight")} other than 0`;
  const weights = !edges.weighted ? ", each of weight 1" : source ? `, with weights from ${source}` : ", with weights";
  return `a network of ${agents} and ${counted(edges.count, "edge")}${weights}`;
}

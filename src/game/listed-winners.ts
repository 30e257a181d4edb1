// A list whose entries exclude each other, as a plain list that every algorithm can solve.
import { InputError } from "../errors.js";
import { MAX_AGENTS } from "./agents.js";
import { ListBuilder, type ListedGame, type Winners } from "./listed.js";
import { permits, type Rules } from "./rules.js";

/**
 * @internal Each winner becomes one more agent, after the real ones, who is a member of all its entries and so lets only
 * one of them form. That agent must not count towards a size, so the rules on single coalitions are applied here.
 */
export function withWinnersAsAgents(game: ListedGame, winners: Winners, rules: Rules): ListedGame {
  const { agents, unassigned, values } = game;
  if (agents + winners.names.length > MAX_AGENTS) {
    throw new InputError(`The agents and the values in the onePer column are more than the limit of ${MAX_AGENTS} together.`);
  }
  if (!unassigned && (rules.minCoalitions > 1 || rules.maxCoalitions < agents)) {
    throw new InputError("With onePer, the number of coalitions can be limited only if agents may stay unassigned.");
  }
  const builder = new ListBuilder();
  values.forEach((value, entry) => {
    const members = game.membersAt(entry);
    const winner = winners.ofEntry[entry];
    if (permits(rules, members)) builder.add(winner < 0 ? members : [...members, agents + winner], value);
  });
  // Even where every real agent must join a coalition, a bidder may win nothing.
  if (!unassigned) winners.names.forEach((_, winner) => builder.add([agents + winner], 0));
  return builder.build([...game.names, ...winners.names], unassigned);
}

// The tasks that the page offers. All samples are made up.
import type { Game } from "coalition-solver";
import type { Settings } from "./input/controls.js";
import { GAME_WORDS, type Words } from "./words.js";

export interface Task {
  words: Words;
  /** The kinds of game that the words and the size rule are meant for. */
  kinds: readonly Game["kind"][];
  /** The controls that start out unlike the page's own defaults. */
  settings: Settings;
  /** A task without a sample generates its game. */
  sample?: { url: URL; name: string; about: string; layout: string };
  showsPayoffs?: boolean;
}

export const TASKS: Record<string, Task> = {
  teams: {
    words: { agent: "person", agents: "people", group: "team", groups: "teams", value: "score" },
    kinds: ["graph"],
    settings: { split: "size", even: true },
    sample: {
      url: new URL("samples/class.csv", import.meta.url),
      name: "class.csv",
      about: "a made-up class",
      layout: "A table with names along the top and the side. High scores join a pair, and negative ones part it.",
    },
  },
  communities: {
    words: { agent: "node", agents: "nodes", group: "community", groups: "communities", value: "score" },
    kinds: ["graph"],
    settings: { modularity: true },
    sample: {
      url: new URL("samples/club.csv", import.meta.url),
      name: "club.csv",
      about: "a made-up club",
      layout: "A GML, GraphML or Pajek file, or a row for each link with two names and perhaps a weight.",
    },
  },
  bids: {
    words: { agent: "item", agents: "items", group: "award", groups: "awards", value: "amount" },
    kinds: ["listed"],
    settings: { unassigned: true, onePer: "bidder" },
    sample: {
      url: new URL("samples/stalls.csv", import.meta.url),
      name: "stalls.csv",
      about: "made-up bids for stalls",
      layout: "A row for each bid, with the bidder, the items and the amount.",
    },
  },
  costs: {
    words: { agent: "partner", agents: "partners", group: "group", groups: "groups", value: "cost" },
    kinds: ["listed", "table"],
    settings: { minimize: true },
    sample: {
      url: new URL("samples/water.csv", import.meta.url),
      name: "water.csv",
      about: "made-up waterworks",
      layout: "A row for each group that could join up, with what it would cost.",
    },
    showsPayoffs: true,
  },
  random: { words: GAME_WORDS, kinds: ["random"], settings: { timeLimit: "" } },
};

// The algorithms that go by name.
import { load } from "../wasm/load.js";
import { searchAuto, searchDp } from "./auto.js";
import type { Algorithm } from "./run/options.js";

export const importAipa = (): Promise<typeof import("./aipa/index.js")> => import("./aipa/index.js");

export const auto: Algorithm = {
  name: "auto",
  honours: ["minSize", "maxSize", "minCoalitions", "maxCoalitions", "together", "apart", "top"],
  search: searchAuto,
};

export const aipa: Algorithm = {
  name: "aipa",
  honours: ["minSize", "maxSize", "minCoalitions", "maxCoalitions", "subspaces"],
  search: async (game, run) => (await load(importAipa)).searchAipa(game, run),
};

export const dp: Algorithm = { name: "dp", honours: ["minSize", "maxSize", "together", "apart"], search: searchDp };

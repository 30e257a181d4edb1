// The default algorithm, which gives each kind of game to the method that suits it.
import { solveFunction } from "./function/index.js";
import { solveGraph } from "./graph/index.js";
import { solveList } from "./list/index.js";
import type { Algorithm } from "./run/options.js";
import { solveNarrow } from "./scan/index.js";

export const auto: Algorithm = {
  name: "auto",
  honours: ["minSize", "maxSize", "minCoalitions", "maxCoalitions", "together", "apart", "top"],
  search(game, run) {
    switch (game.kind) {
      case "graph":
        return solveGraph(game, run);
      case "listed":
        return solveList(game, run);
      case "function":
        return solveFunction(game, run);
      default:
        return solveNarrow(game, run);
    }
  },
};

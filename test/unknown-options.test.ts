// A misspelt option must never be passed over.
import { expect, test } from "vitest";
import * as baselines from "../src/baselines/index.js";
import { cluster, startWorker } from "../src/cluster/index.js";
import * as main from "../src/index.js";
import { milpWith } from "../src/milp/index.js";

const table = main.tableGame([0, 1, 2, 4]);
const CALLS = {
  graphGame: (options) => main.graphGame({ edges: [[0, 1]], ...options }),
  tableGame: (options) => main.tableGame([0, 1], options),
  "tableGame of zeros": (options) => main.tableGame({ agents: 2, ...options }),
  listedGame: (options) => main.listedGame([{ members: [0], value: 1 }], options),
  functionGame: (options) => main.functionGame({ agents: 2, value: () => 1 }, options),
  randomGame: (options) => main.randomGame({ distribution: "ndcs", agents: 3, ...options }),
  planShares: (options) => main.planShares({ agents: 3, ...options }),
  ...Object.fromEntries(["solve", "tabulate", "subspaces", "payoffs", "shapley", "banzhaf", "nucleolus"].map((name) => [name, (options) => main[name](table, options)])),
  milpWith,
  genetic: baselines.genetic,
  simulateShehoryKraus: (options) => baselines.simulateShehoryKraus({ agents: 3, ...options }),
  cluster: (options) => cluster({ redis: "redis://127.0.0.1:1", ...options }),
};

test.each(Object.entries(CALLS))("%s refuses an unknown option, unless it is undefined", async (_, call) => {
  await expect(async () => call({ modularty: true })).rejects.toThrow(/Unknown option "modularty"\. The options are \w+/);
  await call({ modularty: undefined });
});

test("startWorker refuses one before it connects", () => expect(startWorker({ redis: "redis://127.0.0.1:1", thread: 1 })).rejects.toThrow(/Unknown option "thread"/));

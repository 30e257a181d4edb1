import { expect, test, vi } from "vitest";
import { towns } from "../../bench/lists/games.js";
import { InputError, solve } from "../../src/index.js";
import { findHighs } from "../../src/milp/highs.js";
import { autoWithHighs } from "../../src/milp/index.js";

vi.mock("../../src/milp/highs.js", { spy: true });

test("without HiGHS, auto says so once and finishes alone", async () => {
  vi.mocked(findHighs).mockRejectedValue(new InputError("It is not installed."));
  const game = towns([9, 9], 2, 1);
  const notices = [];
  const tuning = { wide: true, handOver: "at-once", noHeuristics: true };
  const result = await solve(game, { algorithm: autoWithHighs, minimize: true, tuning, onProgress: ({ notice }) => notice && notices.push(notice) });
  expect([result.status, result.value]).toEqual(["optimal", (await solve(game, { algorithm: "dp", minimize: true })).value]);
  expect(notices).toEqual(["The search goes on without HiGHS. It is not installed."]);
});

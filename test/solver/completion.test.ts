import { expect, test } from "vitest";
import { tableGame } from "../../src/index.js";
import { complete } from "../../src/solver/priced/heuristics/completion.js";
import { openCatalog } from "../../src/solver/priced/forms/open.js";
import { ColumnGeneration } from "../../src/solver/priced/prices/column-generation.js";
import { CandidateSearch } from "../../src/solver/priced/search/search.js";
import { Run } from "../../src/solver/run/run.js";
import { compileKernels } from "../../src/wasm/kernels.js";
import { seeded } from "../games.js";
import { expectValid, optimum } from "../oracle.js";

test("an outstanding large coalition is completed by coalitions that are not candidates", async () => {
  await compileKernels();
  for (let seed = 0; seed < 40; seed++) {
    const random = seeded(seed);
    const options = { minimize: seed % 2 === 1, threads: 1 };
    const sign = options.minimize ? -1 : 1;
    const values = Array.from({ length: 2 ** 12 }, (_, mask) => mask && sign * random());
    values[0b1111111 << random.int(0, 5)] = sign * 100;
    const game = tableGame(values);
    const run = new Run(game, options);
    const catalog = await openCatalog(game, run);
    const pricing = new ColumnGeneration(catalog, { rules: run.rules }, run);
    const pass = await pricing.scan(pricing.query(1, -Infinity));
    const search = new CandidateSearch(pass, catalog, run, () => false);
    await complete(search, pass, Infinity);
    search.release();
    run.close();
    expectValid(run.result(), values, options);
    expect(run.result().value).toBeCloseTo(optimum(values, options), 9);
  }
});

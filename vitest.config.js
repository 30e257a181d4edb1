import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { BaseSequencer } from "vitest/node";

/** `npm run test:quick`: every released function, flag and format once, and the options, statuses and games. */
const QUICK = ["released/released", "package/exports", "solver/{options,run}", "formats/lists", "game/{listed,rules,table}"];

/** On a fresh clone Vitest knows no durations and goes by size, which can leave a long file running alone at the end. */
const LONGEST = ["package/install", "data", "browser/playground", "solver/auto", "solver/auto-games", "package/lifetime"];

class LongestFirst extends BaseSequencer {
  async sort(files) {
    const longest = LONGEST.flatMap((name) => files.filter(({ moduleId }) => moduleId.endsWith(`/test/${name}.test.ts`)));
    return [...new Set([...longest, ...(await super.sort(files))])];
  }
}

export default defineConfig(({ mode }) => ({
  test: {
    include: mode === "quick" ? QUICK.map((name) => `test/${name}.test.ts`) : ["test/**/*.test.{ts,js}"],
    globalSetup: ["test/setup.ts"],
    sequence: { sequencer: LongestFirst },
    // The default leaves a core free, and many tests mostly wait for another process.
    maxWorkers: availableParallelism() + 1,
    // Only a hang should reach these: speed is measured in bench/.
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
}));

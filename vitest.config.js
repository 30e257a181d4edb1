import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

/** `npm run test:quick`: every released function, flag and format once, and the options, statuses and games. */
const QUICK = ["released/released", "package/exports", "solver/{options,run}", "formats/lists", "game/{listed,rules,table}"];

export default defineConfig(({ mode }) => ({
  test: {
    include: mode === "quick" ? QUICK.map((name) => `test/${name}.test.ts`) : ["test/**/*.test.{ts,js}"],
    globalSetup: ["scripts/ready.js"],
    // The default leaves a core free, and many tests mostly wait for another process.
    maxWorkers: availableParallelism() + 1,
    // Only a hang should reach these: speed is measured in bench/.
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
}));

// Whole processes: the time from start to exit, and the peak memory.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { Result } from "../src/index.js";

export const COMMAND = fileURLToPath(new URL("../build/lib/coalition.js", import.meta.url));

/** Has the main thread print the peak resident memory of the process, in bytes, after all else. */
const REPORT_PEAK = `data:text/javascript,${encodeURIComponent(`
  import { isMainThread } from "node:worker_threads";
  import { peakBytes } from ${JSON.stringify(new URL("js/peak.mjs", import.meta.url))};
  if (isMainThread) process.on("exit", () => console.log(peakBytes()));`)}`;

export function runNode(args: string[]): { output: string; seconds: number } {
  const start = performance.now();
  const output = execFileSync(process.execPath, args, { encoding: "utf8" }).trim();
  return { output, seconds: (performance.now() - start) / 1000 };
}

export interface Measured extends Result {
  seconds: number;
  /** NaN unless it was asked for, since asking slows the start of every thread. */
  peakBytes: number;
}

/** Runs `coalition solve`, which has to end with a proof, or with this status. */
export function runSolve(args: string[], { peak = false, status = "optimal", command = COMMAND } = {}): Measured {
  const { output, seconds } = runNode([...(peak ? ["--import", REPORT_PEAK] : []), command, "solve", ...args, "--json", "--quiet"]);
  const lines = output.split("\n");
  const peakBytes = peak ? Number(lines.pop()) : NaN;
  const result = JSON.parse(lines.join("\n")) as Result;
  if (result.status !== status) throw new Error(`${args.join(" ")}: ended as ${result.status}.`);
  return { ...result, seconds, peakBytes };
}

/** Writes a seeded game to a temporary file, for as long as `use` takes. */
export function withGameFile<T>(distribution: string, agents: number, format: "f64" | "npy", use: (path: string) => T, seed?: number): T {
  const folder = mkdtempSync(join(tmpdir(), "coalition-bench-"));
  try {
    const path = join(folder, `game.${format}`);
    runNode([COMMAND, "generate", distribution, "--agents", String(agents), ...(seed === undefined ? [] : ["--seed", String(seed)]), "--out", path, "--quiet"]);
    return use(path);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

// What an app fetches for one job, when a bundler that splits code has built it from the library.
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { build as esbuild } from "esbuild";
import { build as vite } from "vite";

export interface Job {
  /** It throws if its answer is wrong. */
  source: string;
  /** In bytes, gzipped. */
  budget?: number;
}

const solving = (maker: string, game: string, options: string, value: number): string => `
  import { ${maker}, solve } from "coalition-solver";
  solve(${maker}(${game}), ${options}).then(({ status, value }) => {
    if (status !== "optimal" || value !== ${value}) throw new Error(status + " " + value);
  });`;
const table = (agents: number, threads: number): string =>
  solving("tableGame", `Float64Array.from({ length: 2 ** ${agents} }, (_, mask) => [...mask.toString(2)].filter(Number).length % 4)`, `{ threads: ${threads} }`, agents);
const ring = (agents: number, value: number): string =>
  solving("graphGame", `{ edges: Array.from({ length: ${agents} }, (_, i) => [i, (i + 1) % ${agents}]) }`, "{ threads: 1, maxSize: 2 }", value);

export const JOBS = {
  "A table": { source: table(18, 1), budget: 60_000 },
  "A table, on threads": { source: table(23, 2) },
  "A graph that is scanned": { source: ring(12, 6), budget: 90_000 },
  "A graph by branch and price": { source: ring(60, 30), budget: 90_000 },
  "A graph that ends as a list": {
    source: solving("graphGame", "{ edges: Array.from({ length: 90 }, (_, i) => [i, i % 3 === 2 ? i - 2 : i + 1]) }", "{ threads: 1, maxSize: 2, minSize: 2 }", 30),
    budget: 90_000,
  },
  "Reading a CSV file": { source: 'import { readGame } from "coalition-solver/formats"; readGame("coalition,value\\nAnn,1\\nBob,2\\nAnn Bob,5\\n");' },
} satisfies Record<string, Job>;

const ANNOUNCEMENT = "console.log(import.meta.url);";

export const BUNDLERS = {
  esbuild: (root: string): Promise<unknown> => esbuild({ absWorkingDir: root, entryPoints: ["app.js"], outdir: "out", bundle: true, splitting: true, minify: true, format: "esm" }),
  Vite: (root: string): Promise<unknown> =>
    vite({ root, configFile: false, logLevel: "error", build: { outDir: "out", modulePreload: false, rolldownOptions: { input: join(root, "app.js"), output: { entryFileNames: "app.js", chunkFileNames: "[name]-[hash].js" } } } }),
};

/** Builds the job and runs it, with each file announcing itself. Files are gzipped one by one at the default level, as a server would. */
export async function fetchedBy({ source }: Job, bundle: (root: string) => Promise<unknown>): Promise<{ files: string[]; gzipped: number }> {
  const root = mkdtempSync(join(tmpdir(), "coalition-size-"));
  try {
    mkdirSync(join(root, "node_modules"));
    symlinkSync(fileURLToPath(new URL("..", import.meta.url)), join(root, "node_modules/coalition-solver"), "junction");
    writeFileSync(join(root, "package.json"), '{ "type": "module" }');
    writeFileSync(join(root, "app.js"), source);
    await bundle(root);
    const texts = new Map(readdirSync(join(root, "out")).map((name) => [name, readFileSync(join(root, "out", name), "utf8")]));
    for (const [name, text] of texts) writeFileSync(join(root, "out", name), ANNOUNCEMENT + text);
    const urls = execFileSync(process.execPath, [join(root, "out/app.js")], { encoding: "utf8" }).trim().split("\n");
    const files = urls.map((url) => texts.get(url.slice(url.lastIndexOf("/") + 1))!);
    return { files, gzipped: files.reduce((sum, text) => sum + gzipSync(text).length, 0) };
  } finally {
    rmSync(root, { recursive: true });
  }
}

import { createHash } from "node:crypto";
import { cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { join, posix, relative } from "node:path";
import { build } from "esbuild";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { digest } from "../../scripts/digest.js";
import { RECORDS } from "../released/records.js";
import { plantedStructure } from "./planted.js";
import { CHECKOUT, installFromGit, installFromTarball, makeRepository, Project } from "./project.js";

const CONSUMER = `
import { functionGame, InputError, randomGame, type Result, solve, tableGame } from "coalition-solver";
import { greedy } from "coalition-solver/baselines";
import * as cluster from "coalition-solver/cluster";
import { milp } from "coalition-solver/milp";
import { readGameFile } from "coalition-solver/node";

const result: Result = await solve(tableGame([0, 3, 4, 9]), { signal: new AbortController().signal, onProgress: ({ gap }) => gap?.toFixed() });
const names: string[] = result.coalitions[0].names;
await solve(randomGame({ distribution: "ndcs", agents: 9, seed: 1 }), { algorithm: milp });
await solve((await readGameFile("game.csv")).game, { algorithm: greedy });
await solve(functionGame({ agents: 3, value: (members) => members.length }));
// @ts-expect-error The value may be null.
const value: number = result.value;
// @ts-expect-error There is no such algorithm.
await solve(tableGame([0, 1]), { algorithm: "fastest" });
export { cluster, InputError, names, value };
`;

/** Counts the tasks that workers have finished. */
const WATCH_WORKERS = `
let finished = 0;
const threads = process.getBuiltinModule("node:worker_threads");
threads.MessageChannel = class extends threads.MessageChannel {
  constructor() {
    super();
    this.port1.on("message", ({ kind }) => (finished += kind === "done"));
  }
};
`;

/** Every name that a release has declared, types included. */
const RELEASED = RECORDS.flatMap(({ record }) => Object.entries(record.declared))
  .flatMap(([entry, names], i) => `export type { ${names.map((name) => `${name} as ${name}${i}`)} } from "${posix.join("coalition-solver", entry)}";`)
  .join("\n");

/** The hash of each file of the installed package. */
function contents(project: Project) {
  const files = readdirSync(project.path("node_modules/coalition-solver"), { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const paths = files.map(({ parentPath, name }) => join(parentPath, name));
  return Object.fromEntries(paths.map((path) => [relative(project.folder, path), createHash("sha256").update(readFileSync(path)).digest("hex")]));
}

describe("installed from npm pack", () => {
  let project: Project;
  beforeAll(async () => {
    project = await installFromTarball();
    cpSync(join(CHECKOUT, "test/package/planted.js"), project.path("planted.js"));
  });
  afterAll(() => project?.remove());

  test("holds the build, the manual and the examples but no source, and brings neither BullMQ nor ioredis", () => {
    const installed = (path: string) => readdirSync(project.path("node_modules/coalition-solver", path));
    expect(installed("build")).toEqual(expect.arrayContaining(["kernels.shared.wasm", "kernels.wasm", "lib", "types"]));
    expect([installed("docs"), installed("examples")]).toEqual(["docs", "examples"].map((folder) => readdirSync(join(CHECKOUT, folder))));
    expect(installed(".")).not.toContain("src");
    expect(["bullmq", "ioredis"].filter((name) => existsSync(project.path("node_modules", name)))).toEqual([]);
  });

  test("is the same, byte for byte, as one built from a git URL", async () => {
    const other = await installFromGit();
    onTestFinished(() => other.remove());
    expect(contents(other)).toEqual(contents(project));
    expect(await other.run("npx", "coalition", "--version")).toMatch(/^\d+\.\d+/);
  });

  test("npx coalition solve", async () => {
    project.write({ "values.txt": "0 3 4 9 2 6 5 10\n" });
    expect(JSON.parse(await project.run("npx", "coalition", "solve", "values.txt", "--json"))).toMatchObject({ status: "optimal", value: 11 });
  });

  test("a script solves on threads and exits by itself", async () => {
    const result = await project.script(
      "threads.js",
      `import { solve, tableGame } from "coalition-solver";
      import { plantedGame } from "./planted.js";
      ${WATCH_WORKERS}
      const game = plantedGame(tableGame, 22, 4);
      let result;
      // A worker that starts late finds the work done.
      do result = await solve(game, { threads: 2 });
      while (finished === 0);
      console.log(JSON.stringify(result));`,
    );
    expect(result).toMatchObject({ status: "optimal", value: 22, coalitions: plantedStructure(22, 4).map((members) => ({ members })) });
  });

  test.runIf(process.features.require_module)("require gives what import gives", async () => {
    const outcome = await project.script(
      "required.cjs",
      `const { solve, tableGame } = require("coalition-solver");
      for (const entry of ["node", "milp", "baselines"]) require("coalition-solver/" + entry);
      Promise.all([solve(tableGame([0, 3, 4, 9])), import("coalition-solver")])
        .then(([{ value }, imported]) => console.log(JSON.stringify({ value, same: imported.solve === solve })));`,
    );
    expect(outcome).toEqual({ value: 9, same: true });
  });

  test("loads where require takes no ES module, as in Jest", async () => {
    project.write({ "teams.csv": "coalition,value\nAnn,1\nBob,2\nAnn Bob,5\n" });
    const outcome = await project.script(
      "commonjs.cjs",
      `const { solve } = require("coalition-solver");
      for (const entry of ["formats", "baselines", "cluster"]) require("coalition-solver/" + entry);
      require("coalition-solver/node").readGameFile("teams.csv")
        .then(({ game }) => Promise.all(["auto", require("coalition-solver/milp").milp].map((algorithm) => solve(game, { algorithm }))))
        .then((results) => console.log(JSON.stringify(results.map(({ value }) => value))));`,
      ...(process.features.require_module ? ["--no-experimental-require-module"] : []),
    );
    expect(outcome).toEqual([5, 5]);
  });

  test("milp finds HiGHS from a bundle that lies elsewhere", async () => {
    const elsewhere = new Project();
    onTestFinished(() => elsewhere.remove());
    const contents = `import { solve, tableGame } from "coalition-solver";
      import { milp } from "coalition-solver/milp";
      console.log((await solve(tableGame([0, 3, 4, 9]), { algorithm: milp })).value);`;
    await build({ stdin: { contents, resolveDir: project.folder }, bundle: true, platform: "node", format: "esm", outfile: elsewhere.path("server.mjs") });
    expect(await project.run(process.execPath, elsewhere.path("server.mjs"))).toMatch(/\b9\b/);
  });

  test("the entries share their classes", async () => {
    project.write({ "good.txt": "0 3 4 9 2 6 5 10\n", "bad.txt": "0 3 4 9 2\n" });
    const outcome = await project.script(
      "entries.js",
      `import { InputError, solve, tableGame } from "coalition-solver";
      import { milp } from "coalition-solver/milp";
      import { readGameFile } from "coalition-solver/node";
      const { game } = await readGameFile("good.txt");
      console.log(JSON.stringify({
        table: game instanceof tableGame([0, 1]).constructor,
        error: await readGameFile("bad.txt").catch((error) => error instanceof InputError),
        value: (await solve(game, { algorithm: milp })).value,
      }));`,
    );
    expect(outcome).toEqual({ table: true, error: true, value: 11 });
  });

  test.each([
    ["nodenext", { module: "nodenext", lib: ["es2022", "dom"], types: [] }],
    ["bundler", { module: "esnext", moduleResolution: "bundler", lib: ["es2022", "dom"], types: [] }],
    ["nodenext, without the DOM", { module: "nodenext", lib: ["es2022"], types: ["node"], typeRoots: [join(CHECKOUT, "node_modules/@types")] }],
  ])("a consumer type-checks under %s", async (_, options) => {
    const compilerOptions = { strict: true, noEmit: true, skipLibCheck: false, skipDefaultLibCheck: true, target: "es2022", ...options };
    project.write({ "consumer.ts": CONSUMER + RELEASED, "tsconfig.json": JSON.stringify({ compilerOptions, files: ["consumer.ts"] }) });
    expect(await project.run(process.execPath, join(CHECKOUT, "node_modules/typescript/bin/tsc"), "-p", ".")).toBe("");
  });

  test("takes any ioredis and BullMQ beside it, and only a cluster asks for newer ones", async () => {
    for (const name of ["ioredis", "bullmq"]) project.write({ [`old/${name}/package.json`]: JSON.stringify({ name, version: "1.0.0" }), [`old/${name}/index.js`]: "" });
    await project.run("npm", "install", "--offline", "./old/ioredis", "./old/bullmq");
    await project.run("npm", "ls", "ioredis", "bullmq");
    await expect(project.run("npx", "coalition", "worker", "--redis", "redis://127.0.0.1:1")).rejects.toThrow(/needs bullmq .* or later/);
  });
});

test("npm start works straight after a clone, and leaves the command runnable", async () => {
  const clone = await makeRepository();
  onTestFinished(() => clone.remove());
  // The installation from a git URL compiles the kernels from nothing, and once is enough.
  await clone.run("git", "clean", "-dxfq", "--exclude", "/build/kernels*");
  expect(await clone.run("npm", "start")).toMatch(/optimal/i);
  clone.write({ "values.txt": "0 3 4 9\n" });
  expect(await clone.run("npx", "--cache", clone.path("node_modules/.cache/npx"), "coalition", "solve", "values.txt")).toMatch(/Optimal: value 9 /);
});

test("stray files in the source do not change the build id", () => {
  const tree = new Project();
  onTestFinished(() => tree.remove());
  tree.write({ "src/game/a.ts": "one\n" });
  const clean = digest(tree.folder, ["src"]);
  tree.write({ "src/.DS_Store": "", "src/game/._a.ts": "", "src/game/a.ts~": "", "src/.idea/b.json": "", "src/game/a.ts": "one\r\n" });
  expect(digest(tree.folder, ["src"])).toBe(clean);
  tree.write({ "src/game/a.ts": "two\n" });
  expect(digest(tree.folder, ["src"])).not.toBe(clean);
});

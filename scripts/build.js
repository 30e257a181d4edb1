// Builds the kernels, the worker, the library and (with --types) the declarations. A step whose inputs have not
// changed is skipped.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { deflateSync, gzipSync } from "node:zlib";
import { build } from "esbuild";

const root = fileURLToPath(new URL("..", import.meta.url));
const at = (path) => join(root, path);
const require = createRequire(import.meta.url);

const ENTRIES = {
  index: "src/index.ts",
  node: "src/node.ts",
  formats: "src/formats/api.ts",
  milp: "src/milp/index.ts",
  baselines: "src/baselines/index.ts",
  cluster: "src/cluster/index.ts",
  coalition: "src/cli/main.ts",
};

function digest(paths) {
  const hash = createHash("sha256");
  const add = (path) => {
    if (statSync(at(path)).isDirectory()) readdirSync(at(path)).sort().forEach((name) => add(`${path}/${name}`));
    else hash.update(path).update(readFileSync(at(path), "utf8").replaceAll("\r\n", "\n"));
  };
  paths.forEach(add);
  return hash.digest("hex");
}

async function step(name, inputs, output, make) {
  const stamp = at(`build/${name}.stamp`);
  const current = digest([...inputs, "scripts/build.js"]);
  if (existsSync(at(output)) && existsSync(stamp) && readFileSync(stamp, "utf8") === current) return;
  rmSync(stamp, { force: true });
  await make();
  writeFileSync(stamp, current);
}

function runTool(script, ...args) {
  execFileSync(process.execPath, [require.resolve(script), ...args], { cwd: root, stdio: [0, 2, 2] });
}

/** The kernels use no atomics, so the build for shared memory differs in one byte: the flags of the memory import. */
function memoryFlagsOffset(wasm) {
  const memoryImport = Buffer.from("\x03env\x06memory\x02", "latin1");
  return wasm.indexOf(memoryImport) + memoryImport.length;
}

function buildKernels() {
  runTool("assemblyscript/bin/asc.js", "--target", "release");
  const wasm = readFileSync(at("build/kernels.wasm"));
  wasm[memoryFlagsOffset(wasm)] |= 2;
  writeFileSync(at("build/kernels.shared.wasm"), wasm);
}

/**
 * A worker is handed a module that the calling thread has loaded, and starts no workers. So it needs nothing that is
 * embedded, and no second copy of the loader.
 */
const LEFT_OUT_OF_WORKER = {
  "../../build/embedded.js": "export const deflatedWasm = '', memoryFlagsOffset = 0, workerSource = '', buildId = '';",
  "@assemblyscript/loader": "export const instantiateSync = (module, imports) => ({ instance: new WebAssembly.Instance(module, imports) });",
};

const slimWorker = {
  name: "slim-worker",
  setup(plugin) {
    plugin.onResolve({ filter: /embedded|loader/ }, ({ path }) => (path in LEFT_OUT_OF_WORKER ? { path, namespace: "slim" } : undefined));
    plugin.onLoad({ filter: /./, namespace: "slim" }, ({ path }) => ({ contents: LEFT_OUT_OF_WORKER[path] }));
  },
};

/**
 * Code is split by the set of entries that reach it, and a dynamic import counts as an entry. When every other file
 * reaches the main entry, that is one chunk to fetch.
 */
const mainInOneChunk = {
  name: "main-in-one-chunk",
  async setup(plugin) {
    const { metafile } = await build({ ...COMMON, entryPoints: [ENTRIES.index], format: "esm", metafile: true });
    const inMain = new Set(Object.keys(metafile.inputs).map(at));
    plugin.onLoad({ filter: /\.ts$/ }, ({ path }) => {
      if (inMain.has(path)) return undefined;
      return { contents: `${readFileSync(path, "utf8")}\nimport ${JSON.stringify(at(ENTRIES.index))};`, loader: "ts" };
    });
  },
};

/** Minifying drops the comments that tell a user's bundler to leave the import of a game module alone. */
function markRuntimeImports(code) {
  return code.replace(/(?<![\w.$])import\((?=\s*[\w$])/g, "import(/* webpackIgnore: true */ /* @vite-ignore */");
}

const WORKER_PIECES = 12;
/** No other function of the library returns so long a string. */
const MIN_PIECE_LENGTH = 2000;

/**
 * The worker's source repeats much of the main entry, but gzip looks only 32 kB back. The functions that return its
 * pieces are hoisted, so each may stand between any two statements, and moves to where the chunk compresses best.
 */
function placeWorkerSource(code) {
  const ts = require("typescript");
  const { statements } = ts.createSourceFile("chunk.js", code, ts.ScriptTarget.Latest);
  const isPiece = (node) => ts.isFunctionDeclaration(node) && node.body.statements[0]?.expression?.text?.length > MIN_PIECE_LENGTH;
  const textOf = ({ pos, end }) => code.slice(pos, end);
  let placed = statements.filter((node) => !isPiece(node)).map(textOf);
  for (const piece of statements.filter(isPiece).map(textOf)) {
    const tries = [...placed.keys()].filter((i) => i % 16 === 0).map((i) => placed.toSpliced(i, 0, piece));
    const sizes = tries.map((texts) => gzipSync(texts.join("")).length);
    placed = tries[sizes.indexOf(Math.min(...sizes))];
  }
  return placed.join("") + code.slice(statements.end);
}

const COMMON = { absWorkingDir: root, bundle: true, minify: true, write: false, target: "es2022", logLevel: "warning" };

async function buildEmbedded() {
  const worker = await build({
    ...COMMON,
    entryPoints: ["src/worker.ts"],
    format: "iife",
    legalComments: "none",
    plugins: [slimWorker],
  });
  const wasm = readFileSync(at("build/kernels.wasm"));
  const embedded = Object.entries({
    // Base64 hides the bytes' patterns from a server's gzip, so they are compressed first.
    deflatedWasm: deflateSync(wasm, { level: 9 }).toString("base64"),
    memoryFlagsOffset: memoryFlagsOffset(wasm),
    buildId: digest(["assembly", "src"]).slice(0, 16),
  });
  const write = (path, line, last) => writeFileSync(at(path), [...embedded.map(line), last, ""].join("\n"));
  const { text } = worker.outputFiles[0];
  const length = Math.ceil(text.length / WORKER_PIECES);
  const pieces = Array.from({ length: WORKER_PIECES }, (_, i) => text.slice(i * length, (i + 1) * length));
  // Functions, so that placeWorkerSource can move them.
  const workerSource = [
    ...pieces.map((piece, i) => `function piece${i}() { return ${JSON.stringify(piece)}; }`),
    `export const workerSource = /* @__PURE__ */ [${pieces.map((_, i) => `/* @__PURE__ */ piece${i}()`)}].join("");`,
  ].join("\n");
  write("build/embedded.js", ([name, value]) => `export const ${name} = ${JSON.stringify(value)};`, workerSource);
  write("build/embedded.d.ts", ([name, value]) => `export const ${name}: ${typeof value};`, "export const workerSource: string;");
}

async function buildLibrary() {
  await buildEmbedded();
  const { dependencies, optionalDependencies, peerDependencies } = JSON.parse(readFileSync(at("package.json"), "utf8"));
  const { outputFiles } = await build({
    ...COMMON,
    entryPoints: ENTRIES,
    outdir: "build/lib",
    format: "esm",
    platform: "neutral",
    splitting: true,
    // Node prints the line that threw an uncaught error. Shorter lines compress worse.
    lineLimit: 800,
    plugins: [mainInOneChunk],
    logOverride: { "ignored-bare-import": "silent" },
    external: ["node:*", ...Object.keys({ ...dependencies, ...optionalDependencies, ...peerDependencies })],
  });
  rmSync(at("build/lib"), { recursive: true, force: true });
  mkdirSync(at("build/lib"));
  for (const { path, text } of outputFiles) writeFileSync(path, markRuntimeImports(placeWorkerSource(text)));
  chmodSync(at("build/lib/coalition.js"), 0o755);
  // Without this file, npm would go by build/.gitignore and pack nothing.
  writeFileSync(at("build/.npmignore"), "");
}

function buildTypes() {
  rmSync(at("build/types"), { recursive: true, force: true });
  runTool("typescript/bin/tsc", "-p", "tsconfig.types.json");
}

await step("kernels", ["assembly", "asconfig.json"], "build/kernels.shared.wasm", buildKernels);
await step("library", ["assembly", "src", "package.json"], "build/lib/coalition.js", buildLibrary);
if (process.argv.includes("--types")) await step("types", ["assembly", "src", "tsconfig.types.json"], "build/types", buildTypes);

// Builds the kernels, the worker and the library. With --types it adds what only the package needs: the declarations,
// and a copy for CommonJS. A step whose inputs have not changed is skipped.
import { execFileSync } from "node:child_process";
import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { deflateSync } from "node:zlib";
import { build, transform } from "esbuild";
import { digest } from "./digest.js";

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

const KERNEL_MODULES = ["table", "aipa", "graph", "list"];

async function step(name, inputs, output, make) {
  const stamp = at(`build/${name}.stamp`);
  const current = digest(root, [...inputs, "scripts/build.js"]);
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

const readKernels = (module) => readFileSync(at(`build/kernels/${module}.wasm`));

async function buildKernels() {
  const { default: asc } = await import("assemblyscript/asc");
  const compile = async (entry, outFile, ...more) => {
    const { error } = await asc.main([entry, "--baseDir", root, "--outFile", outFile, ...more], { stdout: process.stderr, stderr: process.stderr });
    if (error) throw error;
  };
  for (const module of KERNEL_MODULES) await compile(`assembly/${module}/index.ts`, `build/kernels/${module}.wasm`, "--bindings", "raw");
  await compile("assembly/index.ts", "build/kernels.wasm");
  const wasm = readFileSync(at("build/kernels.wasm"));
  wasm[memoryFlagsOffset(wasm)] |= 2;
  writeFileSync(at("build/kernels.shared.wasm"), wasm);
}

/**
 * esbuild makes a chunk for each set of entries that share code, and a dynamic import counts as an entry. That would cut
 * the main entry into dozens of files to fetch and open. If every other file imports the main entry, it is one chunk.
 */
const mainInOneChunk = {
  name: "main-in-one-chunk",
  async setup(plugin) {
    const { inputs } = (await build({ ...COMMON, entryPoints: [ENTRIES.index], format: "esm", metafile: true })).metafile;
    const inMain = new Set([ENTRIES.index]);
    for (const file of inMain) for (const { path, kind } of inputs[file]?.imports ?? []) if (kind === "import-statement") inMain.add(path);
    const paths = new Set([...inMain].map(at));
    plugin.onLoad({ filter: /\.ts$/ }, ({ path }) => {
      if (paths.has(path)) return undefined;
      return { contents: `${readFileSync(path, "utf8")}\nimport ${JSON.stringify(at(ENTRIES.index))};`, loader: "ts" };
    });
  },
};

/** Minifying drops the comments that tell a user's bundler to leave the import of a game module alone. */
function markRuntimeImports(code) {
  return code.replace(/(?<![\w.$])import\((?=\s*[\w$])/g, "import(/* webpackIgnore: true */ /* @vite-ignore */");
}

/** A chunk needs no other but for the names that it imports, and a user's bundler warns of an import without any. */
function withoutBareImports(code) {
  return code.replace(/import\s*"\.\/chunk-\w+\.js";/g, "");
}

/** Node prints the line that threw an uncaught error. */
const LINE_LIMIT = 800;
/** The names of chunks depend on the paths of their sources, which must not change where node_modules is a link. */
const COMMON = { absWorkingDir: root, preserveSymlinks: true, bundle: true, minify: true, write: false, target: "es2022", logLevel: "warning" };

/** Writes a module of constants into build/, with its declarations. */
function writeConstants(module, values) {
  const write = (path, line) => writeFileSync(at(path), Object.entries(values).map(line).join(""));
  write(`build/${module}.js`, ([name, value]) => `export const ${name} = ${JSON.stringify(value)};\n`);
  write(`build/${module}.d.ts`, ([name, value]) => `export const ${name}: ${typeof value};\n`);
}

/** Writes build/embedded/, through which the library holds its kernels and its worker. */
async function buildEmbedded() {
  mkdirSync(at("build/embedded"), { recursive: true });
  // The worker shares modules that import these files, though it needs only the names: it is handed compiled kernels.
  for (const name of KERNEL_MODULES) writeConstants(`embedded/${name}`, { name, deflatedWasm: "", memoryFlagsOffset: 0 });
  writeConstants("embedded/worker", { workerSource: "" });
  const worker = await build({ ...COMMON, entryPoints: ["src/worker.ts"], format: "iife", legalComments: "none" });
  writeConstants("embedded/worker", { workerSource: worker.outputFiles[0].text });
  writeConstants("embedded/id", { buildId: digest(root, ["assembly", "src"]).slice(0, 16) });
  for (const name of KERNEL_MODULES) {
    const wasm = readKernels(name);
    // Base64 hides the bytes' patterns from a server's gzip, so they are compressed first.
    writeConstants(`embedded/${name}`, { name, deflatedWasm: deflateSync(wasm, { level: 9 }).toString("base64"), memoryFlagsOffset: memoryFlagsOffset(wasm) });
  }
}

/** Writes build/run-thread.js, with the text of the thread in which a cluster worker computes. */
async function buildRunThread() {
  const { outputFiles } = await build({
    ...COMMON,
    entryPoints: ["src/cluster/worker/thread-main.ts"],
    format: "iife",
    platform: "node",
    // A thread runs its text as a script or as a module, as the flags of its process say, and a module has no `require`.
    banner: { js: "{ const require = process.getBuiltinModule;" },
    footer: { js: "}" },
  });
  writeConstants("run-thread", { runThreadSource: outputFiles[0].text });
}

/** The entries that Rollup can put into one file with no configuration. */
const SINGLE_FILE_ENTRIES = ["index", "milp", "baselines"];

/**
 * Rollup refuses to write one file, as Vite up to version 7 has it do for a web worker, if it would have to split off a dynamic
 * import. It splits off no module that is also imported statically, and it keeps whatever a `try` names. package.json gives this
 * entry to Rollup and Vite, whose version 8 drops the statement with its imports, and splits as usual.
 */
function entryForRollup(entry, { outputs }) {
  const reached = new Set([`build/lib/${entry}.js`]);
  const onDemand = new Set();
  for (const file of reached) {
    for (const { path, kind } of outputs[file].imports.filter(({ external }) => !external)) {
      reached.add(path);
      if (kind === "dynamic-import") onDemand.add(basename(path));
    }
  }
  const imports = [...onDemand].map((name, i) => `import * as part${i} from "./${name}";\n`);
  return `export * from "./${entry}.js";\n${imports.join("")}try {\n  [${imports.map((_, i) => `part${i}`).join(", ")}];\n} catch {}\n`;
}

async function buildLibrary() {
  await buildEmbedded();
  await buildRunThread();
  const { dependencies, optionalDependencies, peerDependencies } = JSON.parse(readFileSync(at("package.json"), "utf8"));
  const { outputFiles, metafile } = await build({
    ...COMMON,
    entryPoints: ENTRIES,
    metafile: true,
    outdir: "build/lib",
    format: "esm",
    platform: "neutral",
    splitting: true,
    lineLimit: LINE_LIMIT,
    plugins: [mainInOneChunk],
    logOverride: { "ignored-bare-import": "silent" },
    external: ["node:*", ...Object.keys({ ...dependencies, ...optionalDependencies, ...peerDependencies })],
  });
  rmSync(at("build/lib"), { recursive: true, force: true });
  mkdirSync(at("build/lib"));
  for (const { path, text } of outputFiles) writeFileSync(path, markRuntimeImports(withoutBareImports(text)));
  for (const entry of SINGLE_FILE_ENTRIES) writeFileSync(at(`build/lib/${entry}.rollup.js`), entryForRollup(entry, metafile));
  chmodSync(at("build/lib/coalition.js"), 0o755);
  // Without this file, npm would go by build/.gitignore and pack nothing.
  writeFileSync(at("build/.npmignore"), "");
}

/** For loaders that cannot `require` an ES module: Jest, and Node before 20.19 and 22.12. */
async function buildCommonJs() {
  rmSync(at("build/cjs"), { recursive: true, force: true });
  mkdirSync(at("build/cjs"));
  writeFileSync(at("build/cjs/package.json"), '{ "type": "commonjs" }\n');
  for (const name of readdirSync(at("build/lib")).filter((name) => name !== "coalition.js" && !name.endsWith(".rollup.js"))) {
    // Jest has no `import()` by default. Only that of a user's game module, whose argument is no literal, has to stay.
    const source = readFileSync(at(`build/lib/${name}`), "utf8").replace(/(?<![\w.$])import\(\s*("[^"]+")\s*\)/g, "Promise.resolve().then(() => require($1))");
    // `createRequire`, the one use of this URL, takes a path as well.
    const { code } = await transform(source, { format: "cjs", platform: "node", lineLimit: LINE_LIMIT, define: { "import.meta.url": "__filename" } });
    writeFileSync(at(`build/cjs/${name}`), code);
  }
}

function buildTypes() {
  rmSync(at("build/types"), { recursive: true, force: true });
  runTool("typescript/bin/tsc", "-p", "tsconfig.types.json");
}

await step("kernels", ["assembly", "asconfig.json"], "build/kernels.shared.wasm", buildKernels);
await step("library", ["assembly", "src", "package.json"], "build/lib/coalition.js", buildLibrary);
if (process.argv.includes("--types")) {
  await step("commonjs", ["assembly", "src", "package.json"], "build/cjs", buildCommonJs);
  await step("types", ["assembly", "src", "tsconfig.types.json"], "build/types", buildTypes);
}

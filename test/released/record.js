// Records what a release promises: node test/released/record.js FOLDER, for a checkout that holds the built release.
// A record is never edited or made again. Each release adds its own.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import ts from "typescript";
import { OBSERVATIONS, packageAt } from "./observe.js";

const folder = resolve(process.argv[2]);
const release = packageAt(folder);

/** By entry, the names that its declarations export. */
function declared() {
  const files = Object.entries(release.manifest.exports).flatMap(([entry, { types }]) => (types ? [[entry, join(folder, types)]] : []));
  const program = ts.createProgram(files.map(([, file]) => file), { module: ts.ModuleKind.NodeNext });
  const checker = program.getTypeChecker();
  const namesIn = (file) => checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file))).map(({ name }) => name);
  return Object.fromEntries(files.map(([entry, file]) => [entry, namesIn(file)]));
}

const record = { declared: declared() };
for (const [name, observe] of Object.entries(OBSERVATIONS)) record[name] = await observe(release);

// One line for each thing that is promised.
const lines = (object, format, indent) => `{\n${Object.entries(object).map(([key, value]) => `${indent}  ${JSON.stringify(key)}: ${format(value)}`).join(",\n")}\n${indent}}`;
const text = lines(record, (section) => lines(section, JSON.stringify, "  "), "");
const commit = execFileSync("git", ["rev-parse", "--short=7", "HEAD"], { cwd: folder, encoding: "utf8" }).trim();
writeFileSync(new URL(`${commit}.json`, import.meta.url), `${text}\n`, { flag: "wx" });

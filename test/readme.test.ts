// Checks the manual's examples in a project that has the package installed: the types of all, and the output of those on the task pages.
//
// A `js` block runs as a module, an `sh` block in bash and a `python` block in python3. A block with a file name after its
// language is saved under that name. Each `=>` comment in an example, and then each line of a `text` block after it, must
// appear in its output, in order.
import { spawnSync } from "node:child_process";
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { MANUAL } from "./manual.js";
import { CHECKOUT, installFromTarball, type Project } from "./package/project.js";

const PAGES = ["README.md", ...["getting-started", "graphs", "lists", "functions", "payoffs", "python", "algorithms", "milp"].map((name) => `docs/${name}.md`)];

/** Getting the package and running its own scripts have their tests in package/. */
const SET_UP = /^(git clone|cd|npm (install|ci|pack|test|start|run))\b.*\n/gm;

const read = (path: string) => readFileSync(join(CHECKOUT, path), "utf8").replaceAll("\r\n", "\n");

function blocksOf(text: string) {
  return [...text.matchAll(/^```(\w*) ?(\S*)\n(.*?)^```$/gms)].map(({ 1: language, 2: file, 3: code, index }) => {
    return { language, file, code: language === "sh" ? code.replace(SET_UP, "") : code, line: text.slice(0, index).split("\n").length };
  });
}

/** Times and spacing differ from run to run. */
function steady(text: string) {
  return text.replace(/[\d.,]+ ?(ms|s)\b/g, "TIME").replace(/\s+/g, " ").trim();
}

/** Matches these lines as whole words, in order, with anything between them. */
function inOrder(lines: string[]) {
  const literals = lines.map(steady).filter(Boolean).map((line) => line.replace(/[^\w ]/g, (char) => (char < "\x7f" ? `\\${char}` : char)));
  return new RegExp(literals.map((literal) => `(?<!\\S)${literal}(?!\\S)`).join(".*"));
}

let project: Project;
beforeAll(async () => {
  project = await installFromTarball();
  cpSync(join(CHECKOUT, "examples"), project.path("examples"), { recursive: true });
});
afterAll(() => project?.remove());

const RUNNERS = {
  sh: (code: string) => project.run("bash", "-eo", "pipefail", "-c", code),
  js: (code: string) => (project.write({ "example.js": code }), project.run(process.execPath, "example.js")),
  python: (code: string) => project.run("python3", "-c", code),
};

/** The package needs no Python, so an example is skipped where Python or a module that it imports is missing. */
const lacksPython = (code: string) => spawnSync("python3", ["-c", code.match(/^import .*/gm)!.join("\n")]).status !== 0;

test("every JavaScript and TypeScript example passes strict TypeScript", async () => {
  // Blank lines in front give an error the line number that it has on the page.
  const examples = MANUAL.flatMap((page) =>
    blocksOf(read(page))
      .filter(({ language }) => /^(js|ts|javascript|typescript)$/.test(language))
      .map(({ code, line }) => [`typed/${page}.${line}.ts`, "\n".repeat(line) + code]),
  );
  expect(examples.length).toBeGreaterThan(20);
  const compilerOptions = {
    strict: true, noEmit: true, skipLibCheck: true, target: "es2022", module: "nodenext",
    typeRoots: [join(CHECKOUT, "node_modules/@types")], types: ["node"],
  };
  project.write({
    ...Object.fromEntries(examples),
    "typed/vite.d.ts": 'declare module "*?url" { const url: string; export default url; }',
    "typed/tsconfig.json": JSON.stringify({ compilerOptions }),
  });
  expect(await project.run(process.execPath, join(CHECKOUT, "node_modules/typescript/bin/tsc"), "-p", "typed")).toBe("");
});

test("the manual names only npm scripts that exist", () => {
  const named = Array.from(MANUAL.map(read).join().matchAll(/\bnpm (?:run |(?=test|start))([\w:]+)/g), (match) => match[1]);
  expect(named).toContain("start");
  expect(Object.keys(JSON.parse(read("package.json")).scripts)).toEqual(expect.arrayContaining(named));
});

describe.each(PAGES)("%s", (page) => {
  const blocks = blocksOf(read(page));

  for (const [i, { language, file, code, line }] of blocks.entries()) {
    if (file || !RUNNERS[language] || !code.trim()) continue;
    test.skipIf(language === "python" && lacksPython(code))(`the ${language} example at line ${line}`, async () => {
      for (const saved of blocks.slice(0, i)) if (saved.file) project.write({ [saved.file]: saved.code });
      const commented = Array.from(code.matchAll(/(?:\/\/|#) => (.*)/g), (match) => match[1]);
      const shown = blocks[i + 1]?.language === "text" && !blocks[i + 1].file ? blocks[i + 1].code.split("\n") : [];
      expect(steady(await RUNNERS[language](code))).toMatch(inOrder([...commented, ...shown]));
    });
  }
});

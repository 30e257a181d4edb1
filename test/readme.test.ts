// Runs the examples of the manual's first pages, in order, in a project that has the package installed.
//
// A `js` block runs as a module and an `sh` block in bash. A block with a file name after its language is saved under
// that name. Each `// =>` comment in an example, and then each line of a `text` block after it, must appear in its
// output, in order.
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { CHECKOUT, installFromTarball, type Project } from "./package/project.js";

const PAGES = ["README.md", "docs/getting-started.md", "docs/graphs.md"];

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
};

describe.each(PAGES)("%s", (page) => {
  const text = read(page);
  const blocks = blocksOf(text);

  test("names only npm scripts that exist", () => {
    const named = Array.from(text.matchAll(/\bnpm (?:run |(?=test|start))([\w:]+)/g), (match) => match[1]);
    if (page === "README.md") expect(named).toContain("start");
    expect(Object.keys(JSON.parse(read("package.json")).scripts)).toEqual(expect.arrayContaining(named));
  });

  for (const [i, { language, file, code, line }] of blocks.entries()) {
    if (file || !RUNNERS[language] || !code.trim()) continue;
    test(`the ${language} example at line ${line}`, async () => {
      for (const saved of blocks.slice(0, i)) if (saved.file) project.write({ [saved.file]: saved.code });
      const commented = Array.from(code.matchAll(/\/\/ => (.*)/g), (match) => match[1]);
      const shown = blocks[i + 1]?.language === "text" && !blocks[i + 1].file ? blocks[i + 1].code.split("\n") : [];
      expect(steady(await RUNNERS[language](code))).toMatch(inOrder([...commented, ...shown]));
    });
  }
});

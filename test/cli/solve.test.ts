import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { randomGame, tabulate } from "../../src/index.js";
import { expectOptimal, expectValid } from "../oracle.js";
import { commandIn, TEAMS } from "./command.js";

const { folder, run, json } = commandIn({
  "teams.csv": TEAMS,
  "costs.csv": TEAMS.replace("value", "cost"),
  "overlap.csv": "coalition,value\nAnn Bob,9\nBob Cy,5\n",
  "sizes.txt": "3\n4\n2\n9\n6\n5\n10\n",
  "game.mjs": "setInterval(() => {}, 1000); export default { agents: ['x', 'y', 'z'], value: (m) => (m.length === 2 ? 5 : m[0]) };",
  "noisy.mjs": "console.log('loaded'); export default { agents: 5, value: (m) => (console.log('call', m.join()), 1) };",
  "names.mjs": String.raw`export default { agents: ["\x1b[2J", "a\nb\u009b", "=1+1", "Doe, Jo"], value: () => 1 };`,
});
const manualFolder = commandIn({});
const groups = ({ coalitions }) => coalitions.map(({ names }) => names.join("+")).join(" ");
const randomValues = async (distribution, agents, seed) => (await tabulate(randomGame({ distribution, agents, seed }))).shards[0];

test("the manual's transcripts are what the command prints", async () => {
  const manual = readFileSync(new URL("../../docs/command-line.md", import.meta.url), "utf8");
  const { folder, run } = manualFolder;
  for (const [, name, text] of manual.matchAll(/^\$ cat (.*)\n([^$]*)/gm)) writeFileSync(join(folder, name), text);
  const transcripts = [...manual.matchAll(/^\$ coalition (.*)\n([^`]*)```/gm)];
  expect(transcripts.length).toBeGreaterThan(1);
  for (const [, line, shown] of transcripts) {
    const { status, stdout, stderr } = await run(line);
    expect([status, stderr + stdout.replace(/\nLoaded in .*\n$/, "")]).toEqual([0, shown]);
  }
});

test("what was read is told on standard error, and so is a graph in which all would join", async () => {
  const input = "id_l,id_r,p\n1,2,0.9\n2,3,0.1\n";
  const account = 'Read standard input (edges) as a network of 3 agents and 2 edges, with weights from the column "p".\n';
  const told = async (line) => (await run(`${line} - --json`, { input })).stderr;
  expect(await told("solve")).toMatch(/^Read .*\nAll weights are positive and nothing limits the size.*--threshold.*\n$/);
  for (const line of ["solve --threshold 0.5", "solve --modularity", "payoffs --max-size 2"]) expect(await told(line)).toBe(account);
  expect(await told("solve --quiet")).toBe("");
});

test("--json is the library's result, with the reading time", async () => {
  const result = await json("solve - --order size", { input: "3\n4\n2\n9\n6\n5\n10\n" });
  expect(result).toMatchObject({ status: "optimal", value: 11, bound: 11, gap: 0, alternatives: [] });
  expect(result.coalitions[0]).toEqual({ members: [0, 1], names: ["a1", "a2"], value: 9 });
  expect(result.stats.loadSeconds).toBeGreaterThan(0);
});

test("--csv prints a row for each coalition", async () => {
  const { stdout } = await run("solve teams.csv --csv");
  expect(stdout).toBe("rank,coalition,value,total,status\n1,Ann + Bob,9,11,optimal\n1,Cy,2,11,optimal\n");
});

test("--top lists the runners-up, and says when there are no more", async () => {
  const { stdout } = await run("solve teams.csv --top 9");
  expect([...stdout.matchAll(/^(?:Optimal|Rank \d): value (\d+)/gm)].map(([, value]) => Number(value))).toEqual([11, 10, 10, 9, 8]);
  expect(stdout).toContain("There are no other structures.");
});

test.each([
  ["--minimize", "Ann Bob+Cy"],
  ["--max-size 1", "Ann Bob Cy"],
  ["--min-size 2", "Ann+Bob+Cy"],
  ["--max-coalitions 1", "Ann+Bob+Cy"],
  ["--together Ann,Bob --together 2,3", "Ann+Bob+Cy"],
  ["--apart 1,Bob --apart Cy,1", "Ann Bob Cy"],
])("%s gives %s", async (flags, expected) => {
  expect(groups(await json(`solve teams.csv ${flags}`))).toBe(expected);
});

describe("--algorithm", () => {
  test.each(["auto", "aipa", "dp", "milp", "aipa-js", "sandholm", "dang-jennings"])("%s is exact", async (algorithm) => {
    expectOptimal(await json(`solve --random ndcs --agents 7 --seed 5 --algorithm ${algorithm}`), await randomValues("ndcs", 7, 5));
  });

  test.each(["greedy", "genetic"])("%s gives a structure without a proof", async (algorithm) => {
    const result = await json(`solve --random ndcs --agents 7 --algorithm ${algorithm}`);
    expect(result.status).toBe("feasible");
    expectValid(result, await randomValues("ndcs", 7, 1));
  });

  test("genetic takes --seed for a file too", async () => {
    expect((await run("solve teams.csv --algorithm genetic --seed 4")).status).toBe(0);
  });
});

test("a game with no structure exits with 1, unless agents may stay unassigned", async () => {
  expect(await run("solve overlap.csv")).toMatchObject({ status: 1, stdout: expect.stringMatching(/^Infeasible: /) });
  expect(await run("solve overlap.csv --unassigned")).toMatchObject({ status: 0, stdout: expect.stringContaining("Unassigned: Cy") });
});

test("warnings go to standard error, even with --quiet", async () => {
  const { stdout, stderr } = await run("solve costs.csv --json --quiet");
  expect(JSON.parse(stdout).value).toBe(11);
  expect(stderr).toMatch(/^warning: .*--minimize/);
});

test("notices go to standard error, but not with --quiet", async () => {
  const line = "solve --random uniform --agents 24 --max-memory 100MB";
  expect(await run(line)).toMatchObject({ status: 0, stderr: expect.stringContaining("table") });
  expect(await run(`${line} --quiet`)).toMatchObject({ status: 0, stderr: "" });
});

test("a module is solved, whole or from parts, and its open handles do not keep the command alive", async () => {
  expect((await json("solve --module game.mjs")).value).toBe(7);
  for (const i of [1, 2]) await run(`evaluate --module game.mjs --workers 2 --worker ${i} --out part-${i}`);
  expect(groups(await json("solve part-1 part-2"))).toBe("x+y z");
  expect(await run("solve part-1 part-2 --order size")).toMatchObject({ status: 2, stderr: expect.stringContaining("--order") });
});

test("all that a module logs goes to standard error, so that the result can be piped", async () => {
  const { stdout, stderr } = await run("solve --module noisy.mjs --json");
  expect(JSON.parse(stdout).value).toBe(5);
  expect(stderr).toMatch(/^loaded\n/);
  expect(new Set(stderr.match(/^call .*/gm)).size).toBe(31);
});

test("names stay text", async () => {
  for (const command of ["solve", "payoffs", "solve --json", "solve --together no,one"]) {
    const { stdout, stderr } = await run(`${command} --module names.mjs`);
    expect(stdout + stderr).toContain("\\u001b[2J");
    expect((stdout + stderr).replaceAll("\n", "")).not.toMatch(/\p{Cc}/u);
  }
  expect((await json("solve --module names.mjs")).coalitions[1].names).toEqual(["a\nb\u009b"]);
});

test.each(["txt", "f64", "npy", "csv"])("generate writes to .%s the game that --random solves", async (extension) => {
  expect((await run(`generate gamma --agents 6 --seed 9 --out made.${extension}`)).status).toBe(0);
  expectOptimal(await json(`solve made.${extension}`), await randomValues("gamma", 6, 9));
  expect(readdirSync(join(folder)).filter((name) => name.endsWith(".tmp"))).toEqual([]);
});

test("generate pipes into solve", async () => {
  const { stdout } = await run("generate beta --agents 6 --out -");
  expectOptimal(await json("solve -", { input: stdout }), await randomValues("beta", 6, 1));
});

test("payoffs --json divides the value", async () => {
  const { names, shapley, result } = await json("payoffs sizes.txt --order size");
  expect([names, result.value]).toEqual([["a1", "a2", "a3"], 11]);
  [25 / 6, 25 / 6, 10 / 6].forEach((expected, i) => expect(shapley[i]).toBeCloseTo(expected, 10));
});

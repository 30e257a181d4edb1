import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { withFlags } from "../../src/cli/exit.js";
import { byteSize, findAgents } from "../../src/cli/flags.js";
import { formatValue } from "../../src/cli/numbers.js";
import { describeResult } from "../../src/cli/report.js";
import { commandIn, TEAMS } from "./command.js";

const { run } = commandIn({
  "teams.csv": TEAMS,
  "table.txt": "0\n1\n2\n4\n",
  "throws.mjs": '\nthrow new Error("no data");',
  "unclosed.mjs": "export default {",
});

test.each([
  ["", /Usage: coalition/],
  ["slove", /Did you mean solve/],
  ["solve", /Name a game/],
  ["solve missing.csv", /missing\.csv: .*no such file/],
  ["solve teams.csv table.txt", /a game is one file/],
  ["solve teams.csv --together Ann Bob", /commas and no spaces/],
  ["solve game.mjs", /put --module before it/],
  ["solve --module throws.mjs", /throws\.mjs: .*no data \(line 2 of the module\)/],
  ["solve --module unclosed.mjs", /SyntaxError.*\nRun the file with node/],
  ["solve teams.csv --minimise", /Did you mean --minimize/],
  ["solve teams.csv --random ndcs --agents 3", /not both/],
  ["solve teams.csv --agents 3", /--agents goes with --random/],
  ["solve teams.csv --seed 3", /--seed goes with/],
  ["solve teams.csv --json --csv", /cannot be used with/],
  ["solve teams.csv --gap 5", /--gap.*from 0 to 1/],
  ["solve teams.csv --threads 0", /--threads.*at least 1/],
  ["solve teams.csv --time-limit 5m", /--time-limit.*seconds/],
  ["solve teams.csv --together Ann,Di", /--together: there is no agent "Di"/],
  ["solve teams.csv --apart Ann,1", /--apart: a group needs/],
  ["solve teams.csv --algorithm milp --top 2", /cannot honour --top/],
  ["solve table.txt --unassigned", /--unassigned applies to a list/],
  ["solve --random ndcs", /needs --agents/],
  ["solve --random ndcs --agents 3 --order size", /cannot be used with/],
  ["solve --random ndcs --agents 25 --algorithm milp", /Lower --max-size/],
  ["solve --random gauss --agents 3", /uniform, normal/],
  ["generate ndcs --agents 3", /--out/],
])("coalition %s is refused", async (line, message) => {
  expect(await run(line)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
});

test.each(["solve --reddis=URL", "solve URL", "URL", "solve teams.csv --threads URL"])("coalition %s hides the password", async (line) => {
  const { status, stderr } = await run(line.replace("URL", "redis://me:se@cr/et@127.0.0.1"));
  expect(status).toBe(2);
  expect(stderr).toContain("redis://***@127.0.0.1");
  expect(stderr).not.toContain("cr/et");
});

test("--version is the package's", async () => {
  const { version } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8"));
  expect(await run("--version")).toMatchObject({ status: 0, stdout: `${version}\n` });
});

test.each(["solve", "payoffs", "generate", "shares", "evaluate"])("%s has help with examples, and its flags are in the manual", async (name) => {
  const manual = readFileSync(new URL("../../docs/command-line.md", import.meta.url), "utf8");
  const { status, stdout } = await run(`${name} --help`);
  expect(status).toBe(0);
  expect(stdout).toContain(`Examples:\n  coalition ${name} `);
  for (const [flag] of stdout.matchAll(/--[a-z-]+/g)) expect(manual).toContain(flag);
});

test("sizes are read strictly", () => {
  expect(["1GB", "1 gib", "1G", "1024MB", "1073741824", "1073741824B"].map(byteSize)).toEqual(Array(6).fill(2 ** 30));
  expect(byteSize("1.5kB")).toBe(1536);
  for (const text of ["", "0", "-1GB", "1 gig", "1,5GB", "1e9", "GB"]) expect(() => byteSize(text)).toThrow(/such as 512MB/);
});

test("a name comes before a number", () => {
  expect(findAgents("1, 3,x", ["x", "1", "y"], "--apart")).toEqual([1, 2, 0]);
});

test("letter case and accents matter only where they tell agents apart", () => {
  expect(findAgents("ann,BOB,zoe,bob", ["Ann", "BOB", "Zoë", "bob"], "--apart")).toEqual([0, 1, 2, 3]);
  expect(() => findAgents("Bob", ["BOB", "bob"], "--apart")).toThrow('--apart: "Bob" could be "BOB" or "bob"');
});

test("a report wraps long lists of names, counts them, and says when there is no bound", () => {
  const names = Array.from({ length: 400 }, (_, i) => `pupil${i}`);
  const coalitions = [{ members: [...Array(300).keys()], names: names.slice(0, 300), value: 5 }];
  const result = { status: "time-limit", value: 5, bound: null, gap: null, coalitions, alternatives: [], stats: { loadSeconds: 0, solveSeconds: 1 } };
  const report = describeResult(result, { names, minimize: false });
  expect(report).toMatch(/No bound is proven[^]*Value {2}Size {2}Coalition\n +5 +300 {2}pupil0, [^]*Unassigned \(100\): pupil300, /);
  expect(report.match(/pupil\d+/g)).toEqual(names);
  expect(Math.max(...report.split("\n").map((line) => line.length))).toBeLessThanOrEqual(110);
});

test("option names become flags, but users' names and paths do not", () => {
  expect(withFlags("Lower maxSize.")).toBe("Lower --max-size.");
  const own = 'data/maxSize.csv: "minSize" and {maxSize, top} are together on top.';
  expect(withFlags(own)).toBe(own);
});

test("values lose their rounding noise and nothing else", () => {
  expect([0.1 + 0.2, 1234567890123, 123456789012.5, -1e-9, 1e300].map((value) => formatValue(value))).toEqual([
    "0.3",
    "1234567890123",
    "123456789012.5",
    "-1e-9",
    "1e+300",
  ]);
});

// What a program sees of a built copy of the package: its exports, flags and results, and the files that it opens.
// The same code records a release and observes the checkout. A record holds the observations that existed when it was made,
// so one that is recorded never changes: what a later release adds gets a new one.
import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { promisify } from "node:util";

export const STORED = fileURLToPath(new URL("stored", import.meta.url));

const COMMANDS = ["solve", "payoffs", "generate", "shares", "evaluate", "worker"];
const NAMES = ["Ann", "Bob", "Cy", "Di"];
/** No two structures of this game tie. */
const VALUES = [0, 3, 4.5, 9.25, 2, 6.125, 5, 10, 1.0625, 7.5, 4, 11.75, 6.375, 8, 9.875, 13];

const mapValues = (object, map) => Object.fromEntries(Object.entries(object).map(([key, value]) => [key, map(value, key)]));
const typesOf = (object) => mapValues(object, (value) => typeof value);
const setOf = (names) => Object.fromEntries(names.map((name) => [name, true]));

async function inTurn(calls) {
  const outcomes = {};
  for (const [name, call] of Object.entries(calls)) outcomes[name] = await call();
  return outcomes;
}

/** As JSON, less what may change: last digits, times and counts, wording, and which of the stable payoffs is chosen. */
function steady(outcome) {
  const text = JSON.stringify(outcome, (key, value) => {
    if (key === "stats") return typesOf({ loadSeconds: value.loadSeconds, solveSeconds: value.solveSeconds });
    if (key === "message") return typeof value;
    if (key === "notes" || key === "warnings") return Array.isArray(value);
    if (key === "stability" && value) return { ...value, payoffs: value.payoffs.map((payoff) => typeof payoff) };
    if (typeof value === "bigint") return `${value}n`;
    if (typeof value === "number") return Number.isFinite(value) ? Number(value.toFixed(9)) : String(value);
    return ArrayBuffer.isView(value) ? [...value] : value;
  });
  return JSON.parse(text);
}

/** The package in a folder. */
export function packageAt(folder) {
  const manifest = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const command = join(folder, manifest.bin.coalition);
  return {
    manifest,
    load: (entry) => import(pathToFileURL(join(folder, manifest.exports[entry].default)).href),
    run: async (line) => (await promisify(execFile)(process.execPath, [command, ...line.split(" ")], { cwd: STORED })).stdout,
  };
}

function exported({ manifest, load }) {
  return inTurn(mapValues(manifest.exports, (target, entry) => async () => (target.default ? typesOf(await load(entry)) : "file")));
}

/** By command, each flag with the brackets of its argument, and its choices. */
function flags({ run }) {
  const parse = (help) => {
    const options = help.matchAll(/^ {2}(?:(-\w), )?(--[\w-]+)(?: ([<[]))?(.*(?:\n {4}.*)*)/gm);
    return Array.from(options, ([, short, long, bracket = "", description]) => {
      const choices = /\(choices:([^)]*)/.exec(description)?.[1].match(/[\w-]+/g) ?? [];
      return [long, { short, argument: bracket, choices: setOf(choices) }];
    });
  };
  const lines = { coalition: "--help", ...mapValues(setOf(COMMANDS), (_, name) => `${name} --help`) };
  return inTurn(mapValues(lines, (line) => async () => steady(Object.fromEntries(parse(await run(line))))));
}

async function results({ load }) {
  const [main, node, milp, baselines] = await Promise.all([".", "./node", "./milp", "./baselines"].map(load));
  const { solve, planShares } = main;
  const table = main.tableGame(VALUES, { agents: NAMES, maxMemory: 2 ** 30 });
  const listed = [[["Ann"], 1], [["Ann", "Bob"], 5], [[1, 2], 4.25]].map(([members, value]) => ({ members, value }));
  const edges = [[0, 1], [1, 2], [0, 2], [2, 3, 0.5], [3, 4, 2]];
  const value = async (members) => VALUES[members.reduce((mask, agent) => mask | (1 << agent), 0)];
  const common = { threads: 1, maxMemory: 2 ** 30, signal: new AbortController().signal, onProgress() {} };
  const { sandholm, dangJennings, greedy } = baselines;
  const algorithms = { auto: "auto", aipa: "aipa", dp: "dp", milp: milp.milp, milpWith: milp.milpWith({ presolve: false }), sandholm, dangJennings, greedy };
  const describe = ({ kind, agents, names }) => ({ kind, agents, names });
  const solved = async (game, options) => ({ game: describe(game), result: await solve(game, options) });

  return steady(await inTurn({
    ...mapValues(algorithms, (algorithm) => () => solve(table, { algorithm, ...common, timeLimit: 600 })),
    // The counts of `auto` depend on the method that it picks.
    counts: () => inTurn(mapValues({ aipa: "aipa", dp: "dp", sandholm }, (algorithm) => async () => typesOf((await solve(table, { algorithm })).stats))),
    genetic: () => solve(table, { algorithm: baselines.genetic({ seed: 2, population: 30, generations: 30, mutation: 0.5 }) }),
    sizes: () => solve(table, { minimize: true, minSize: 1, maxSize: 3, maxCoalitions: 3, top: 3, gap: 0 }),
    groups: () => solve(table, { together: [["Ann", 2]], apart: [[0, "Bob"]] }),
    infeasible: () => solve(table, { minSize: 3, maxSize: 3 }),
    aborted: async () => (await solve(table, { signal: AbortSignal.abort() })).status,
    chosenSubspaces: () => solve(table, { algorithm: "aipa", subspaces: [[1, 3]] }),
    subspaces: () => main.subspaces(table, { minSize: 1, maxSize: 3, maxCoalitions: 3, minimize: false }),
    listedGame: () => solved(main.listedGame(listed, { agents: NAMES, unassigned: true })),
    functionGame: () => solved(main.functionGame({ agents: NAMES, value }, { concurrency: 2 })),
    moduleGame: async () => solved(await main.moduleGame(join(STORED, "game.mjs"))),
    graphGame: () => solved(main.graphGame({ edges, agents: 5, modularity: true })),
    randomGame: () => solved(main.randomGame({ distribution: "ndcs", agents: 8, seed: 3 })),
    async tableGame() {
      const game = main.tableGame({ agents: 2 });
      game.set(3, 5);
      game.shards[0][1] = 2;
      const outcome = { values: [game.get(1), game.get(3)], ...(await solved(game)) };
      game.release();
      return outcome;
    },
    tabulate: async () => (await main.tabulate(main.listedGame(listed, { agents: NAMES }), { ...common, minimize: true })).shards,
    async progress() {
      let fields;
      const onProgress = (progress) => (fields ??= Object.keys(progress).filter((key) => key !== "notice"));
      const slow = () => new Promise((resolve) => setTimeout(resolve, 100, 1));
      await solve(main.functionGame({ agents: 2, value: slow }, { concurrency: 1 }), { onProgress });
      return setOf(fields);
    },
    error: () => solve(table, { top: 0 }).catch((error) => [error instanceof main.InputError, error instanceof Error, error.name]),
    payoffs: () => main.payoffs(table, { threads: 1 }),
    shapley: () => main.shapley(table, { ...common, coalition: ["Ann", 1], minimize: false }),
    planShares() {
      const plan = planShares({ agents: 6, workers: 2, times: [1, 2], sizes: [1, 2], available: [0, 2, 3, 5], alpha: 1 });
      return [plan.workers, plan.count, plan.nextAlpha, plan.share(1).count, Array.from(plan.share(1), (members) => [...members])];
    },
    measureTime: async () => typeof (await main.measureTime(() => {})),
    resultToCsv: async () => node.resultToCsv(await solve(table)),
    simulateShehoryKraus: () => baselines.simulateShehoryKraus({ agents: 4, maxSize: 2, seed: 1 }),
    operationCounts: () => baselines.operationCounts(8, 2),
  }));
}

async function output({ run }) {
  const json = async (line) => steady(JSON.parse(await run(`${line} --json`)));
  return inTurn({
    solve: () => json("solve game.json --top 2"),
    payoffs: () => json("payoffs game.json"),
    csv: () => run("solve game.json --csv"),
    shares: () => run("shares --agents 4 --workers 2 --list"),
  });
}

/** Every bit of small games, and through the best pairs of a large one, values that no table holds. */
async function seeded({ load }) {
  const { DISTRIBUTIONS, randomGame, solve, tabulate } = await load(".");
  const hash = async (options) => {
    const { shards } = await tabulate(randomGame(options));
    return shards.reduce((sum, shard) => sum.update(shard), createHash("sha256")).digest("hex").slice(0, 16);
  };
  return inTurn(mapValues(setOf(DISTRIBUTIONS), (_, distribution) => async () => ({
    "5 agents, no seed": await hash({ distribution, agents: 5 }),
    "16 agents, seed 7": await hash({ distribution, agents: 16, seed: 7 }),
    "11 agents, seed 2^53 - 1": await hash({ distribution, agents: 11, seed: 2 ** 53 - 1 }),
    "36 agents, seed 2": steady((await solve(randomGame({ distribution, agents: 36, seed: 2 }), { maxSize: 2 })).value),
  })));
}

/** The files in stored/ were written by the first release, or written for it to read. */
async function stored({ load, run }) {
  const [{ tabulate }, { readGameFile }] = await Promise.all([load("."), load("./node")]);
  const open = async (name) => {
    const { game, minimize, warnings } = await readGameFile(join(STORED, name));
    return steady({ names: game.names, minimize, warnings, values: (await tabulate(game, { minimize })).shards });
  };
  const games = readdirSync(STORED).filter((name) => /^(seeded|game\.json|costs\.json)/.test(name));
  return inTurn({
    ...mapValues(setOf(games), (_, name) => () => open(name)),
    parts: async () => steady(JSON.parse(await run("solve game.part-1 game.part-2 --top 15 --json"))),
  });
}

/** Graphs, lists and functions of any width, and the payoffs beside the Shapley value. */
async function wideResults({ load }) {
  const [main, milp] = await Promise.all([".", "./milp"].map(load));
  const { solve } = main;
  const table = main.tableGame(VALUES, { agents: NAMES });
  const common = { minimize: false, threads: 1, maxMemory: 2 ** 30, signal: new AbortController().signal, onProgress() {} };
  const path = Array.from({ length: 69 }, (_, i) => [i, i + 1, 1 + (i % 2)]);
  const pairs = path.map(([a, b, value]) => ({ members: [a, b], value }));
  const summary = ({ status, value, coalitions }) => ({ status, value, coalitions: coalitions.length });

  return steady(await inTurn({
    minCoalitions: () => solve(table, { minCoalitions: 3 }),
    graph: async () => summary(await solve(main.graphGame({ edges: path }), { maxSize: 2, minSize: 2 })),
    resolution: () => solve(main.graphGame({ edges: path.slice(0, 4), modularity: true, resolution: 1.5 })),
    weight: () => main.graphGame({ edges: path }).weight(1, 2),
    list: async () => summary(await solve(main.listedGame(pairs), { algorithm: milp.autoWithHighs })),
    function: async () => summary(await solve(main.functionGame({ agents: 70, value: ({ length }) => length * length }), { maxSize: 2 })),
    banzhaf: () => main.banzhaf(table, { ...common, coalition: [0, 1, 2] }),
    nucleolus: () => main.nucleolus(table, common),
    prenucleolus: () => main.nucleolus(table, { prenucleolus: true }),
    sampled: async () => typesOf(await main.shapley(table, { samples: 10, seed: 2 })),
    payoffs: () => main.payoffs(table, { nucleolus: true, prenucleolus: true, banzhaf: true }),
    excludeOwn() {
      const plan = main.planShares({ agents: 4, excludeOwn: true });
      return [plan.count, plan.grandCoalition, Array.from(plan.share(1), (members) => [...members])];
    },
  }));
}

/** The readers that run anywhere, on one small text in each format. */
async function readers({ load }) {
  const [{ solve }, { FORMATS, ORDERS, readGame, resultToCsv }] = await Promise.all([load("."), load("./formats")]);
  const read = (text, options) => async () => {
    const { game, minimize, format } = await readGame(text, options);
    const result = await solve(game, { minimize });
    return { format, kind: game.kind, names: game.names, minimize, result, csv: resultToCsv(result) };
  };
  const edges = "Ann Bob 5\nBob Cy -7\nCy Di 4\n";
  return steady(await inTurn({
    names: () => setOf([...FORMATS, ...ORDERS]),
    edges: read(edges, { name: "friends.edges" }),
    modularity: read("a b\nb c\na c\nc d\nd e\n", { format: "edges", modularity: true, resolution: 1.25 }),
    matrix: read(",Ann,Bob,Cy\nAnn,,5,-9\nBob,5,,2\nCy,-9,2,\n"),
    onePer: read("bidder,items,price\nX,a,4\nX,b,3\nY,b,2\n", { onePer: "bidder", unassigned: true }),
    order: read("1 2 4\n", { format: "vector", order: "size" }),
    gml: read('graph [ node [ id 1 label "Ann" ] node [ id 2 label "Bob" ] edge [ source 1 target 2 weight 2.5 ] ]'),
    graphml: read('<graphml><graph><node id="Ann"/><node id="Bob"/><edge source="Ann" target="Bob"/></graph></graphml>'),
    pajek: read('*Vertices 3\n1 "Ann"\n2 "Bob"\n3 "Cy"\n*Edges\n1 2 3\n2 3 -4\n'),
    mtx: read("%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 3\n3 2 -4\n"),
    mps: read("NAME t\nROWS\n N cost\n E a\n E b\nCOLUMNS\n x cost 3 a 1\n y cost 4 b 1\n z cost 5 a 1\n z b 1\nRHS\n rhs a 1 b 1\nBOUNDS\n BV bnd x\n BV bnd y\n BV bnd z\nENDATA\n"),
  }));
}

export const OBSERVATIONS = { exported, flags, results, output, seeded, stored, wideResults, readers };

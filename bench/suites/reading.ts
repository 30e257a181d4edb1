// How the time and memory of reading grow with the file, from the size of the largest OR-Library file to past ten times that.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { formatBytes } from "../../src/errors.js";
import { partsOf, workbook, zipped } from "../../test/formats/workbooks.js";
import { checkAnswer, formatSeconds, median, printTable, type Suite, threeDigits } from "../measure.js";

const READER = fileURLToPath(new URL("../js/read-file.mjs", import.meta.url));
/** The shape of sppnw04: 87,482 coalitions of about 7 out of 36 agents, in 2.5 MB. */
const AGENTS = 36;
const ENTRIES = 87482;
const TABLE_VALUES = 2 ** 18;
/** Complete graphs, whose number of edges is what is scaled. */
const NODES = 256;
/** A sheet with a row for each of their coalitions should read in 5 s and 300 MB. */
const SHEET_AGENTS = 19;
/** Powers of four, so that they suit tables and graphs too. */
const SCALES = [1, 4, 16];

interface Entry {
  members: number[];
  value: number;
}

const lines = (entries: Entry[], line: (entry: Entry, i: number) => string): string => entries.map(line).join("\n");

const LISTS: Record<string, (entries: Entry[]) => string> = {
  orlib: (entries) => `${AGENTS} ${entries.length}\n${lines(entries, ({ members, value }) => `${value} ${members.length} ${members.map((i) => i + 1).join(" ")}`)}`,
  cats: (entries) => `goods ${AGENTS}\nbids ${entries.length}\n${lines(entries, ({ members, value }, i) => `${i} ${value} ${members.join(" ")} #`)}`,
  csv: (entries) => `coalition,value\n${lines(entries, ({ members, value }) => `${members.map((i) => `a${i + 1}`).join(" + ")},${value}`)}`,
  json: (entries) => JSON.stringify({ version: 1, coalitions: entries }),
  edges: (entries) => lines(entries, ({ members, value }) => `a${members[0]} a${members[1]} ${value}`),
  mps: (entries) => {
    const rows = (line: (row: number) => string): string => Array.from({ length: AGENTS }, (_, row) => line(row)).join("\n");
    const columns = lines(entries, ({ members, value }, i) => [` x${i} cost ${value}`, ...members.map((row) => ` x${i} r${row} 1`)].join("\n"));
    return `ROWS\n N cost\n${rows((row) => ` E r${row}`)}\nCOLUMNS\n m 'MARKER' 'INTORG'\n${columns}\nRHS\n${rows((row) => ` b r${row} 1`)}\nENDATA`;
  },
};

/** Row i has the weights between node i and the nodes before it. */
type Triangle = number[][];

const nodes = (weights: Triangle, line: (node: number) => string): string => weights.map((_, node) => line(node + 1)).join("\n");
const edges = (weights: Triangle, line: (a: number, b: number, weight: number) => string): string =>
  weights.flatMap((row, a) => row.map((weight, b) => line(a + 1, b + 1, weight))).join("\n");
const square = (weights: Triangle): number[][] => weights.map((row, a) => [...row, 0, ...weights.slice(a + 1).map((below) => below[a])]);
const triple = (a: number, b: number, weight: number): string => `${a} ${b} ${weight}`;

const GRAPHS: Record<string, (weights: Triangle) => string | Uint8Array> = {
  matrix: (weights) => square(weights).join("\n"),
  xlsx: (weights) => workbook({ Pairs: square(weights) }),
  cplib: (weights) => `${weights.length}\n${square(weights).map((row, a) => row.slice(a + 1).join(" ")).join("\n")}`,
  gml: (weights) => `graph [\n${nodes(weights, (id) => `node [ id ${id} ]`)}\n${edges(weights, (a, b, w) => `edge [ source ${a} target ${b} weight ${w} ]`)}\n]`,
  graphml: (weights) =>
    `<graphml><key id="w" for="edge" attr.name="weight"/><graph>\n${nodes(weights, (id) => `<node id="${id}"/>`)}\n` +
    `${edges(weights, (a, b, w) => `<edge source="${a}" target="${b}"><data key="w">${w}</data></edge>`)}\n</graph></graphml>`,
  pajek: (weights) => `*Vertices ${weights.length}\n*Edges\n${edges(weights, triple)}`,
  mtx: (weights) => `%%MatrixMarket matrix coordinate integer symmetric\n${triple(weights.length, weights.length, weights.flat().length)}\n${edges(weights, triple)}`,
};

const TABLES: Record<string, (values: Float64Array) => string | Uint8Array> = {
  vector: (values) => values.join("\n"),
  majan: (values) => `Number of agents -> ${Math.log2(values.length)}\nCoalitions -> ${Array.from(values, (value, mask) => `{${mask}, ${value}}`).join(" | ")}`,
  f64: (values) => new Uint8Array(values.buffer),
};

function generate(format: string, scale: number): { content: string | Uint8Array; sum: number } {
  let state = 1;
  const below = (limit: number): number => (state = (state * 48271) % (2 ** 31 - 1)) % limit;
  if (format in TABLES) {
    const values = Float64Array.from({ length: scale * TABLE_VALUES }, (_, mask) => (mask === 0 ? 0 : below(1e8) / 1e6));
    return { content: TABLES[format](values), sum: values.reduce((a, b) => a + b) };
  }
  if (format in GRAPHS) {
    const weights = Array.from({ length: NODES * Math.sqrt(scale) }, (_, node) => Array.from({ length: node }, () => below(200) - 99));
    return { content: GRAPHS[format](weights), sum: weights.flat().reduce((a, b) => a + b) };
  }
  const entries = Array.from({ length: Math.round(scale * ENTRIES) }, () => {
    const members = new Set<number>();
    for (const size = 4 + below(8); members.size < size; ) members.add(below(AGENTS));
    return { members: [...members].sort((a, b) => a - b), value: 1000 + below(9000) };
  });
  return { content: LISTS[format](entries), sum: entries.reduce((sum, { value }) => sum + value, 0) };
}

/** A row for every coalition, with the names among the shared texts, as Excel saves them. */
function fullSheet(agents: number): { content: Uint8Array; sum: number } {
  const masks = Array.from({ length: 2 ** agents - 1 }, (_, i) => i + 1);
  const names = Array.from({ length: agents }, (_, agent) => String.fromCharCode(65 + agent));
  const valueOf = (mask: number): number => (mask * 7919) % 1000;
  const texts = masks.map((mask) => `<si><t>${names.filter((_, agent) => (mask >> agent) & 1).join(" + ")}</t></si>`);
  const parts = partsOf({ Values: [["coalition", "value"], ...masks.map((mask) => [{ xml: ` t="s"><v>${mask - 1}</v>` }, valueOf(mask)])] });
  return { content: zipped({ ...parts, "xl/sharedStrings.xml": `<sst>${texts.join("")}</sst>` }), sum: masks.reduce((sum, mask) => sum + valueOf(mask), 0) };
}

/** The medians of several reads, each in a new process. */
function measure(path: string, format: string, sum: number, runs: number): { seconds: number; bytes: number } {
  const reads = Array.from({ length: runs }, () => JSON.parse(execFileSync(process.execPath, [READER, path, format], { encoding: "utf8" })));
  for (const read of reads) checkAnswer(`The sum of the values in ${format}`, read.sum, sum);
  const typical = (key: string): number => median(reads.map((read) => read[key]));
  return { seconds: typical("seconds"), bytes: typical("bytes") };
}

const suite: Suite = async ({ quick }) => {
  const folder = mkdtempSync(join(tmpdir(), "coalition-reading-"));
  const path = join(folder, "game");
  const row = printTable("Format", "File", "Time", "Added memory", "MB/s", "Growth of file", "of time", "of memory");
  let steepest = { format: "", ratio: 0 };
  try {
    for (const format of [LISTS, TABLES, GRAPHS].flatMap(Object.keys)) {
      let first: number[] | undefined;
      for (const scale of quick ? [1 / 64, 1 / 16] : SCALES) {
        const { content, sum } = generate(format, scale);
        writeFileSync(path, content);
        const { size } = statSync(path);
        const { seconds, bytes } = measure(path, format, sum, quick || scale === SCALES.at(-1) ? 1 : 3);
        const base = (first ??= [size, seconds, bytes]);
        const growth = [size, seconds, bytes].map((figure, i) => (base[i] > 0 ? `${threeDigits(figure / base[i])} ×` : ""));
        const ratio = seconds / base[1] / (size / base[0]);
        if (size > base[0] && ratio > steepest.ratio) steepest = { format, ratio };
        row(format, formatBytes(size), formatSeconds(seconds), formatBytes(bytes), threeDigits(size / seconds / 1e6), ...growth);
      }
    }
    const agents = quick ? 12 : SHEET_AGENTS;
    const { content, sum } = fullSheet(agents);
    writeFileSync(path, content);
    const { seconds, bytes } = measure(path, "xlsx", sum, quick ? 1 : 3);
    row(`xlsx, ${2 ** agents - 1} rows`, formatBytes(content.length), formatSeconds(seconds), formatBytes(bytes), threeDigits(content.length / seconds / 1e6), "", "", "");
  } finally {
    rmSync(folder, { recursive: true });
  }
  console.log(`\nTime grows at most ${threeDigits(steepest.ratio)} times as fast as the file (${steepest.format}). Linear growth is 1.`);
};

export default suite;

// An edge list: two named nodes and an optional weight on each line.
import { InputError, quote } from "../../../errors.js";
import type { Game } from "../../../game/game.js";
import { MAX_GRAPH_AGENTS } from "../../../game/graph.js";
import { WeightFinder } from "../../collect/attributed.js";
import { GraphCollector, requireWeight } from "../../collect/graph.js";
import { inNaturalOrder, requireName, Roster, tidyName } from "../../collect/list.js";
import { warnOfCommentedNames, warnOfSkipped, warnOfSum, warnOfTitleRows } from "../../collect/warnings.js";
import { option, placed } from "../../messages.js";
import { type DecimalMark, decimalMarkOf, looksLikeValue } from "../../numbers/notation.js";
import type { Reading } from "../../reading.js";
import { sampleLines } from "../../text/encoding.js";
import { delimitersOf, readRows, type Row, sampleRows } from "../../text/rows.js";
import { endColumns, fieldsUnder, isSum, SHARED_IDS } from "./columns.js";
import { DictionaryRewriter, hasDictionaries } from "./networkx.js";
import { commentedHeadings, countRows, fieldsOf, findPreamble, isEdge, KONECT, nodesByCounts, type Preamble } from "./preamble.js";

const JUDGED_LINES = 300;
const MAX_LOOKALIKES = 5;

/**
 * Whether the `edges` that another delimiter finds are cells with spaces in them, as in "Room 101,Room 102". They are not
 * if it is only a decimal comma, as in "a b 1,5", or the comma in nodes like "0,1", or only comes before the weight.
 */
function holdsSpacedNames(edges: Row[], spaced: Row[], delimiter: string): boolean {
  const ends = edges.map((row) => fieldsOf(row).slice(0, 2));
  if (2 * edges.length < spaced.length || !ends.flat().some((name) => name.includes(" "))) return false;
  if (delimiter !== "\t") return spaced.some(({ cells }) => cells.slice(0, 2).filter((cell) => cell.includes(delimiter)).length === 1);
  const pairs = ends.map(([first]) => first.split(" "));
  const firsts = new Set(pairs.map(([first]) => first));
  const beforeWeight = edges.every((row, i) => fieldsOf(row).length === 2 && pairs[i].length === 2 && looksLikeValue(ends[i][1]));
  return !(beforeWeight && pairs.some(([, second]) => firsts.has(second) || [...firsts].every(looksLikeValue)));
}

function findDelimiter(lines: string[], weight: string | undefined): string {
  const samples = delimitersOf(lines).map((delimiter) => ({ delimiter, rows: sampleRows(lines, delimiter) }));
  const headed = samples.find(({ rows }) => rows.some(({ cells }) => endColumns(cells))) ?? samples.find(({ delimiter, rows }) => delimiter !== " " && findPreamble(rows, weight).header);
  if (headed) return headed.delimiter;
  const fits = samples.map(({ delimiter, rows }) => ({ delimiter, edges: rows.filter(isEdge) }));
  const spaced = fits.find(({ delimiter }) => delimiter === " ");
  const celled = spaced && fits.some(({ delimiter, edges }) => delimiter !== " " && holdsSpacedNames(edges, spaced.edges, delimiter));
  const candidates = fits.filter((fit) => !celled || fit !== spaced);
  // Both the space and the comma split "a b 1,5", but only one of them finds that nodes recur.
  const nodes = (edges: Row[]): number => new Set(edges.flatMap(({ cells }) => cells.slice(0, 2))).size;
  const most = Math.max(...candidates.map(({ edges }) => edges.length));
  const best = candidates.filter(({ edges }) => edges.length >= 0.8 * most).sort((a, b) => nodes(a.edges) / a.edges.length - nodes(b.edges) / b.edges.length);
  return best[0]?.delimiter ?? " ";
}

/** A comment is the header only where the rows have more than two nodes for it to explain. */
function preambleOf(lines: string[], rows: Row[], weight: string | undefined): Preamble {
  const found = findPreamble(rows, weight);
  const headings = commentedHeadings(lines);
  const width = rows[0]?.cells.length;
  const fits = headings && width > 2 && (KONECT.test(lines[0]) ? width <= headings.length : width === headings.length) && rows.every(({ cells }) => cells.length === width);
  return fits && !found.header ? { titles: [], header: { cells: headings.slice(0, width), line: rows[0].line - 1, width }, ends: [0, 1] } : found;
}

class EdgeList {
  readonly roster = new Roster();
  readonly graph: GraphCollector;
  weighted = true;

  constructor(
    reading: Reading,
    readonly delimiter: string,
    readonly mark: DecimalMark,
  ) {
    this.graph = new GraphCollector(reading);
  }

  nodeOf(name: string): number {
    const node = this.roster.indexOf(name);
    if (node < this.graph.nodes) return node;
    requireName(this.roster.names[node]);
    if (node === MAX_GRAPH_AGENTS) throw new InputError(`${quote(name)} is one node more than the limit of ${MAX_GRAPH_AGENTS}.`);
    this.graph.grow(node + 1);
    return node;
  }

  add(fields: string[], line: number): void {
    if (fields.length > 3 || fields[0] === "" || fields[1] === "") {
      throw new InputError(`expected two nodes and an optional weight, but found ${quote(fields.join(this.delimiter))}.`);
    }
    const a = this.nodeOf(fields[0]);
    if (fields.length === 1) return;
    this.weighted &&= fields.length === 3;
    this.graph.add(a, this.nodeOf(fields[1]), fields.length === 3 ? requireWeight(fields[2], this.mark) : undefined, line);
  }
}

/** Names that differ only in case, accents or a full stop, and a first name beside its full name. */
function warnOfLookalikes(names: readonly string[], reading: Reading): void {
  const keys = names.map((name) => name.normalize("NFKD").toLowerCase().replace(/[\u0300-\u036f]|\.$/g, ""));
  const firstByKey = new Map(keys.map((key, i) => [key, i] as const).reverse());
  const twins = keys.flatMap((key, i) => {
    const twin = [key, /^(\p{L}+) \p{L}{2}/u.exec(key)?.[1] ?? key].map((like) => firstByKey.get(like) ?? i).find((other) => other !== i);
    return twin === undefined ? [] : [`${quote(names[twin])} and ${quote(names[i])}`];
  });
  const more = twins.length > MAX_LOOKALIKES ? `, and ${twins.length - MAX_LOOKALIKES} more pairs` : "";
  if (twins.length > 0) reading.warn(`${twins[0]} look alike, but are two nodes.${twins.length > 1 ? ` So are ${twins.slice(1, MAX_LOOKALIKES).join(", ")}${more}.` : ""}`);
}

/** A header in words that we do not know is an edge between two nodes that have no other. */
function warnOfLoneEdge(row: Row, { graph, roster }: EdgeList, reading: Reading): void {
  const fields = fieldsOf(row);
  if (fields.length !== 2 || graph.count < 4 || fields.some((field) => /^\d+$/.test(field))) return;
  if (roster.names.some((_, node) => node > 1 && (graph.weightOf(0, node) !== 0 || graph.weightOf(1, node) !== 0))) return;
  reading.warn(`line ${row.line}: ${quote(fields[0])} and ${quote(fields[1])} are in no other row, and are read as nodes. If this is a header, write source and target.`);
}

export async function read(reading: Reading): Promise<Game> {
  const head = sampleLines(reading.content);
  const rewriter = hasDictionaries(head) ? new DictionaryRewriter(new WeightFinder(reading, "unsure")) : undefined;
  const lines = rewriter ? new DictionaryRewriter(new WeightFinder(reading, "unsure")).block(`${head.join("\n")}\n`).split("\n") : head;
  const { weight } = reading.options;
  const konect = KONECT.exec(lines[0])?.[1];
  const delimiter = konect ? " " : findDelimiter(lines.slice(0, JUDGED_LINES), weight);
  const sample = sampleRows(lines, delimiter);
  const { titles, header, ends } = rewriter ? findPreamble(sample) : preambleOf(lines, sample, weight);
  const rows = sample.filter(({ line }) => line > ((header ?? titles.at(-1))?.line ?? 0));
  if (weight !== undefined && !header && !rewriter) throw new InputError(`${option("weight")} names a column by its heading, but the file has no header.`);
  if (konect === "bip") reading.warn(`line 1: the network has two sides. ${SHARED_IDS}`);
  // Only an edge has a dictionary, so such a line is never a title.
  const lost = rewriter && titles.find(({ line }) => head[line - 1] !== lines[line - 1]);
  if (lost) throw new InputError(`line ${lost.line}: expected two nodes before the attributes. If names hold spaces, write the list with delimiter="\\t".`);
  if (header) warnOfTitleRows(titles, reading);
  else warnOfSkipped(titles.map(({ line, cells }) => ({ line, text: cells.join(" ") })), reading, "taken for a title or header and skipped");

  const underHeader = header && fieldsUnder(header, ends!, rows, reading);
  const fieldsIn = underHeader ? (row: Row): string[] => underHeader({ ...row, cells: fieldsOf(row) }) : fieldsOf;
  const list = new EdgeList(reading, delimiter, decimalMarkOf(rows.flatMap((row) => fieldsIn(row)[2] ?? []), delimiter === ";" ? "unknown" : "unsure"));
  const held = header ? [] : countRows(rows);
  const lastAbove = (held.at(-1) ?? header ?? titles.at(-1))?.line ?? 0;
  let sum: Row | undefined;
  const take = (row: Row): void => {
    if (row.line <= lastAbove) return;
    if (sum) throw new InputError(`the edges go on after the sum in line ${sum.line}.`);
    if (isSum(row.cells)) sum = row;
    else list.add(fieldsIn(row), row.line);
  };
  await readRows(reading, delimiter, take, rewriter && ((block) => rewriter.block(block)));
  if (sum) warnOfSum(sum.line, sum.cells[0], reading);

  const { graph, roster: { names } } = list;
  const counted = held.length > 0 ? nodesByCounts(held, { names, edges: graph.count, weighted: list.weighted }, reading) : undefined;
  try {
    if (counted) for (const name of counted) list.nodeOf(name);
    else for (const row of held) list.add(fieldsOf(row), row.line);
  } catch (error) {
    throw placed(`line ${held[0].line}`, error);
  }
  if (graph.count === 0) throw new InputError('found no edges. Expected lines like "Ann Bob 2.5".');
  if (!header && held.length === 0 && rows.length > 0) warnOfLoneEdge(rows[0], list, reading);
  rewriter?.weights.report();
  if (!header && !rewriter) reading.source = "the third column";
  warnOfCommentedNames(names, reading);
  warnOfLookalikes(names, reading);
  graph.warnOfRepeats(names);
  const first = counted ? [] : held.flatMap((row) => fieldsOf(row).slice(0, 2).map(tidyName));
  return graph.build(names, { agents: inNaturalOrder([...new Set([...first, ...names])]) });
}

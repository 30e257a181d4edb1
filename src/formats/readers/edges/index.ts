// An edge list: two named nodes and an optional weight on each line.
import { InputError, quote } from "../../../errors.js";
import type { Game } from "../../../game/game.js";
import { MAX_GRAPH_AGENTS } from "../../../game/graph.js";
import { GraphCollector } from "../../collect/graph.js";
import { endColumns, fieldsUnder } from "./columns.js";
import { inNaturalOrder, requireName, Roster } from "../../collect/list.js";
import { type DecimalMark, decimalMarkOf, looksLikeValue, parseNumber } from "../../numbers/notation.js";
import type { Reading } from "../../reading.js";
import { delimitersOf, readRows, type Row, sampleRows } from "../../text/rows.js";
import { sampleLines } from "../../text/encoding.js";

const MAX_TITLE_ROWS = 50;
/** NetworkX writes an edge's attributes as a Python dictionary. */
const WEIGHT_ATTRIBUTE = /['"]weight['"]: ?([^,}]+)/;

/** The nodes and the weight of a row, without a comment after them. */
function fieldsOf({ cells }: Row): string[] {
  const comment = cells.findIndex((cell, i) => i > 0 && /^(#|%|\/\/)(\s|$)/.test(cell));
  const fields = comment < 0 ? cells : cells.slice(0, comment);
  if (!fields[2]?.startsWith("{") || !fields.at(-1)!.endsWith("}")) return fields;
  return [fields[0], fields[1], WEIGHT_ATTRIBUTE.exec(fields.slice(2).join(" "))?.[1] ?? "1"];
}

function isEdge(row: Row): boolean {
  const fields = fieldsOf(row);
  return fields.length === 2 || (fields.length === 3 && looksLikeValue(fields[2]));
}

/**
 * How many rows come before the edges. A title of one or two words looks like a node or an edge, so it is taken for a
 * title only where its words occur nowhere else and all the edges differ from it in kind.
 */
function countTitleRows(rows: Row[]): number {
  const header = rows.slice(0, MAX_TITLE_ROWS).findIndex(({ cells }) => endColumns(cells));
  if (header >= 0) return header + 1;
  const isTitle = (row: Row, i: number): boolean => {
    const fields = fieldsOf(row);
    const later = rows.slice(i + 1).filter(isEdge).map(fieldsOf);
    if (later.length === 0 || later.some(([a, b]) => fields.slice(0, 2).some((field) => field === a || field === b) && fields.length <= 3)) return false;
    if (fields.length > 2 && !isEdge(row)) return true;
    const numbered = (edge: string[]): boolean => edge.slice(0, 2).every((node) => /^\d+$/.test(node));
    const edges = later.slice(later.length > 3 ? 1 : 0);
    return !numbered(fields) && (edges.every(numbered) || (fields.length < 3 && edges.every((edge) => edge.length === 3)));
  };
  return Math.max(0, rows.slice(0, MAX_TITLE_ROWS).findIndex((row, i) => !isTitle(row, i)));
}

function findDelimiter(lines: string[]): string {
  const samples = delimitersOf(lines).map((delimiter) => ({ delimiter, rows: sampleRows(lines, delimiter) }));
  const headed = samples.find(({ rows }) => rows.some(({ cells }) => endColumns(cells)));
  if (headed) return headed.delimiter;
  const fits = samples.map(({ delimiter, rows }) => ({ delimiter, edges: rows.filter(isEdge) }));
  // Both the space and the comma split "a b 1,5", but only one of them finds that nodes recur.
  const nodes = (edges: Row[]): number => new Set(edges.flatMap(({ cells }) => cells.slice(0, 2))).size;
  const most = Math.max(...fits.map(({ edges }) => edges.length));
  const best = fits.filter(({ edges }) => edges.length >= 0.8 * most).sort((a, b) => nodes(a.edges) / a.edges.length - nodes(b.edges) / b.edges.length);
  return best[0]?.delimiter ?? " ";
}

function weightOf(text: string, mark: DecimalMark): number {
  const weight = parseNumber(text, mark);
  if (Number.isNaN(weight)) throw new InputError(`expected a weight, but found ${text === "" ? "nothing" : quote(text)}.`);
  return weight;
}

function warnOfLookalikes(names: readonly string[], reading: Reading): void {
  const keys = names.map((name) => name.normalize("NFKC").toLowerCase().replace(/\.$/, ""));
  const seen = new Set<string>();
  const twin = keys.findIndex((key) => seen.size === seen.add(key).size);
  if (twin >= 0) reading.warn(`${quote(names[keys.indexOf(keys[twin])])} and ${quote(names[twin])} look alike, but are two nodes.`);
}

export async function read(reading: Reading): Promise<Game> {
  const lines = sampleLines(reading.content);
  const delimiter = findDelimiter(lines.slice(0, 300));
  const rows = sampleRows(lines, delimiter);
  const titles = rows.slice(0, countTitleRows(rows));
  const last = titles.at(-1);
  const header = last && endColumns(last.cells) ? last : undefined;
  if (last && !header) reading.warn(`line ${last.line}: ${quote(last.cells.join(" "))} is taken for a title or header.`);
  const underHeader = header && fieldsUnder(header, reading);
  const fieldsIn = underHeader ? (row: Row): string[] => underHeader({ ...row, cells: fieldsOf(row) }) : fieldsOf;
  const weightCells = rows.slice(titles.length).flatMap((row) => fieldsIn(row)[2] ?? []);
  const mark = decimalMarkOf(weightCells, delimiter === ";" ? "unknown" : "unsure");

  const roster = new Roster();
  const graph = new GraphCollector(reading);
  await readRows(reading, delimiter, (row) => {
    if (row.line <= (last?.line ?? 0)) return;
    const fields = fieldsIn(row);
    if (fields.length > 3 || fields.slice(0, 2).includes("")) {
      throw new InputError(`expected two nodes and an optional weight, but found ${quote(fields.join(delimiter))}.`);
    }
    const known = roster.names.length;
    const ends = fields.slice(0, 2).map((name) => roster.indexOf(name));
    for (let node = known; node < roster.names.length; node++) requireName(roster.names[node]);
    if (roster.names.length > MAX_GRAPH_AGENTS) {
      throw new InputError(`${quote(roster.names[MAX_GRAPH_AGENTS])} is one node more than the limit of ${MAX_GRAPH_AGENTS}.`);
    }
    graph.grow(roster.names.length);
    if (ends.length === 2) graph.add(ends[0], ends[1], fields.length === 3 ? weightOf(fields[2], mark) : 1, row.line);
  });

  const { names } = roster;
  if (graph.count === 0) throw new InputError('found no edges. Expected lines like "Ann Bob 2.5".');
  warnOfLookalikes(names, reading);
  graph.warnOfRepeats(names);
  return graph.build(names, { agents: inNaturalOrder(names) });
}

// What may stand above the edges and look like one: a title, a header, or the counts of nodes and edges.
import { quote } from "../../../errors.js";
import { MAX_GRAPH_AGENTS } from "../../../game/graph.js";
import { looksLikeValue } from "../../numbers/notation.js";
import type { Reading } from "../../reading.js";
import { COMMENT_MARK } from "../../text/encoding.js";
import { MAX_TITLE_ROWS, type Row } from "../../text/rows.js";
import { endColumns, pairColumns } from "./columns.js";

/** What people and programs head a column of nodes with. */
const NODE_HEADING =
  /^(source|target|from|to|node|vertex|name|id|person|people|student|pupil|friend|partner|player|member|user|author|character|guest|ego|alter|head|tail|start|end|origin|destination|sender|receiver|follower|followee|parent|child|first|second|var|v|x)s?[ _.]?(id|name)?[ _.]?[12ab]?$/i;

/** With fewer edges, the first of them agrees with their counts too often by chance, unless all else does too. */
const MIN_TELLING_EDGES = 5;

const isWhole = (text: string): boolean => /^\d+$/.test(text);

/** The nodes and the weight of a row, without a comment after them. */
export function fieldsOf({ cells }: Row): string[] {
  const comment = cells.findIndex((cell, i) => i > 0 && /^(#|%|\/\/)(\s|$)/.test(cell));
  return comment < 0 ? cells : cells.slice(0, comment);
}

export function isEdge(row: Row): boolean {
  const fields = fieldsOf(row);
  return fields.length === 2 || (fields.length === 3 && looksLikeValue(fields[2]));
}

/** A title of one or two words looks like a node or an edge. It is one only if its words occur nowhere else and the edges differ from it in kind. */
function isTitle(row: Row, later: string[][]): boolean {
  const fields = fieldsOf(row);
  const ends = fields.slice(0, 2);
  if (later.length === 0 || (fields.length <= 3 && later.some(([a, b]) => ends.includes(a) || ends.includes(b)))) return false;
  // A row of numbers, or one that ends like an edge, is data that does not fit, and is reported as such.
  const numbers = fields.filter(looksLikeValue).length;
  if (fields.length > 2 && !isEdge(row)) return 2 * numbers < fields.length && !(looksLikeValue(fields.at(-1)!) && later.some(([a, b]) => fields.includes(a) || fields.includes(b)));
  const numbered = (edge: string[]): boolean => edge.slice(0, 2).every(isWhole);
  const edges = later.slice(later.length > 3 ? 1 : 0);
  if (numbered(fields)) return /^0,1(,2)?$/.test(fields.join()) && !edges.some(numbered);
  const headings = fields.length === 2 && ends.every((end) => NODE_HEADING.test(end)) && !later.some((edge) => edge.some((end) => NODE_HEADING.test(end.replace(/\d+$/, ""))));
  return headings || edges.every(numbered) || (fields.length < 3 && edges.every((edge) => edge.length === 3));
}

export interface Preamble {
  titles: Row[];
  header?: Row;
  /** The columns of the two nodes under the header. */
  ends?: number[];
}

/** KONECT's first line gives the kind of network, and its columns are always these. */
export const KONECT = /^%\s*(a?sym|bip)\s+(unweighted|positive|posweighted|signed|multisigned|(multi)?(pos)?weighted|dynamic)\s*$/;
const KONECT_HEADINGS = ["from", "to", "weight", "timestamp"];

/** The headings that a comment above the edges gives, as in the files of SNAP and KONECT. */
export function commentedHeadings(lines: readonly string[]): string[] | undefined {
  if (KONECT.test(lines[0])) return KONECT_HEADINGS;
  const comments = lines.slice(0, Math.max(0, lines.findIndex((line) => !COMMENT_MARK.test(line))));
  const cells = comments.at(-1)?.replace(/^[#%/\s]+/, "").trim().split(/[\s,;|]+/) ?? [];
  return endColumns(cells)?.[0] === 0 ? cells : undefined;
}

/** `weight` is the heading that was asked for. */
export function findPreamble(rows: Row[], weight?: string): Preamble {
  const top = rows.slice(0, MAX_TITLE_ROWS);
  const headed = top.findIndex(({ cells }) => endColumns(cells) && !cells.some((cell) => /^-?\d/.test(cell) && looksLikeValue(cell)));
  if (headed >= 0) return { titles: top.slice(0, headed), header: top[headed], ends: endColumns(top[headed].cells) };
  // A first row that lacks its weight must be reported, and not hide the header.
  const lacksWeight = ({ cells, width }: Row, i: number): boolean => cells.length === 2 && width === 3 && top[i - 1]?.cells.length === 3 && cells[0] !== "" && looksLikeValue(top[i + 1]?.cells[2] ?? "");
  const firstNumber = top.findIndex((row, i) => lacksWeight(row, i) || (row.cells.length > 2 && row.cells[0] !== "" && row.cells.some(looksLikeValue)));
  const header = top[firstNumber - 1];
  const below = rows.slice(firstNumber);
  const ends = header && !below.some(({ cells }) => header.cells.some((cell) => cell !== "" && !isWhole(cell) && cells.includes(cell))) && pairColumns(header, below, weight);
  if (ends) return { titles: top.slice(0, firstNumber - 1), header, ends };
  const count = top.findIndex((row, i) => !isTitle(row, rows.slice(i + 1).filter(isEdge).map(fieldsOf)));
  return { titles: top.slice(0, Math.max(0, count)) };
}

/** The first rows, if they could state the counts: "6", "6 7", "6 6 7" as in Matrix Market, or "6" above "7". */
export function countRows(rows: Row[]): Row[] {
  const [first, second] = rows.slice(0, 2).map(fieldsOf);
  if (!second || !first.every(isWhole) || first.length > 3 || (first.length === 3 && first[0] !== first[1])) return [];
  return rows.slice(0, first.length === 1 && second.length === 1 && isWhole(second[0]) ? 2 : 1);
}

export interface Graph {
  names: readonly string[];
  edges: number;
  /** Whether every edge has a weight. */
  weighted: boolean;
}

/**
 * Judges the rows that `countRows` held back against the graph below them. If they are its counts, returns the nodes that
 * have no edge. Otherwise they are to be read as data.
 */
export function nodesByCounts(held: Row[], { names, edges, weighted }: Graph, reading: Reading): string[] | undefined {
  const fields = held.flatMap(fieldsOf);
  const [nodes, stated] = [Number(fields[0]), fields.length > 1 ? Number(fields.at(-1)) : edges];
  const numbered = names.every(isWhole);
  const base = names.includes("0") ? 0 : 1;
  const inRange = numbered && names.every((name) => Number(name) < nodes + base);
  if (names.length > nodes || (!inRange && (names.length !== nodes || (numbered && edges < MIN_TELLING_EDGES)))) return undefined;

  const found = `line ${held[0].line}: ${quote(fields.join(" "))}`;
  const agree = stated === edges || (2 * stated === edges && stated >= MIN_TELLING_EDGES);
  const strange = fields.some((field) => !names.includes(field));
  const unlikeEdge = fields.length === 1 ? names.length === nodes : fields.length === 3 || held.length === 2 || weighted || nodes === stated || (strange && (names.length === nodes || stated > nodes));
  if (agree && unlikeEdge) {
    reading.warn(`${found} is taken for the ${fields.length > 1 ? "numbers of nodes and edges, and not for an edge" : "number of nodes, and not for a node"}.`);
    return inRange ? Array.from({ length: Math.min(nodes, MAX_GRAPH_AGENTS + 1) }, (_, node) => `${node + base}`) : [];
  }
  if (agree || (stated > nodes && strange) || weighted) {
    reading.warn(`${found} is read as ${fields.length > 1 ? "an edge" : "a node"}, but could be the counts of the graph. If it is, put # before it.`);
  }
  return undefined;
}

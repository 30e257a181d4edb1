// Pajek networks: numbered vertices with labels, then sections of edges, lists of neighbours, or a matrix.
import { InputError, quote, requireInteger } from "../../errors.js";
import type { Game } from "../../game/game.js";
import { MAX_GRAPH_AGENTS } from "../../game/graph.js";
import { distinctNames, requireWeight } from "../collect/graph.js";
import { tidyName } from "../collect/list.js";
import { MatrixCollector } from "../collect/matrix.js";
import { warnOfSkipped } from "../collect/warnings.js";
import { type DecimalMark, decimalMarkIn } from "../numbers/notation.js";
import type { Reading } from "../reading.js";
import { sampleLines, withoutComment } from "../text/encoding.js";
import { readLines } from "../text/lines.js";

const TOKEN = /"(?:[^"\\]|\\.){0,999}"(?=\s|$)|"[^"]*"|\S+/g;
/** The keys that say how an edge is drawn. They may stand where its weight would. */
const DRAWING_KEY = /^(w|c|p|s|a|ap|l|lp|lr|lphi|lc|la|fos|font|h[12]|a[12]|k[12])$/i;
/** The other parts of a project file. Each may have a *Vertices line of its own. */
const OTHER_PARTS = /^(partition|vector|cluster|permutation|hierarchy|description)$/;
const MAX_SKIPPED = 1000;
/** A vertex whose label stands between tabs. Such a label may hold spaces, but no coordinates. */
const TABBED_VERTEX = /^(\d+)\t+((?:(?! -?\d*\.\d)[^\t"])+)(?:\t|$)/;
/** The sections of edges, and a weight in them. These show the decimal mark. */
const EDGES = /^\* ?(?:edges|arcs|matrix)[^*]*/gim;
const NUMBER = /(?<=^[\d \t.,:+-]{0,99})(?<!\S)(-?[\d.,]+)(?!\S)/gm;

const unquoted = (token: string): string => (token.startsWith('"') ? token.replace(/^"|"$/g, "").replaceAll('\\"', '"') : token);

class Network {
  readonly graph: MatrixCollector;
  readonly labels: string[] = [];
  readonly skipped: { line: number; text: string }[] = [];
  directed = false;
  /** How many cells of a *Matrix were read, if there is one. */
  cells: number | undefined;
  #section = "";
  /** In a two-mode network, how many vertices are of the first mode. */
  #firstMode = 0;
  /** The number of the first vertex. Pajek's is 1, but some programs write 0. */
  #base = 1;
  readonly #byLabel = new Map<string, number>();
  readonly #relations = new Set<string>();
  #timed = false;

  constructor(
    readonly reading: Reading,
    readonly mark: DecimalMark,
  ) {
    this.graph = new MatrixCollector(reading);
  }

  /** A two-mode matrix has a row for each vertex of the first mode, and a column for each of the second. */
  get matrixCells(): number {
    return (this.#firstMode || this.graph.nodes) * (this.graph.nodes - this.#firstMode);
  }

  take(text: string, line: number): void {
    const tokens = text.includes('"') ? text.match(TOKEN)! : text.split(/\s+/);
    const section = this.#section;
    if (/^\*\s?[a-z]/i.test(text)) this.#begin(text.slice(1).trim().split(/\s+/), line);
    else if (section === "vertices") this.#vertex(TABBED_VERTEX.exec(text)?.slice(1) ?? tokens);
    else if (section === "edges" || section === "arcs") this.#edge(tokens, line);
    else if (section === "matrix") for (const token of tokens) this.#cell(requireWeight(token, this.mark));
    else if (section.endsWith("list")) for (const token of tokens.slice(1)) this.graph.add(this.#nodeOf(tokens[0]), this.#nodeOf(token), undefined, line);
    else if (section !== "other") this.#skip(text, line);
  }

  #skip(text: string, line: number): void {
    if (this.skipped.push({ line, text }) > MAX_SKIPPED) throw new InputError('a pajek file starts with a line like "*Vertices 5", but this has none near its start.');
  }

  #begin([keyword, ...rest]: string[], line: number): void {
    const name = keyword.toLowerCase().replace(/:.*/, "");
    if (name === "vertices" && this.#section === "other") return;
    this.#section = OTHER_PARTS.test(name) ? "other" : name;
    if (this.#section === "other") return this.#skip(`*${keyword}`, line);
    if (name === "network") return;
    if (name === "vertices") {
      if (this.graph.nodes > 0) throw new InputError("the file holds a second network. Save each in a file of its own.");
      const [count, firstMode] = rest.map((token) => (/^\d+$/.test(token) ? Number(token) : token));
      this.graph.grow(requireInteger("the number of vertices", count, 1, MAX_GRAPH_AGENTS));
      if (typeof firstMode === "number") this.#firstMode = requireInteger("the number of vertices of the first mode", firstMode, 0, this.graph.nodes) % this.graph.nodes;
      return;
    }
    if (!/^((edges|arcs)(list)?|matrix)$/.test(name)) throw new InputError(`expected a section such as *Edges or *Arcs, but found ${quote(`*${keyword}`)}.`);
    if (this.graph.nodes === 0) throw new InputError(`*${name} must follow a line like "*Vertices 5".`);
    if (this.cells !== undefined || (name === "matrix" && this.graph.count > 0)) throw new InputError("a *Matrix must be the only section of edges.");
    if (name === "matrix") this.cells = 0;
    if (rest[0]?.startsWith(":")) this.#relate(rest[0].slice(1), line);
  }

  #relate(relation: string, line: number): void {
    if (this.#relations.size === 1 && !this.#relations.has(relation)) this.reading.warn(`line ${line}: the network has several relations. Their edges add up.`);
    if (this.#relations.size < 2) this.#relations.add(relation);
  }

  #nodeOf(token: string): number {
    const base = this.#base;
    if (/^\d+$/.test(token)) return requireInteger("a vertex", Number(token), base, this.graph.nodes - 1 + base) - base;
    const node = this.#byLabel.get(unquoted(token));
    if (node === undefined) throw new InputError(`expected the number of a vertex, but found ${quote(token)}.`);
    return node;
  }

  #vertex([id, label = id]: string[]): void {
    if (this.labels.length === 0 && id === "0") this.#base = 0;
    const node = this.#nodeOf(id);
    if (node in this.labels) throw new InputError(`vertex ${node + this.#base} is listed twice. A line like *Edges may be missing above it.`);
    this.labels[node] = tidyName(unquoted(label));
    this.#byLabel.set(unquoted(label), node);
  }

  #edge(tokens: string[], line: number): void {
    if (/^\d+:$/.test(tokens[0])) this.#relate(tokens.shift()!.slice(0, -1), line);
    if (tokens.length < 2) throw new InputError(`expected two vertices and an optional weight, but found ${quote(tokens.join(" "))}.`);
    if (!this.#timed && tokens.at(-1)!.endsWith("]")) {
      this.#timed = true;
      this.reading.warn(`line ${line}: the times of edges are ignored, so every edge counts.`);
    }
    const weighted = tokens.length > 2 && !DRAWING_KEY.test(tokens[2]) && !/^[[%#]/.test(tokens[2]);
    this.directed ||= this.#section === "arcs";
    this.graph.add(this.#nodeOf(tokens[0]), this.#nodeOf(tokens[1]), weighted ? requireWeight(tokens[2], this.mark) : undefined, line);
  }

  #cell(weight: number): void {
    const cell = this.cells!++;
    if (cell === this.matrixCells) throw new InputError(`the matrix has more than its ${this.matrixCells} cells.`);
    const columns = this.graph.nodes - this.#firstMode;
    this.graph.set(Math.floor(cell / columns), this.#firstMode + (cell % columns), weight);
  }

  names(): string[] {
    const ids = Array.from({ length: this.graph.nodes }, (_, node) => `${node + this.#base}`);
    return distinctNames(ids.map((id, node) => this.labels[node] || id), ids, this.reading);
  }
}

export async function read(reading: Reading): Promise<Game> {
  const edges = sampleLines(reading.content).map(withoutComment).join("\n").match(EDGES) ?? [];
  const network = new Network(reading, decimalMarkIn(edges.join("\n"), NUMBER));
  await readLines(reading, (text, line) => /^(%|#|\/\/|\/\*)/.test(text) || network.take(text, line));
  const { graph, cells, matrixCells } = network;
  if (graph.nodes === 0) throw new InputError('a pajek file starts with a line like "*Vertices 5", but this has none.');
  if (cells !== undefined && cells < matrixCells) throw new InputError(`the file is cut short: its matrix has ${cells} of ${matrixCells} cells.`);
  if (cells === undefined && graph.count === 0) throw new InputError("found no edges. The file may be cut short, or be a Pajek partition or vector.");
  warnOfSkipped(network.skipped, reading, "no part of the network, and is skipped");
  const names = network.names();
  if (cells !== undefined) return graph.buildMatrix(names);
  graph.warnOfRepeats(names, network.directed);
  return graph.build(names);
}

// GML, the Graph Modelling Language: keys with values, where a value in brackets is a list of more.
import { Parser as HtmlParser } from "htmlparser2";
import { formatBytes, InputError, quote } from "../../errors.js";
import type { Game } from "../../game/game.js";
import { AttributedGraph, type Attributes } from "../collect/attributed.js";
import { warnOfTitleLines } from "../collect/warnings.js";
import { decimalMarkIn } from "../numbers/notation.js";
import type { Reading } from "../reading.js";
import { sampleLines } from "../text/encoding.js";
import { MAX_LINE_BYTES, readLines } from "../text/lines.js";

const MAX_DEPTH = 32;
const MAX_ATTRIBUTES = 1000;
const START = /^\s*(creator\s|version\s|graph\s*(\[|$))/i;
/** A string, which may lack its closing quote, a comment, a bracket or a word. */
const TOKEN = /"[^"]*"?|(?:#|%|\/\/).*|[[\]]|[^\s[\]"]+/g;
/** The attributes of an edge, up to any list inside it, and a number among them. These show the decimal mark. */
const EDGE = /\bedge\s*\[[^[\]]*/gi;
const NUMBER = /(?<!label)\s"?(-?[\d.,]+)(?=[\s"]|$)/gim;

/** GML spells characters as HTML does. An entity that HTML does not know stays as it is. */
function unescape(text: string): string {
  return text.replace(/&#?\w{1,32};/g, (entity) => {
    let decoded = "";
    new HtmlParser({ ontext: (part) => (decoded += part) }).end(entity);
    return decoded.length <= 2 ? decoded : entity;
  });
}

class Parser {
  /** The keys of the lists that are open. */
  readonly path: string[] = [];
  graphs = 0;
  #key: string | undefined;
  #item = { line: 0, attributes: new Map() as Attributes };

  constructor(readonly graph: AttributedGraph) {}

  take(token: string, line: number): void {
    const key = this.#key;
    this.#key = undefined;
    if (key === undefined) {
      if (token === "]" && this.path.length > 0) this.#close();
      else if (/^[\p{L}_]/u.test(token)) this.#key = token.toLowerCase();
      else throw new InputError(`expected a key such as "node" or "id", but found ${quote(token)}.`);
    } else if (token === "]") throw new InputError(`the key ${quote(key)} has no value.`);
    else if (token === "[") this.#open(key, line);
    else this.#set(key, token.startsWith('"') ? unescape(token.slice(1, -1)) : token);
  }

  #open(key: string, line: number): void {
    const { path } = this;
    if (path.push(key) > MAX_DEPTH) throw new InputError(`the nesting is deeper than the limit of ${MAX_DEPTH} levels.`);
    if (path.length === 1 && key === "graph" && ++this.graphs > 1) throw new InputError("the file holds a second graph. Save each in a file of its own.");
    if (path.length === 2) this.#item = { line, attributes: new Map() };
    if (path.length <= 2 && key !== "node" && key !== "edge") this.graph.passOver();
    const inPlace = path.length === 2 && path[0] === "graph";
    if ((key === "node" || key === "edge") && !inPlace) throw new InputError(`this ${key} is not directly inside the graph. A bracket above it may be missing or extra.`);
  }

  #set(key: string, value: string): void {
    const { path } = this;
    const { attributes } = this.#item;
    if (path.length === 1 && key === "directed") this.graph.directed = value !== "0";
    // yEd may keep a label only as the text that it draws.
    if (path.length === 3 && path[2] === "labelgraphics" && key === "text" && !attributes.has("label")) attributes.set("label", value);
    if (path.length !== 2) return;
    if (attributes.has(key) && /^(id|source|target|weight)$/.test(key)) throw new InputError(`the key ${quote(key)} is given twice.`);
    if (attributes.set(key, value).size > MAX_ATTRIBUTES) throw new InputError(`a list has more than the limit of ${MAX_ATTRIBUTES} keys.`);
  }

  #close(): void {
    const key = this.path.pop()!;
    if (this.path.length !== 1) return;
    const { line, attributes } = this.#item;
    if (key === "edge") this.graph.edge(attributes.get("source"), attributes.get("target"), attributes, line);
    else if (key === "node" && attributes.get("isgroup") === "1") this.graph.group(attributes.get("id"));
    else if (key === "node") this.graph.node(attributes.get("id"), attributes, line);
    else if (attributes.has("id") || attributes.has("source")) this.graph.stray(key, line);
  }
}

export async function read(reading: Reading): Promise<Game> {
  const head = sampleLines(reading.content);
  const titleLines = head.findIndex((line) => START.test(line));
  if (titleLines < 0) throw new InputError('a gml file starts with "graph [", but this has none.');
  warnOfTitleLines(head.slice(0, titleLines), reading);
  const edges = head.join("\n").match(EDGE) ?? [];
  const parser = new Parser(new AttributedGraph(reading, decimalMarkIn(edges.join("\n"), NUMBER)));
  /** The start of a string that goes on in the next line. */
  let open = "";
  await readLines(reading, (text, line) => {
    if (line <= titleLines) return;
    if (open.length > MAX_LINE_BYTES) throw new InputError(`a quote is not closed within ${formatBytes(MAX_LINE_BYTES)}.`);
    if (open && !text.includes('"')) return void (open += ` ${text}`);
    const tokens = (open ? `${open} ${text}` : text).match(TOKEN)!;
    open = /^"[^"]*$/.test(tokens.at(-1)!) ? tokens.pop()! : "";
    for (const token of tokens) if (!/^(#|%|\/\/)/.test(token)) parser.take(token, line);
  });
  if (open) throw new InputError(`the file is cut short, or the quote before ${quote(open.slice(1))} is not closed.`);
  if (parser.path.length > 0) throw new InputError(`the file is cut short: the list ${quote(parser.path.at(-1))} has no closing bracket.`);
  return parser.graph.build();
}

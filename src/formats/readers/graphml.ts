// GraphML: nodes and edges in XML, with attributes that <key> elements declare.
import { Parser } from "htmlparser2";
import { InputError, quote } from "../../errors.js";
import type { Game } from "../../game/game.js";
import { AttributedGraph, type Attributes } from "../collect/attributed.js";
import { warnOfSkipped } from "../collect/warnings.js";
import { placed } from "../messages.js";
import { decimalMarkIn } from "../numbers/notation.js";
import type { Reading } from "../reading.js";
import { sampleLines } from "../text/encoding.js";
import { lineCounter, requireFewBlanks, textBlocks } from "../text/lines.js";

const MAX_DEPTH = 64;
const MAX_KEYS = 1000;
/** The parser drops an end tag that matches nothing without a word, so these are counted in the text. */
const MAX_UNMATCHED_END_TAGS = 2 ** 20;
/** Of a longer attribute, such as a picture, only the start is kept. */
const MAX_TEXT_LENGTH = 2 ** 12;
const GRAPH_CHILDREN = ["node", "edge", "data", "desc", "locator"];
/** An edge up to the next node or edge, and a number among its attributes. These show the decimal mark. */
const EDGE = /<(?:\w+:)?edge\s(?:(?!<(?:\w+:)?(?:node|edge)\s)[^])*/g;
const NUMBER = /(?:>|weight=["'])\s*(-?[\d.,]+)\s*[<"']/g;

type XmlAttributes = Record<string, string | undefined>;

interface Element {
  tag: string;
  xml: XmlAttributes;
  line: number;
  text: string;
  /** Of a node or an edge. */
  data?: Attributes;
  holdsGraph?: boolean;
}

class Handler {
  /** The line of the tag at hand. */
  line = 1;
  closed = false;
  /** The first text that stands outside <graphml>, if any. */
  readonly outside: { line: number; text: string }[] = [];
  readonly #path: Element[] = [];
  /** The name of each key, by its id. */
  readonly #keys = new Map<string, string>();
  readonly #edgeDefaults: Attributes = new Map();
  #graphs = 0;

  constructor(readonly graph: AttributedGraph) {}

  open(name: string, xml: XmlAttributes): void {
    const tag = name.slice(name.indexOf(":") + 1).toLowerCase();
    const parent = this.#path.at(-1);
    const element: Element = { tag, xml, line: this.line, text: "" };
    if (this.#path.push(element) > MAX_DEPTH) throw new InputError(`the nesting is deeper than the limit of ${MAX_DEPTH} levels.`);
    if (!parent && (tag !== "graphml" || this.closed)) throw new InputError(`expected one <graphml> element, but found ${quote(`<${name}>`)}.`);
    if (tag === "hyperedge") throw new InputError("a hyperedge joins more than two nodes, and cannot be read. List it as a coalition in a CSV file.");
    if (tag !== "node" && tag !== "edge" && (parent?.tag === "graph" || !this.#path.some((outer) => outer.data))) this.graph.passOver();
    if (tag === "key" && parent?.tag === "graphml") {
      this.#keys.set(xml.id ?? "", xml["attr.name"] ?? xml.id ?? "");
      if (this.#keys.size > MAX_KEYS) throw new InputError(`the file has more than the limit of ${MAX_KEYS} keys.`);
    } else if (tag === "graph") {
      if (parent?.tag === "node") parent.holdsGraph = true;
      else if (++this.#graphs > 1) throw new InputError("the file holds a second graph. Save each in a file of its own.");
      this.graph.directed ||= xml.edgedefault === "directed";
    } else if ((tag === "node" || tag === "edge") && !name.startsWith("y:")) {
      if (parent?.tag !== "graph") throw new InputError(`this ${tag} is not directly inside a graph. A tag above it may not be closed.`);
      element.data = new Map(tag === "edge" ? this.#edgeDefaults : undefined);
      // Some programs write these as attributes of the element itself.
      for (const key of ["weight", "label", "name"]) if (xml[key]) element.data.set(key, xml[key]);
    } else if (parent?.tag === "graph" && !GRAPH_CHILDREN.includes(tag)) this.graph.stray(`<${name}>`, this.line);
  }

  text(text: string): void {
    const element = this.#path.at(-1);
    if (!element) {
      if (/^(?!#|%|\/\/)\S/.test(text.trim())) this.outside[0] ??= { line: this.line, text: text.trim() };
      return;
    }
    if (element.tag === "graph" && text.includes(">")) throw new InputError(`${quote(text.trim())} is a damaged tag.`);
    if (element.text.length < MAX_TEXT_LENGTH) element.text += text;
  }

  close(): void {
    const element = this.#path.pop();
    if (!element) return;
    const { tag, xml, line, data, holdsGraph } = element;
    const text = element.text.trim();
    const parent = this.#path.at(-1);
    if (!parent) this.closed = true;
    else if (data && tag === "edge") this.graph.edge(xml.source, xml.target, data, line);
    else if (data && holdsGraph) this.graph.group(xml.id);
    else if (data) this.graph.node(xml.id, data, line);
    else if (text === "") return;
    else if (tag === "data") parent.data?.set(this.#keys.get(xml.key ?? "") ?? xml.key ?? "", text);
    else if (tag === "default" && ["edge", "all", undefined].includes(parent.xml.for)) this.#edgeDefaults.set(this.#keys.get(parent.xml.id ?? "") ?? "", text);
    else if (tag === "nodelabel" || tag === "edgelabel") {
      // yEd keeps a label only as the text that it draws.
      const owner = this.#path.findLast((outer) => outer.data)?.data;
      if (owner && ![...owner.keys()].some((key) => /^label$/i.test(key))) owner.set("label", text);
    }
  }
}

export async function read(reading: Reading): Promise<Game> {
  const edges = sampleLines(reading.content).join("\n").match(EDGE) ?? [];
  const handler = new Handler(new AttributedGraph(reading, decimalMarkIn(edges.join("\n"), NUMBER)));
  let blockStart = 0;
  const tags = { start: 0, end: 0 };
  let lineAt = lineCounter("");
  const parser: Parser = new Parser(
    {
      onopentag(name, xml) {
        handler.line = lineAt(parser.startIndex - blockStart);
        handler.open(name, xml);
        tags.start++;
      },
      ontext: (text) => handler.text(text),
      onclosetag: () => handler.close(),
    },
    { xmlMode: true },
  );
  // XML needs no line ends, so a block may end with any ASCII character.
  for await (const block of textBlocks(reading, () => lineAt(Infinity), (byte) => byte < 128)) {
    lineAt = lineCounter(block, lineAt(Infinity));
    try {
      parser.write(block);
    } catch (error) {
      throw placed(`line ${handler.line}`, error);
    }
    blockStart += block.length;
    tags.end += block.split("</").length - 1;
    requireFewBlanks(lineAt(Infinity), tags.start);
    if (tags.end - tags.start > MAX_UNMATCHED_END_TAGS) throw new InputError(`line ${lineAt(Infinity)}: the file has more than the limit of ${MAX_UNMATCHED_END_TAGS} end tags that match no start tag.`);
  }
  if (!handler.closed) throw new InputError("the file is cut short or is not GraphML: it does not end with </graphml>.");
  warnOfSkipped(handler.outside, reading, "outside the graph, and is skipped");
  return handler.graph.build();
}

// Graphs whose nodes and edges carry attributes, as in GML and GraphML: which of them name a node and weigh an edge.
import { InputError, quote } from "../../errors.js";
import type { GraphGame } from "../../game/graph.js";
import { looksLikeValue } from "../numbers/notation.js";
import type { Reading } from "../reading.js";
import { distinctNames, GraphCollector, requireWeight } from "./graph.js";
import { tidyName } from "./list.js";

/** By key, in lower case. */
export type Attributes = Map<string, string>;

const NAME_KEYS = ["label", "name"];
const WEIGHT_KEYS = ["weight", "value"];
/** Numbers on an edge that say nothing of its weight. */
const ASIDE_KEY = /^(id|key|edge.?id|source|target|directed|root_index|suid|selected|[rgb]|timeset)$/;

/** Finds the weights of edges among their attributes, and keeps what is worth a warning. */
export class WeightFinder {
  #weighted = false;
  #unweightedLine = 0;
  #ignored: { key: string; line: number } | undefined;

  weightOf(attributes: Attributes, line: number): number {
    const chosen = WEIGHT_KEYS.find((key) => attributes.get(key));
    if (!this.#ignored) {
      for (const [key, text] of attributes) if (key !== chosen && !ASIDE_KEY.test(key) && /\d/.test(text) && looksLikeValue(text)) this.#ignored ??= { key, line };
    }
    if (chosen) this.#weighted = true;
    else this.#unweightedLine ||= line;
    return chosen ? requireWeight(attributes.get(chosen)!) : 1;
  }

  warn(reading: Reading): void {
    if (this.#ignored) {
      const effect = this.#weighted ? "" : ', and every edge weighs 1. To use it, rename it "weight"';
      reading.warn(`line ${this.#ignored.line}: the edge attribute ${quote(this.#ignored.key)} is ignored${effect}.`);
    }
    if (this.#weighted && this.#unweightedLine) reading.warn(`line ${this.#unweightedLine}: an edge without a weight weighs 1.`);
  }
}

interface Node {
  id: string;
  /** Where it was first mentioned. */
  line: number;
  /** Its value for each of NAME_KEYS, once it is declared. */
  labels?: string[];
}

/** An edge may come before its nodes. */
export class AttributedGraph {
  directed = false;
  readonly #graph: GraphCollector;
  readonly #weights = new WeightFinder();
  readonly #indices = new Map<string, number>();
  readonly #nodes: Node[] = [];
  /** Indices, in the order of declaration. */
  readonly #declared: number[] = [];
  readonly #groups = new Set<string>();

  constructor(private readonly reading: Reading) {
    this.#graph = new GraphCollector(reading);
  }

  #indexOf(id: string | undefined, role: string, line: number): number {
    if (!id) throw new InputError(`${role} is missing.`);
    let index = this.#indices.get(id);
    if (index === undefined) {
      this.#graph.grow(this.#nodes.length + 1);
      this.#indices.set(id, (index = this.#nodes.push({ id, line }) - 1));
    }
    return index;
  }

  node(id: string | undefined, attributes: Attributes, line: number): void {
    const index = this.#indexOf(id, "the id of a node", line);
    if (this.#nodes[index].labels) throw new InputError(`two nodes have the id ${quote(id)}.`);
    this.#nodes[index].labels = NAME_KEYS.map((key) => tidyName(attributes.get(key) ?? ""));
    this.#declared.push(index);
  }

  /** A box that a drawing program puts round nodes. */
  group(id = ""): void {
    this.#groups.add(id);
  }

  edge(source: string | undefined, target: string | undefined, attributes: Attributes, line: number): void {
    const a = this.#indexOf(source, "the source of an edge", line);
    const b = this.#indexOf(target, "the target of an edge", line);
    this.#graph.add(a, b, this.#weights.weightOf(attributes, line), line);
  }

  /** By the first key that tells all nodes apart, or else by the first that any node has. */
  #names(): string[] {
    const nodes = this.#nodes;
    const used = [...NAME_KEYS.keys()].filter((key) => nodes.some(({ labels }) => labels![key]));
    const choices = used.map((key) => nodes.map(({ id, labels }) => labels![key] || id));
    const ids = nodes.map(({ id }) => id);
    return distinctNames(choices.find((names) => new Set(names).size === names.length) ?? choices[0] ?? ids, ids, this.reading);
  }

  build(): GraphGame {
    const { reading } = this;
    const unknown = this.#nodes.find(({ labels }) => !labels);
    if (unknown) {
      const cause = this.#groups.has(unknown.id) ? "which is a group of nodes" : "but no node has that id";
      throw new InputError(`line ${unknown.line}: an edge ends at ${quote(unknown.id)}, ${cause}.`);
    }
    if (this.#nodes.length === 0) throw new InputError("the graph has no nodes.");
    const names = this.#names();
    if (this.#groups.size > 0) reading.warn("the groups of the drawing are ignored, and the nodes in them are read as any other.");
    this.#weights.warn(reading);
    this.#graph.warnOfRepeats(names, this.directed);
    return this.#graph.build(names, { agents: this.#declared.map((index) => names[index]) });
  }
}

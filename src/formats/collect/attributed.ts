// Graphs whose nodes and edges carry attributes, as in GML and GraphML: which of them name a node and weigh an edge.
import { InputError, quote } from "../../errors.js";
import type { GraphGame } from "../../game/graph.js";
import { option } from "../messages.js";
import { type DecimalMark, looksLikeValue } from "../numbers/notation.js";
import type { Reading } from "../reading.js";
import { distinctNames, GraphCollector, requireWeight } from "./graph.js";
import { tidyName } from "./list.js";
import { warnOfSkipped } from "./warnings.js";

export type Attributes = Map<string, string>;

const NAME_KEYS = ["label", "name"];
/** Numbers on an edge that say nothing of its weight. */
const ASIDE_KEY = /^(id|key|edge.?id|source|target|directed|root_index|suid|selected|[rgb]|timeset)$/i;
const MAX_PASSED_OVER = 2 ** 16;

/** The key that has a value under this name: as it is spelled, or else in any letter case. */
function keyOf(attributes: Attributes, name: string): string | undefined {
  if (attributes.get(name)) return name;
  for (const [key, text] of attributes) if (text && key.toLowerCase() === name.toLowerCase()) return key;
  return undefined;
}

/** Finds the weights of edges among their attributes, and keeps what is worth a warning. */
export class WeightFinder {
  #used: string | undefined;
  #unweightedLine = 0;
  #ignored: { key: string; line: number } | undefined;

  constructor(
    private readonly reading: Reading,
    private readonly mark: DecimalMark,
  ) {}

  weightOf(attributes: Attributes, line: number): number | undefined {
    const asked = this.reading.options.weight;
    const chosen = asked === undefined ? (keyOf(attributes, "weight") ?? keyOf(attributes, "value")) : keyOf(attributes, asked);
    if (!this.#ignored) {
      for (const [key, text] of attributes) if (key !== chosen && !ASIDE_KEY.test(key) && /\d/.test(text) && looksLikeValue(text)) this.#ignored ??= { key, line };
    }
    if (chosen) this.#used ??= chosen;
    else this.#unweightedLine ||= line;
    return chosen ? requireWeight(attributes.get(chosen)!, this.mark) : undefined;
  }

  /** Call it after the last edge. */
  report(): void {
    const { reading } = this;
    const [asked, used, ignored] = [reading.options.weight, this.#used, this.#ignored];
    if (asked !== undefined && !used) {
      throw new InputError(`no edge has the attribute ${quote(asked)}, for ${option("weight")}.${ignored ? ` One that holds numbers is ${quote(ignored.key)}.` : ""}`);
    }
    reading.source = used && `the attribute ${quote(used)}`;
    if (ignored && asked === undefined) {
      reading.warn(`line ${ignored.line}: the edge attribute ${quote(ignored.key)} is ignored${used ? "" : ", and every edge weighs 1"}. For its numbers, use ${option("weight", ignored.key)}.`);
    }
    if (used && this.#unweightedLine) reading.warn(`line ${this.#unweightedLine}: an edge without a weight weighs 1.`);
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
  readonly #weights: WeightFinder;
  readonly #indices = new Map<string, number>();
  readonly #nodes: Node[] = [];
  /** Indices, in the order of declaration. */
  readonly #declared: number[] = [];
  readonly #groups = new Set<string>();
  readonly #strays: { line: number; text: string }[] = [];
  #passedOver = 0;

  constructor(
    private readonly reading: Reading,
    mark: DecimalMark,
  ) {
    this.#weights = new WeightFinder(reading, mark);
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
    this.#nodes[index].labels = NAME_KEYS.map((key) => tidyName(attributes.get(keyOf(attributes, key) ?? key) ?? ""));
    this.#declared.push(index);
  }

  /** Counts an element that is neither a node nor an edge, nor inside one. */
  passOver(): void {
    if (++this.#passedOver > MAX_PASSED_OVER) throw new InputError(`the graph has more than the limit of ${MAX_PASSED_OVER} elements that are neither nodes nor edges.`);
  }

  /** A box that a drawing program puts round nodes. */
  group(id = ""): void {
    this.passOver();
    this.#groups.add(id);
  }

  /** An element that was passed over, and stands where a node or an edge should. */
  stray(text: string, line: number): void {
    this.#strays.push({ line, text });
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
    warnOfSkipped(this.#strays, reading, "neither a node nor an edge, and is skipped");
    this.#weights.report();
    this.#graph.warnOfRepeats(names, this.directed);
    return this.#graph.build(names, { agents: this.#declared.map((index) => names[index]) });
  }
}

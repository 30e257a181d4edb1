// What the formats of graphs share: nodes and weighted pairs, in memory that does not grow with the number of edges.
import { formatBytes, InputError, quote } from "../../errors.js";
import { type Edge, type GraphGame, graphGame, MAX_GRAPH_AGENTS } from "../../game/graph.js";
import { Sums } from "../../numeric/sum.js";
import { option } from "../messages.js";
import { type DecimalMark, parseNumber } from "../numbers/notation.js";
import type { Reading } from "../reading.js";
import { memoryLimit } from "./list.js";

/** A weight and its flags here, and the weight again in the game. */
const BYTES_PER_PAIR = 17;
/** Flags of a pair: it was given from the later node to the earlier, or from the earlier to the later. */
const BELOW = 1;
const ABOVE = 2;
/** Or a matrix writes it out, even if as 0. */
const WRITTEN = 4;

/** Where a pair of nodes was met. */
interface Sighting {
  a: number;
  b: number;
  line?: number;
}

/** NumPy's numbers print with their type, as in np.float64(0.5), and NetworkX writes them so. */
export function requireWeight(text: string, mark: DecimalMark): number {
  const weight = parseNumber(text.endsWith(")") ? text.replace(/^(?:np|numpy)\.\w+\((.*)\)$/i, "$1") : text, mark);
  if (Number.isNaN(weight)) throw new InputError(`expected a weight, but found ${text === "" ? "nothing" : quote(text)}.`);
  return weight;
}

/** Nodes that share a label get their ids after it. */
export function distinctNames(labels: readonly string[], ids: readonly string[], reading: Reading): string[] {
  const seen = new Set<string>();
  const shared = new Set(labels.filter((label) => seen.size === seen.add(label).size));
  if (shared.size > 0) reading.warn(`several nodes have the label ${quote([...shared][0])}, so each gets its id after it.`);
  return labels.map((label, node) => (shared.has(label) ? `${label} (${ids[node]})` : label));
}

export class GraphCollector {
  /** The number of weights that were added. */
  count = 0;
  #weighted = false;
  /** Row i has the pairs of node i with the nodes up to i. */
  readonly #weights: Sums[] = [];
  readonly #flags: Uint8Array[] = [];
  #repeat: Sighting | undefined;

  constructor(protected readonly reading: Reading) {}

  get nodes(): number {
    return this.#weights.length;
  }

  /** Makes room for this many nodes in all. */
  grow(nodes: number): void {
    if (nodes <= this.nodes) return;
    if (nodes > MAX_GRAPH_AGENTS) throw new InputError(`the graph has more than the limit of ${MAX_GRAPH_AGENTS} nodes.`);
    const limit = memoryLimit(this.reading);
    if ((BYTES_PER_PAIR * nodes * nodes) / 2 > limit) throw new InputError(`a graph of ${nodes} nodes takes more than the memory limit of ${formatBytes(limit)}.`);
    for (let node = this.nodes; node < nodes; node++) {
      this.#weights.push(new Sums(node + 1));
      this.#flags.push(new Uint8Array(node + 1));
    }
  }

  /** Edges have no direction, and repeated ones add up. One that the file gives no weight weighs 1. */
  add(a: number, b: number, weight: number | undefined, line?: number): void {
    this.#weighted ||= weight !== undefined;
    this.accumulate(a, b, (weight ?? 1) - (this.reading.options.threshold ?? 0), line);
  }

  /** A cell of a matrix. Its pair may have a second one, so the threshold is taken off only in `build`. */
  protected markWritten(a: number, b: number): void {
    this.#weighted = true;
    this.#flags[Math.max(a, b)][Math.min(a, b)] |= WRITTEN;
  }

  protected accumulate(a: number, b: number, weight: number, line?: number): void {
    if (!Number.isFinite(weight)) throw new InputError(`a weight must be finite, but is ${weight}. To keep two agents from joining, use ${option("apart")}.`);
    if (weight < 0 && this.reading.options.modularity) throw new InputError(`modularity needs weights of 0 or more, but found ${weight}.`);
    const row = Math.max(a, b);
    const column = Math.min(a, b);
    if (this.#flags[row][column] & (BELOW | ABOVE)) this.#repeat ??= { a, b, line };
    this.#flags[row][column] |= a > b ? BELOW : ABOVE;
    this.#weights[row].add(column, weight);
    this.count++;
  }

  /** The sum of the weights that the pair was given so far. */
  weightOf(a: number, b: number): number {
    return this.#weights[Math.max(a, b)].total(Math.min(a, b));
  }

  /** Whether a weight was given in this direction. */
  has(a: number, b: number): boolean {
    return (this.#flags[Math.max(a, b)][Math.min(a, b)] & (a > b ? BELOW : ABOVE)) !== 0;
  }

  /** Warns once if any pair was given twice, and if the file gives its edges a direction. */
  warnOfRepeats(names: readonly string[], directed = false): void {
    if (directed && this.count > 0) this.reading.warn("the edges have directions, which are ignored.");
    if (!this.#repeat) return;
    const { a, b, line } = this.#repeat;
    const repeats = this.has(a, b) && this.has(b, a) && a !== b ? "Repeated edges add up, whatever their direction" : "Repeated edges add up";
    this.reading.warn(`${line ? `line ${line}: ` : ""}the edge between ${quote(names[a])} and ${quote(names[b])} is listed again. ${repeats}.`);
  }

  /** `names` go by node. The agents are those names in the order of `agents`, and every weight is multiplied by `factor`. */
  build(names: readonly string[], { agents = names, factor = 1 } = {}): GraphGame {
    const { modularity, resolution, threshold } = this.reading.options;
    if (threshold !== undefined && !this.#weighted) throw new InputError(`${option("threshold")} is taken off each listed weight, but the edges have none.`);
    this.reading.edges = { count: this.count, weighted: this.#weighted };
    const indices = new Map(agents.map((name, agent) => [name, agent]));
    const agentOf = names.map((name) => indices.get(name)!);
    const [weights, flags] = [this.#weights, this.#flags];
    function* edges(): Generator<Edge> {
      for (let a = 0; a < weights.length; a++) {
        for (let b = 0; b <= a; b++) {
          const weight = factor * weights[a].total(b) - (threshold && flags[a][b] & WRITTEN ? threshold : 0);
          if (weight !== 0) yield [agentOf[a], agentOf[b], weight];
        }
      }
    }
    return graphGame({ agents, edges: edges(), modularity, resolution });
  }
}

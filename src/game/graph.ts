// Games in which a coalition is worth the weight of the edges inside it, or its part of the modularity.
import { InputError, quote, requireInteger, requireKnownOptions } from "../errors.js";
import { Sum, Sums } from "../numeric/sum.js";
import { type Agent, agentFinder, type Agents, nameAgents } from "./agents.js";
import { MAX_SCORE } from "./values.js";

/** @internal */
export const MAX_GRAPH_AGENTS = 5000;
const MAX_RESOLUTION = 1e6;

/** Two agents and a weight, which is 1 by default. */
export type Edge = readonly [a: Agent, b: Agent, weight?: number];

export interface GraphOptions {
  /** The number of agents, or their names: at most 5,000. By default, those that the edges mention. */
  agents?: Agents;
  /** Edges have no direction, and repeated ones add up. A loop counts in every coalition that holds its agent. */
  edges: Iterable<Edge>;
  /** Makes the value of a structure its modularity. */
  modularity?: boolean;
  /** With `modularity`: above 1, the default, it favours smaller coalitions, and below 1 larger ones. */
  resolution?: number;
}

/** @internal A coalition is worth `scale` times the sum of `weights[i][j]` over its members j <= i. */
export interface GraphSpec {
  kind: "graph";
  agents: number;
  weights: number[][];
  scale: number;
}

export class GraphGame {
  readonly kind = "graph";
  readonly agents: number;
  readonly names: readonly string[];
  /** @internal */
  readonly spec: GraphSpec;

  /** @internal */
  constructor(names: readonly string[], weights: number[][], scale: number) {
    this.agents = names.length;
    this.names = names;
    this.spec = { kind: "graph", agents: names.length, weights, scale };
  }

  /** What two agents, by index, add to a coalition that holds both. The same agent twice gives what it is worth alone. */
  weight(a: number, b: number): number {
    for (const agent of [a, b]) requireInteger("weight: an agent's index", agent, 0, this.agents - 1);
    return this.spec.weights[Math.max(a, b)][Math.min(a, b)] * this.spec.scale;
  }
}

export function graphGame(options: GraphOptions): GraphGame {
  if (typeof options?.edges?.[Symbol.iterator] !== "function") {
    throw new InputError('graphGame: expected { edges } with a list of edges, such as [["Ann", "Bob", 2]].');
  }
  requireKnownOptions(options, ["edges", "agents", "modularity", "resolution"]);
  const { modularity = false, resolution = 1 } = options;
  if (typeof modularity !== "boolean") throw new InputError(`modularity must be true or false, but is ${quote(modularity)}.`);
  if (options.resolution !== undefined && !modularity) throw new InputError("resolution goes with modularity only.");
  if (!(typeof resolution === "number" && resolution >= 0 && resolution <= MAX_RESOLUTION)) {
    throw new InputError(`resolution must be a number from 0 to ${MAX_RESOLUTION}, but is ${quote(resolution)}.`);
  }
  // A dense graph has millions of edges, so they are held only where they have to be read twice.
  const edges = options.agents === undefined ? Array.from(options.edges, (edge, i) => checkEdge(edge, i, modularity)) : options.edges;
  const names = nameAgents(options.agents ?? agentsOnEdges(edges as Edge[]), MAX_GRAPH_AGENTS);
  const find = agentFinder(names);
  const indexOf = (agent: Agent, edge: number): number => (typeof agent === "number" && agent in names ? agent : find(agent, `edges[${edge}]`));
  const rows = names.map((_, i) => new Sums(i + 1));
  let total = 0;
  let count = 0;
  for (const edge of edges) {
    const [a, b, weight = 1] = checkEdge(edge, count, modularity);
    const [i, j] = [indexOf(a, count), indexOf(b, count++)];
    rows[Math.max(i, j)].add(Math.min(i, j), weight);
    total += Math.abs(weight);
  }
  if (total > MAX_SCORE) throw new InputError(`The weights of the edges add up to more than the limit of ${MAX_SCORE} in size.`);
  const weights = rows.map((row) => row.totals);
  const scale = modularity ? convertToModularity(weights, total, resolution) : 1;
  return new GraphGame(names, weights, scale);
}

function checkEdge(edge: Edge, index: number, modularity: boolean): Edge {
  if (!Array.isArray(edge) || edge.length < 2 || edge.length > 3) {
    throw new InputError(`edges[${index}] must be two agents and an optional weight, such as ["Ann", "Bob", 2].`);
  }
  const [a, b, weight = 1] = edge;
  if (Number.isFinite(weight) && !(modularity && weight < 0)) return [a, b, weight];
  const cause = Number.isFinite(weight)
    ? "modularity needs weights of 0 or more"
    : "it must be a finite number. To keep two agents from joining, use the apart option";
  throw new InputError(`edges[${index}]: the weight between ${quote(a)} and ${quote(b)} is ${quote(weight)}, but ${cause}.`);
}

/** Names in order of appearance, or indices up to the highest. */
function agentsOnEdges(edges: readonly Edge[]): Agents {
  const ends = [...new Set(edges.flatMap(([a, b]) => [a, b]))];
  if (ends.length === 0) throw new InputError("graphGame: there are no edges, so give the agents option.");
  if (ends.every((end) => typeof end === "string")) return ends;
  if (ends.some((end) => typeof end === "string")) throw new InputError("graphGame: edges mix names and indices, so give the agents option.");
  return ends.reduce<number>((count, end) => (Number.isInteger(end) ? Math.max(count, Number(end) + 1) : count), 1);
}

/**
 * With a total weight of m, a coalition adds inside / m - resolution (degree / 2m)^2 to the modularity. Times 4m^2 that is
 * a sum over pairs, and an exact one for whole weights, so that coalitions of equal modularity get equal values.
 * Writes the terms of that sum over the weights, and returns their scale.
 */
function convertToModularity(weights: number[][], total: number, resolution: number): number {
  if (total === 0) throw new InputError("Modularity needs at least one edge with a weight above 0.");
  // Dividing by a power of two is exact, and keeps the squares in range.
  const unit = 2 ** Math.round(Math.log2(total));
  const m = total / unit;
  const degrees = new Float64Array(weights.length);
  weights.forEach((row, i) => {
    for (let j = 0; j <= i; j++) {
      degrees[i] += row[j] / unit;
      degrees[j] += row[j] / unit;
    }
  });
  weights.forEach((row, i) => {
    for (let j = 0; j <= i; j++) row[j] = 4 * m * (row[j] / unit) - resolution * (i === j ? 1 : 2) * degrees[i] * degrees[j];
  });
  return 1 / (4 * m * m);
}

/** @internal For any number of agents, with ascending members. Its last digit may differ from that of a source. */
export function graphValue({ weights, scale }: GraphSpec, members: ArrayLike<number>): number {
  const sum = new Sum();
  for (let i = 0; i < members.length; i++) {
    for (let j = 0; j <= i; j++) sum.add(weights[members[i]][members[j]]);
  }
  return sum.total * scale;
}

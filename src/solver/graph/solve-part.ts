// Solves one independent part of a graph: the triangle relaxation first, and then branch and price on what that leaves.
import type { Run } from "../run/run.js";
import type { ItemGraph } from "./model/item-graph.js";
import type { Goal } from "./model/parts.js";
import { shareBound } from "./model/shares.js";
import { branchAndPrice } from "./tree/branch-and-price.js";
import type { GraphContext } from "./tree/node.js";
import { TriangleRelaxation } from "./triangles/relaxation.js";
import { branchOnTriangles, shrink } from "./triangles/search.js";

/** The relaxation knows nothing of sizes, so it is of no use where they are limited to this or less. */
const SMALL_COALITIONS = 16;
/** The relaxation is solved again if it has cut the items down to this part. */
const SHRUNK = 0.8;
/** Branching on the relaxation may pay if its gap is at most this many typical weights. */
const NARROW_GAP = 12;
/** It starts once branch and price has had this long, in milliseconds for each pair. */
const HEAD_START_MS = 0.005;

function suitsTriangles(graph: ItemGraph, { tuning, options }: Run): boolean {
  const { items, limits } = graph;
  return !tuning.noTriangles && items > 2 && TriangleRelaxation.fits(graph, options.maxMemory) && (limits.maxSize > SMALL_COALITIONS || tuning.wide === true);
}

async function withRelaxation<T>(graph: ItemGraph, work: (relaxation: TriangleRelaxation) => Promise<T>): Promise<T> {
  const relaxation = new TriangleRelaxation(graph);
  try {
    return await work(relaxation);
  } finally {
    relaxation.release();
  }
}

/** Both trees search the whole part, taking turns on the calling thread, and the first to finish ends the other. */
async function raceTrees(graph: ItemGraph, bound: number, goal: Goal, context: GraphContext): Promise<void> {
  const { run } = context;
  let over = false;
  const rival = goal.until(() => over);
  let triangles: Promise<void> | undefined;
  const start = (): void => {
    triangles = withRelaxation(graph, (relaxation) => branchOnTriangles(relaxation, bound, rival, () => run.count("nodes")));
    // A failure is thrown below, once the other tree has ended.
    triangles.catch(() => (over = true));
  };
  const timer = run.tuning.wide ? void start() : setTimeout(start, HEAD_START_MS * graph.weights.length);
  try {
    await branchAndPrice(graph, bound, rival, context);
  } finally {
    over = true;
    clearTimeout(timer);
    await triangles;
  }
}

export async function solvePart(given: ItemGraph, goal: Goal, context: GraphContext): Promise<void> {
  const { run } = context;
  let graph = given;
  let bound = Infinity;
  const tighten = (proven: number): void => goal.tighten((bound = Math.min(bound, proven)));
  tighten(shareBound(graph));
  for (let items = Infinity; graph.items < SHRUNK * items && suitsTriangles(graph, run) && !goal.stopped(); ) {
    items = graph.items;
    graph = await withRelaxation(graph, (relaxation) => shrink(relaxation, goal.narrowed(tighten), () => context.schedule.share()));
    tighten(shareBound(graph));
  }
  if (goal.stopped()) return;
  const isNarrow = suitsTriangles(graph, run) && bound - goal.cutoff <= NARROW_GAP * given.positivePairs().mean;
  await (isNarrow ? raceTrees : branchAndPrice)(graph, bound, goal, context);
}

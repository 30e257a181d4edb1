// A worker that solves a graph by HiGHS on one variable for each pair, adding triangle rows as they are broken: first to the
// LP, and then to the integer program until its answer is a structure.
import { parentPort } from "node:worker_threads";
import loadHighs from "highs";

/** Each round adds the most broken rows, at most this many for each node. */
const ROWS_PER_NODE = 40;

const highs = await loadHighs();
const pair = (i, j) => (Math.max(i, j) * (Math.max(i, j) - 1)) / 2 + Math.min(i, j);

function brokenRows(x, nodes) {
  const rows = [];
  for (let apex = 0; apex < nodes; apex++) {
    const near = [...Array(nodes).keys()].filter((other) => other !== apex && x[pair(apex, other)] > 1e-6);
    for (const i of near) {
      for (const j of near) {
        if (j >= i) break;
        const excess = x[pair(apex, i)] + x[pair(apex, j)] - x[pair(i, j)] - 1;
        // Ties are spread over the graph, or all rows of a round would share a few pairs.
        if (excess > 1e-6) rows.push({ excess: excess + 1e-3 * Math.abs(Math.sin(rows.length)), indices: [pair(apex, i), pair(apex, j), pair(i, j)] });
      }
    }
  }
  return rows.sort((a, b) => b.excess - a.excess).slice(0, ROWS_PER_NODE * nodes);
}

function solve({ nodes, weights }) {
  const size = { numCols: weights.length, numRows: 0 };
  const none = new Float64Array(0);
  const model = highs.createModel({
    ...size,
    colCost: weights.map((weight) => -weight),
    colLower: new Float64Array(weights.length),
    colUpper: new Float64Array(weights.length).fill(1),
    rowLower: none,
    rowUpper: none,
    matrix: { ...size, format: "csc", starts: new Int32Array(weights.length + 1), indices: new Int32Array(0), values: none },
  });
  model.options.set({ output_flag: false, mip_rel_gap: 0 });
  for (let seconds = 0, integer = false; ; ) {
    const started = performance.now();
    model.run();
    seconds += (performance.now() - started) / 1000;
    const x = model.getSolution().colValue;
    const rows = brokenRows(x, nodes);
    if (rows.length > 0) {
      model.addRows({
        lower: new Float64Array(rows.length).fill(-highs.infinity),
        upper: new Float64Array(rows.length).fill(1),
        matrix: {
          format: "csr",
          numRows: rows.length,
          numCols: weights.length,
          starts: Int32Array.from({ length: rows.length + 1 }, (_, row) => 3 * row),
          indices: Int32Array.from(rows.flatMap(({ indices }) => indices)),
          values: Float64Array.from(rows.flatMap(() => [1, 1, -1])),
        },
      });
    } else if (integer || x.every((level) => Math.abs(level - Math.round(level)) < 1e-6)) {
      model.dispose();
      return { seconds, value: weights.reduce((sum, weight, index) => sum + weight * Math.round(x[index]), 0) };
    } else {
      integer = true;
      model.changeColsIntegrality({ kind: "range", from: 0, to: weights.length - 1 }, new Int32Array(weights.length).fill(highs.constants.variableType.integer));
    }
  }
}

parentPort.on("message", (graph) => parentPort.postMessage(solve(graph)));
parentPort.postMessage("ready");

// The nucleolus by the textbook: a sequence of LPs on HiGHS, each with a row for every coalition that is not yet fixed.
import { createRequire } from "node:module";
import type { Highs } from "highs";

const highs: Highs = await createRequire(import.meta.url)("highs")();

export interface Entry {
  members: number[];
  score: number;
}

/** Minimises e, the variable after the payoffs. Returns null if nothing bounds it. */
function solveLevel(floors: number[], fixed: Entry[], open: Entry[]) {
  const agents = floors.length;
  const rows = [...open.map(({ members }) => [...members, agents]), ...fixed.map(({ members }) => members)];
  const size = { numCols: agents + 1, numRows: rows.length };
  const starts = new Int32Array(rows.length + 1);
  rows.forEach((row, i) => (starts[i + 1] = starts[i] + row.length));
  const indices = new Int32Array(rows.flat());
  const model = highs.createModel({
    ...size,
    colCost: new Float64Array([...floors.map(() => 0), 1]),
    colLower: new Float64Array([...floors, -Infinity]),
    colUpper: new Float64Array(agents + 1).fill(Infinity),
    rowLower: new Float64Array([...open, ...fixed].map(({ score }) => score)),
    rowUpper: new Float64Array([...open.map(() => Infinity), ...fixed.map(({ score }) => score)]),
    matrix: { ...size, format: "csr", starts, indices, values: new Float64Array(indices.length).fill(1) },
  });
  model.options.set({ output_flag: false, presolve: "off" });
  model.run();
  const solution = model.getModelStatus() === highs.constants.modelStatus.optimal ? model.getSolution() : null;
  model.dispose();
  return solution;
}

/**
 * The payoffs and the first level's excess, or null if the entries do not determine the payoffs. The parts split the
 * agents, and `floors` has -Infinity for an agent without one.
 */
export function plainNucleolus(entries: Entry[], parts: Entry[], floors: number[]): { payoffs: number[]; firstExcess?: number } | null {
  const agents = floors.length;
  const orthonormal: number[][] = [];
  const fixed: Entry[] = [];
  const isInSpan = ({ members }: Entry) => members.length - orthonormal.reduce((sum, unit) => sum + members.reduce((dot, i) => dot + unit[i], 0) ** 2, 0) < 1e-9;
  const fix = (entry: Entry) => {
    if (isInSpan(entry)) return;
    let rest = floors.map((_, agent) => Number(entry.members.includes(agent)));
    for (const unit of orthonormal) {
      const dot = rest.reduce((sum, cell, i) => sum + cell * unit[i], 0);
      rest = rest.map((cell, i) => cell - dot * unit[i]);
    }
    orthonormal.push(rest.map((cell) => cell / Math.hypot(...rest)));
    fixed.push(entry);
  };

  parts.forEach(fix);
  let payoffs = floors.map((_, agent) => parts.find(({ members }) => members.includes(agent))!.score);
  let firstExcess: number | undefined;
  while (fixed.length < agents) {
    const open = entries.filter((entry) => !isInSpan(entry));
    const solution = solveLevel(floors, fixed, open);
    if (!solution) return null;
    const { colValue, colDual, rowDual } = solution;
    payoffs = [...colValue].slice(0, agents);
    firstExcess ??= colValue[agents];
    open.forEach(({ members, score }, row) => rowDual[row] > 1e-7 && fix({ members, score: score - colValue[agents] }));
    floors.forEach((score, agent) => colDual[agent] > 1e-7 && fix({ members: [agent], score }));
  }
  return { payoffs, firstExcess };
}

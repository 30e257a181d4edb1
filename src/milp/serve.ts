// What runs in the worker that holds HiGHS.
import type { MessagePort } from "node:worker_threads";
import type { Highs } from "highs";

/** Choose columns at the least cost, so that each agent is in exactly one. */
export interface Program {
  agents: number;
  /** Column j has the members from `starts[j]` up to `starts[j + 1]`. */
  starts: Uint32Array;
  members: Uint16Array;
  costs: Float64Array;
  /** 1 for a column that may be chosen, else 0. */
  open: Uint8Array;
  /** An agent may also be in no column. */
  unassigned: boolean;
  minColumns: number;
  maxColumns: number;
  /** If given, at least one of these columns is chosen. */
  oneOf?: Int32Array;
  presolve: boolean;
}

export interface Report {
  /** The first report: the model is built, and HiGHS begins. */
  begin?: true;
  chosen?: number[];
  /** No choice costs less, as far as HiGHS can tell. Infinity when there is no choice at all. */
  least?: number;
  /** Comes with the last report. */
  end?: { seconds: number; nodes: number };
}

/** The worker gets this function as text, so it uses nothing from outside itself and declares no named function. */
export function serve(highs: Highs, port: MessagePort): void {
  const { callbackType, modelStatus } = highs.constants;
  port.on("message", ({ agents, starts, members, costs, open, unassigned, minColumns, maxColumns, oneOf, presolve }: Program) => {
    const size = { numCols: costs.length, numRows: agents };
    const ones = new Float64Array(members.length).fill(1);
    const model = highs.createModel({
      ...size,
      colCost: costs,
      colLower: new Float64Array(costs.length),
      colUpper: new Float64Array(open),
      rowLower: new Float64Array(agents).fill(unassigned ? -highs.infinity : 1),
      rowUpper: new Float64Array(agents).fill(1),
      matrix: { ...size, format: "csc", starts: new Int32Array(starts), indices: new Int32Array(members), values: ones },
      integrality: new Int32Array(costs.length).fill(highs.constants.variableType.integer),
    });
    const all = Array.from(costs.keys());
    if (minColumns > 0 || maxColumns < agents) model.addRow(minColumns || -highs.infinity, maxColumns, { indices: all, values: ones.subarray(0, all.length) });
    if (oneOf) model.addRow(1, highs.infinity, { indices: oneOf, values: ones.subarray(0, oneOf.length) });
    model.options.set({ output_flag: false, presolve: presolve ? "on" : "off", mip_rel_gap: 0, mip_abs_gap: 0 });

    let least = -Infinity;
    port.postMessage({ begin: true } satisfies Report);
    const started = performance.now();
    model.run({
      [callbackType.mipImprovingSolution]({ data }) {
        port.postMessage({ chosen: all.filter((column) => data.mip_solution![column] > 0.5) } satisfies Report);
      },
      [callbackType.mipInterrupt]({ data: { mip_dual_bound: bound = -Infinity } }) {
        if (bound > least && bound < Infinity) port.postMessage({ least: (least = bound) } satisfies Report);
      },
    });
    const seconds = (performance.now() - started) / 1000;
    const last: Report = { end: { seconds, nodes: Math.max(0, Number(model.info.get("mip_node_count"))) } };
    const status = model.getModelStatus();
    if (status === modelStatus.optimal) {
      const { colValue } = model.getSolution();
      last.chosen = all.filter((column) => colValue[column] > 0.5);
      last.least = Number(model.info.get("mip_dual_bound"));
    } else if (status === modelStatus.infeasible) {
      last.least = Infinity;
    }
    model.dispose();
    port.postMessage(last);
  });
}

// The code that calls a value function on threads, which a table has no use for.
import { load } from "../../wasm/load.js";

type Evaluation = typeof import("../../dcvc/evaluate.js");

const importEvaluation = (): Promise<Evaluation> => import("../../dcvc/evaluate.js");

export function loadEvaluation(): Promise<Evaluation> {
  return load(importEvaluation);
}

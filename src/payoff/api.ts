export { payoffs } from "./payoffs.js";
export { banzhaf, nucleolus, shapley } from "./single.js";
export type {
  Banzhaf, DivisionOptions, Nucleolus, NucleolusOptions, PayoffOptions, Payoffs, SampleOptions, ShapleyEstimate, ShapleyOptions, Stability,
} from "./types.js";

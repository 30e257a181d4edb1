// The kernels of games whose coalitions can all be visited.
export * from "../values/combinations";
export * from "../values/distributions";
export * from "../values/graph";
export { layOutLevel } from "./candidates";
export * from "./dp";
export { describeKnapsack, solveKnapsack } from "./knapsack";
export * from "./read";
export { chooseColumns, repriceRecords, sortRecords, tallyRecords, thinOutRecords } from "./records";
export * from "./scan";
export * from "./search";
export * from "./shapley";
export * from "./simplex";

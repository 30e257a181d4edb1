// The kernels of games whose coalitions can all be visited.
export * from "../values/combinations";
export * from "../values/distributions";
export * from "../values/graph";
export * from "./dp";
export * from "./read";
export * from "./scan";
export * from "./search";
export * from "./shapley";
export * from "./simplex";

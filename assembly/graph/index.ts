export * from "./anneal";
export * from "./dolls";
export * from "./nested";
export { describeExact, exactBest, setExactBest, takeExactHits } from "./search";
export * from "./tabu";
export * from "./triangles";

export * from "./api.js";
export { readInput as readGame } from "./read.js";

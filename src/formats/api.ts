// The entry point for readers that run anywhere: coalition-solver/formats.
export { resultToCsv } from "./result.js";

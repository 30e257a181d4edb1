// The entry point for readers that run anywhere: coalition-solver/formats.
export type { NameOption } from "./messages.js";
export { readGame, type ReadOptions, type ReadResult } from "./read.js";
export { type Order, ORDERS } from "./reading.js";
export { type Format, FORMATS } from "./registry.js";
export { resultToCsv } from "./write/result.js";

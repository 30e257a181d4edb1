// The old place, until its users have moved.
export * from "../solver/load-values.js";

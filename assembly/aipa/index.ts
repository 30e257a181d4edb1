export * from "./cyclation";
export * from "./survey";

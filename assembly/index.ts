// Every kernel in one module, for useWasm. The library embeds each of these as a module of its own.
export * from "./aipa/index";
export * from "./graph/index";
export * from "./list/index";
export * from "./table/index";

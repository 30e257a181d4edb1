// Old names, until their users have moved.
export * from "./collector.js";
export type { Query, ScanResult as Findings, Survey } from "./query.js";
export * from "./records.js";

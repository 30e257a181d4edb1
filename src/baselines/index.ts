// The entry point coalition-solver/baselines: the rivals that Rahwan's thesis reviews and measures.
export { aipaJs } from "./aipa-js.js";
export { genetic, type GeneticOptions } from "./genetic.js";
export { greedy } from "./greedy.js";
export { type DistributionOptions, type DistributionOutcome, simulateShehoryKraus } from "./negotiation.js";
export { type OperationCounts, operationCounts } from "./operations.js";
export { dangJennings, sandholm } from "./staged.js";

// The entry point for many machines: coalition-solver/cluster. It loads BullMQ and ioredis only when it connects.
export { cluster, type ClusterOptions } from "./coordinator/algorithm.js";
export { type ClusterWorker, startWorker, type WorkerOptions } from "./worker/worker.js";

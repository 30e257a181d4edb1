// What passes between a worker and the thread of one of its runs. They take turns: one reply answers each request.
import type { MessagePort } from "node:worker_threads";
import type { Problem, Work } from "../protocol.js";

export interface ThreadData {
  /** A channel of their own, since a game module may use `parentPort`. */
  port: MessagePort;
  module?: string;
  threads: number;
}

/** The thread's first reply comes unasked, once it has loaded the module, and holds the module's URL. */
export type Request = { open: Problem } | { compute: Work };

export type Reply = { value: unknown } | { message: string; badInput: boolean };

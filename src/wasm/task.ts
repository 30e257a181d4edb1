// What a task is, and the messages between the calling thread and a worker.
import type { Arena } from "./arena.js";
import type { Build } from "./kernels.js";

/** One thread's view of a job. */
export interface TaskContext<Message = never> {
  /** Counts from 0 in order of joining, and stays below the job's `threads`. */
  readonly index: number;
  /** The next chunk: 0, 1, 2, ..., each handed out once across all lanes. */
  nextChunk(): number;
  /** Await it every few milliseconds of work. False means stop and return what there is. */
  proceed(): boolean | Promise<boolean>;
  /** Sends a message to the job's `onMessage`. */
  post(message: Message): void;
  open(memory: WebAssembly.Memory): Arena;
}

/**
 * Work that any number of threads can share by claiming tickets. Threads may join late or not at all, so a lane
 * returns only when no chunk is left or it is told to stop. Input, messages and output are structured-cloned.
 * A task runs on workers only if src/worker.ts lists it.
 */
export interface Task<Input, Output, Message = never> {
  readonly name: string;
  run(input: Input, context: TaskContext<Message>): Promise<Output>;
}

/** The cells of a job's control block. */
export const TICKET = 0;
export const STOP = 1;

export interface Order {
  task: string;
  input: unknown;
  build: Build;
  control: Int32Array;
  lane: number;
  thread: number;
  drops: number;
}

export type Reply =
  | { kind: "ready" }
  | { kind: "message"; message: unknown }
  | { kind: "done"; output: unknown }
  | { kind: "failed"; name: string; message: string; stack?: string };

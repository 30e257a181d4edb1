// What a task is, and the messages between the calling thread and a worker. A job is one run of a task.
import type { Arena } from "./arena.js";
import type { Build } from "./kernels.js";

/** One thread's view of a job. */
export interface TaskContext<Message = never> {
  /** Counts from 0 in order of joining, and stays below the job's `threads`. */
  readonly index: number;
  /** The next chunk: 0, 1, 2, ..., each handed out once across all threads. It also says that the last one is finished. */
  nextChunk(): number;
  /** Await it every few milliseconds of work. False means stop and return what there is. */
  proceed(): boolean | Promise<boolean>;
  /** Sends a message to the job's `onMessage`. */
  post(message: Message): void;
  open(memory: WebAssembly.Memory): Arena;
}

/**
 * Work that any number of threads can share by taking chunks. Threads may join late or not at all, so a thread
 * returns only when no chunk is left or it is told to stop. Input, messages and output are structured-cloned.
 * A task runs on workers only if src/worker.ts lists it.
 */
export interface Task<Input, Output, Message = never> {
  readonly name: string;
  run(input: Input, context: TaskContext<Message>): Promise<Output>;
}

/** The cells of a job's control block, which its threads share. */
export const NEXT_CHUNK = 0;
export const STOP = 1;

/** What one thread did with the chunks of a job. */
export interface ChunkTally {
  /** Every index that was handed out, past the last chunk or not. */
  taken: number;
  /** The chunks after which the thread came back for another. */
  finished: number;
}

/** Asks a worker to join a job. */
export interface Request {
  jobId: number;
  task: string;
  input: unknown;
  build: Build;
  control: Int32Array;
  /** How many chunks there are, or Infinity if only the task knows. */
  chunks: number;
  /** The worker's index in the job, and its slot in every arena. */
  index: number;
  slot: number;
  drops: number;
}

/** What a worker says about a job: any number of messages, and then how its part ended. */
export type Reply = { jobId: number } & (
  | { kind: "message"; message: unknown }
  | { kind: "done"; output: unknown; tally: ChunkTally }
  | { kind: "failed"; name: string; message: string; stack?: string }
);

/** What a worker sends once, when it has started. */
export const READY = "ready";

// The thread in which a worker computes for one run. Node loads a module, and all that it imports, only once in each
// thread, so a new thread is the one way to get today's data. It also leaves the main thread free to renew locks.
import { MessageChannel, type MessagePort, Worker } from "node:worker_threads";
import { runThreadSource } from "../../../build/run-thread.js";
import { InputError } from "../../errors.js";
import type { Problem, Work } from "../protocol.js";
import type { Reply, Request, ThreadData } from "./messages.js";

export class RunThread {
  /** Resolves with the URL of the module, once the thread has loaded it. */
  readonly loaded: Promise<string | undefined>;
  readonly #worker: Worker;
  readonly #port: MessagePort;
  #settle: (reply: Reply) => void = () => {};
  #ended: Reply | undefined;

  constructor(module: string | undefined, threads: number) {
    const { port1, port2: port } = new MessageChannel();
    const workerData: ThreadData = { port, module, threads };
    this.#port = port1.on("message", (reply: Reply) => this.#settle(reply));
    this.#worker = new Worker(runThreadSource, { eval: true, workerData, transferList: [port] })
      .on("error", (error) => this.#end(`The thread that computes values failed: ${error}`))
      .on("exit", (code) => this.#end(`The thread that computes values exited with code ${code}. Does the game module exit, or await a promise that never settles?`));
    this.loaded = this.#nextReply();
  }

  /** Rejects with the reason if the thread does not have the problem's game. */
  open(problem: Problem): Promise<void> {
    return this.#ask({ open: problem });
  }

  /** One job at a time. */
  compute(work: Work): Promise<Float64Array> {
    return this.#ask({ compute: work });
  }

  /** Ends the thread and those that it has started. What is under way rejects at once. */
  close(): void {
    this.#end("The thread that computes values is closed.");
    this.#port.close();
    void this.#worker.terminate();
  }

  #ask<T>(request: Request): Promise<T> {
    this.#port.postMessage(request);
    return this.#nextReply();
  }

  async #nextReply<T>(): Promise<T> {
    const reply = this.#ended ?? (await new Promise<Reply>((resolve) => (this.#settle = resolve)));
    if ("value" in reply) return reply.value as T;
    throw new (reply.badInput ? InputError : Error)(reply.message);
  }

  #end(message: string): void {
    this.#settle((this.#ended ??= { message, badInput: false }));
  }
}

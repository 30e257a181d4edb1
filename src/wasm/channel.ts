// Starts a worker with a channel of its own. A worker's usual channel is open to a game module and to tools such as
// `node --watch`, so nothing that arrives on it is read.
import { node, THREAD_COUNTS, workerLimits } from "./platform.js";
import type { READY, Reply, Request } from "./task.js";

export interface WorkerEvents {
  onReply(reply: Reply | typeof READY): void;
  onDeath(cause: string): void;
}

export interface WorkerHandle {
  send(request: Request): void;
  terminate(): void;
}

const UNREADABLE = "a message could not be read";

/** The worker's source, with the thread counts that platform.ts looks for. */
export async function fetchWorkerSource(): Promise<string> {
  const { workerSource } = await import("../../build/embedded/worker.js");
  return `const CALLER_THREAD_COUNTS = ${JSON.stringify(THREAD_COUNTS)};${workerSource}`;
}

function startInNode(source: string, { Worker, MessageChannel }: typeof import("node:worker_threads"), { onReply, onDeath }: WorkerEvents): WorkerHandle {
  const { port1: port, port2 } = new MessageChannel();
  const worker = new Worker(source, { eval: true, resourceLimits: workerLimits(), workerData: { port: port2 }, transferList: [port2] });
  worker.on("error", (error) => onDeath(String(error)));
  worker.on("exit", (code) => onDeath(`it exited with code ${code}`));
  port.on("message", onReply);
  port.on("messageerror", () => onDeath(UNREADABLE));
  worker.unref();
  port.unref();
  return { send: (request) => port.postMessage(request), terminate: () => (port.close(), void worker.terminate()) };
}

let sourceUrl: string | undefined;

function startInBrowser(source: string, { onReply, onDeath }: WorkerEvents): WorkerHandle {
  const worker = new Worker((sourceUrl ??= URL.createObjectURL(new Blob([source], { type: "text/javascript" }))));
  const { port1: port, port2 } = new MessageChannel();
  worker.postMessage(null, [port2]);
  worker.onerror = (event) => onDeath(event.message ?? "it did not start");
  port.onmessage = (event) => onReply(event.data);
  port.onmessageerror = () => onDeath(UNREADABLE);
  return { send: (request) => port.postMessage(request), terminate: () => (port.close(), worker.terminate()) };
}

export function startWorker(source: string, events: WorkerEvents): WorkerHandle {
  return node ? startInNode(source, node.getBuiltinModule("node:worker_threads"), events) : startInBrowser(source, events);
}

export type Send = (reply: Reply | typeof READY) => void;

/** The worker's end. It takes the port out of reach before any user's code can run, and then calls `onOpen`. */
export function connectToCaller(onRequest: (request: Request, send: Send) => void, onOpen: (send: Send) => void): void {
  const unreadable = (): never => {
    throw new Error(UNREADABLE);
  };
  if (node) {
    const { workerData } = node.getBuiltinModule("node:worker_threads");
    const port: import("node:worker_threads").MessagePort = workerData.port;
    delete workerData.port;
    const send: Send = (reply) => port.postMessage(reply);
    port.on("message", (request: Request) => onRequest(request, send));
    port.on("messageerror", unreadable);
    return onOpen(send);
  }
  onmessage = ({ ports: [port] }) => {
    onmessage = null;
    const send: Send = (reply) => port.postMessage(reply);
    port.onmessage = (event) => onRequest(event.data, send);
    port.onmessageerror = unreadable;
    onOpen(send);
  };
}

// What differs between Node and a browser. Node's modules are fetched at run time, so that no bundler sees them.
import { addressSpaceLimit, addressSpaceUsed, cpuQuota } from "./limits.js";

export const node: NodeJS.Process | undefined =
  typeof globalThis.process?.getBuiltinModule === "function" ? globalThis.process : undefined;

/** Browsers share memory between threads only on cross-origin-isolated pages. */
export const canShareMemory: boolean = typeof SharedArrayBuffer === "function" && globalThis.crossOriginIsolated !== false;

/** Deno stops to ask the user, or throws, where a program lacks a permission. */
function isPermitted(name: "read" | "sys"): boolean {
  const { Deno } = globalThis as { Deno?: { permissions: { querySync?(asked: { name: string }): { state: string } } } };
  return !Deno || Deno.permissions.querySync?.({ name }).state === "granted";
}

function readSystemFile(path: string): string {
  try {
    return node?.platform === "linux" && isPermitted("read") ? node.getBuiltinModule("node:fs").readFileSync(path, "utf8") : "";
  } catch {
    return "";
  }
}

function countThreads(): { cores: number; most: number } {
  const hardware = node?.getBuiltinModule("node:os").availableParallelism() ?? globalThis.navigator?.hardwareConcurrency ?? 1;
  return { cores: Math.min(hardware, Math.ceil(cpuQuota(readSystemFile))), most: Math.max(8, hardware) };
}

/** Defined on a worker. It must not count for itself: the layout of every arena depends on the answer, which can change. */
declare const CALLER_THREAD_COUNTS: { cores: number; most: number } | undefined;

export const THREAD_COUNTS: { cores: number; most: number } = typeof CALLER_THREAD_COUNTS === "object" ? CALLER_THREAD_COUNTS : countThreads();

/** The default number of threads: one for each core, within a container's CPU quota. */
export const cores: number = THREAD_COUNTS.cores;

/** The most threads that ever work on one job. Every arena has a slot for each, and one for the calling thread. */
export const MAX_THREADS: number = THREAD_COUNTS.most;

/** The bytes of address space that this process may reserve. */
export function addressSpace(): number {
  return (addressLimit ??= addressSpaceLimit(readSystemFile));
}

let addressLimit: number | undefined;

/** By default each of Node's workers reserves half a gigabyte for its code. */
export function workerLimits(): { codeRangeSizeMb: number } | undefined {
  return addressSpace() < Infinity ? { codeRangeSizeMb: 64 } : undefined;
}

/** Roughly what a worker reserves for its code, its stack and its heaps, with the code kept small. */
const WORKER_BYTES = 192 * 2 ** 20;

/** How many more workers leave a quarter of the address space free. One that finds no room would end the whole process. */
export function roomForWorkers(): number {
  if (addressSpace() === Infinity) return Infinity;
  return Math.floor((0.75 * addressSpace() - addressSpaceUsed(readSystemFile)) / WORKER_BYTES);
}

/** The memory, in bytes, that a solve may count on when the caller sets no limit. */
export function machineMemory(): number {
  // Asking the system takes longer than a small solve.
  return (memory ??= askMemory());
}

let memory: number | undefined;

function askMemory(): number {
  if (node && isPermitted("sys")) return Math.min(node.getBuiltinModule("node:os").totalmem(), node.constrainedMemory?.() || Infinity, addressSpace());
  // A tab shares the device with everything else. Browsers that do not tell are taken to have 4 GiB.
  const { deviceMemory = 4 } = (globalThis.navigator ?? {}) as { deviceMemory?: number };
  return (deviceMemory * 2 ** 30) / 2;
}

/** The bytes that were deflated and then written in base64. */
export async function inflate(base64: string): Promise<Uint8Array<ArrayBuffer>> {
  // Node has atob and these streams too, but they take longer than a small solve.
  if (node) return new Uint8Array(node.getBuiltinModule("node:zlib").inflateSync(node.getBuiltinModule("node:buffer").Buffer.from(base64, "base64")));
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  const stream = new Response(bytes).body!.pipeThrough(new DecompressionStream("deflate"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

const SLICE_MS = 8;
let sliceEnd = 0;

/** Lets the event loop turn once the calling thread has worked for a slice. Await it between kernel calls. */
export function breathe(): Promise<void> | undefined {
  if (performance.now() < sliceEnd) return undefined;
  return new Promise((resolve) => {
    const resume = (): void => {
      sliceEnd = performance.now() + SLICE_MS;
      resolve();
    };
    if (node) return void setImmediate(resume);
    // Unlike a timer, a message is neither clamped to 4 ms nor throttled in a background tab.
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => (port1.close(), resume());
    port2.postMessage(0);
  });
}

// Runs HiGHS in a worker. HiGHS can overrun its own time limit by minutes, so a run is stopped by ending the worker.
import { readFile } from "node:fs/promises";
import { MessageChannel, type MessagePort, Worker } from "node:worker_threads";
import { formatBytes, InputError } from "../errors.js";
import { addressSpace, roomForWorkers, workerLimits } from "../wasm/platform.js";
import { type Program, type Report, serve } from "./serve.js";

const POLL_MS = 10;
/** A Wasm memory never shrinks, so a worker without work does not last. */
const IDLE_MS = 1000;

const WORKER_SOURCE = `
  const { workerData: { loader, wasmModule, port } } = process.getBuiltinModule("node:worker_threads");
  const load = process.getBuiltinModule("node:module").createRequire(loader)(loader);
  load({ wasmModule }).then((highs) => (${serve})(highs, port));`;

/** The path of the loader in the `highs` package, and its Wasm. */
interface Installation {
  loader: string;
  wasmModule: WebAssembly.Module;
}

/** A worker, and the private channel to it. Anything may post on its own port, as `node --watch` does. */
interface Session {
  worker: Worker;
  port: MessagePort;
}

export class HighsFailure extends Error {}

let installation: Installation | undefined;
let idle: { session: Session; timer: NodeJS.Timeout } | undefined;

/** A bundler may have moved this file away from its packages, so the working directory is tried too. */
function locate(specifier: string): string {
  // Bundlers rewrite a `createRequire` that they can see, into one that finds nothing at run time.
  const { createRequire } = process.getBuiltinModule("node:module");
  let cause: unknown;
  for (const place of [import.meta.url, `${process.cwd()}/`]) {
    try {
      return createRequire(place).resolve(specifier);
    } catch (error) {
      cause ??= error;
    }
  }
  throw new InputError(
    "The milp algorithm needs the highs package, which is not installed. Run: npm install highs\n" +
      "A bundled server needs the folder node_modules/highs in its working directory.",
    { cause },
  );
}

export async function findHighs(): Promise<Installation> {
  return (installation ??= { loader: locate("highs"), wasmModule: await WebAssembly.compile(await readFile(locate("highs/runtime"))) });
}

function takeSession(installed: Installation): Session {
  if (idle) {
    const { session, timer } = idle;
    clearTimeout(timer);
    idle = undefined;
    return session;
  }
  if (roomForWorkers() < 1) throw new HighsFailure(`The address space of this process is limited to ${formatBytes(addressSpace())} (ulimit -v), which leaves no room for a thread for HiGHS.`);
  const { port1, port2 } = new MessageChannel();
  return { worker: new Worker(WORKER_SOURCE, { eval: true, resourceLimits: workerLimits(), workerData: { ...installed, port: port2 }, transferList: [port2] }), port: port1 };
}

function endSession({ worker, port }: Session): void {
  port.close();
  void worker.terminate();
}

function keepSession(session: Session): void {
  const retire = (): void => {
    if (idle) endSession(idle.session);
    clearTimeout(idle?.timer);
    idle = undefined;
  };
  retire();
  session.worker.unref();
  idle = { session, timer: setTimeout(retire, IDLE_MS).unref() };
}

/** Resolves once HiGHS has ended, or `stopped` is true. */
export async function runHighs(program: Program, onReport: (report: Report) => void, stopped: () => boolean): Promise<void> {
  const session = takeSession(await findHighs());
  const { worker, port } = session;
  const reports: Report[] = [];
  let failure: Error | undefined;
  let ended = false;
  let wake = (): void => {};
  const hear = (report: Report): void => (reports.push(report), wake());
  const fail = (cause: unknown): void => {
    failure ??= new HighsFailure(`HiGHS failed, perhaps for lack of memory (${cause}).`, { cause });
  };
  const exit = (code: number): void => fail(`its worker exited with code ${code}`);
  // The timer also keeps the process alive, which a worker that was idle does not.
  const poll = setInterval(() => wake(), POLL_MS);
  port.on("message", hear);
  worker.on("error", fail).on("exit", exit);
  try {
    port.postMessage(program);
    while (!ended && !stopped()) {
      await new Promise<void>((resolve) => (wake = resolve));
      for (const report of reports.splice(0)) {
        ended = report.end !== undefined;
        onReport(report);
      }
      if (failure) throw failure;
    }
  } finally {
    clearInterval(poll);
    port.off("message", hear);
    if (ended) keepSession({ worker: worker.off("error", fail).off("exit", exit), port });
    else endSession(session);
  }
}

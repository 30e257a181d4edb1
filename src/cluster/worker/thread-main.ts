// The entry point of a run's thread. The build embeds it in the library as text.
import { workerData } from "node:worker_threads";
import { InputError } from "../../errors.js";
import { type FunctionGame, moduleGame } from "../../game/function.js";
import { compileKernels } from "../../wasm/kernels.js";
import type { Work } from "../protocol.js";
import { compute, openProblem, watchOf } from "./jobs.js";
import type { Reply, Request, ThreadData } from "./messages.js";

const { port, module, threads } = workerData as ThreadData;
// The game module can read `workerData` too.
delete workerData.port;
const watch = watchOf(threads);
let own: FunctionGame | undefined;
let computeJob: (work: Work) => Promise<Float64Array>;

async function replyWith(work: () => Promise<unknown>): Promise<void> {
  const reply: Reply = await work().then(
    (value) => ({ value }),
    (error) => ({ message: error instanceof Error ? error.message : String(error), badInput: error instanceof InputError }),
  );
  port.postMessage(reply);
}

async function load(): Promise<string | undefined> {
  await compileKernels();
  if (module !== undefined) own = await moduleGame(module);
  // Until now nothing has kept this thread alive, so a module that awaits for ever ends it.
  port.on("message", (request: Request) => replyWith(() => answer(request)));
  return own?.spec.module;
}

async function answer(request: Request): Promise<Float64Array | void> {
  if ("compute" in request) return computeJob(request.compute);
  const game = await openProblem(request.open, own, watch);
  computeJob = (work) => compute(work, game, request.open, watch);
}

void replyWith(load);

// The kernels of branch and price.
import * as embedded from "../../../build/embedded/graph.js";
import type { instantiate } from "../../../build/kernels/graph.js";
import { kernelModule } from "../../wasm/kernels.js";

export type GraphKernels = Awaited<ReturnType<typeof instantiate>>;

export const graphKernels = kernelModule<GraphKernels>(embedded);

// The kernels of games whose coalitions can all be visited.
import * as embedded from "../../build/embedded/table.js";
import type { instantiate } from "../../build/kernels/table.js";
import { kernelModule } from "./kernels.js";

type TableKernels = Awaited<ReturnType<typeof instantiate>>;

export const tableKernels = kernelModule<TableKernels>(embedded);

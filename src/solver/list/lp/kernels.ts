// The kernels of a list's LP.
import * as embedded from "../../../../build/embedded/list.js";
import type { instantiate } from "../../../../build/kernels/list.js";
import { kernelModule } from "../../../wasm/kernels.js";

export type ListKernels = Awaited<ReturnType<typeof instantiate>>;

export const listKernels = kernelModule<ListKernels>(embedded);

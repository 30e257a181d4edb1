// The kernels of AIPA.
import * as embedded from "../../../build/embedded/aipa.js";
import type { instantiate } from "../../../build/kernels/aipa.js";
import { kernelModule } from "../../wasm/kernels.js";

type AipaKernels = Awaited<ReturnType<typeof instantiate>>;

export const aipaKernels = kernelModule<AipaKernels>(embedded);

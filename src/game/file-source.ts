// The values of a file as a source.
import { arrayReader, type FileSpec, foundNaN } from "../files/array.js";
import type { Arena } from "../wasm/arena.js";
import { tableKernels } from "../wasm/table-kernels.js";
import type { Source } from "./source-interface.js";

export function fileValue(spec: FileSpec): (mask: number) => number {
  const read = arrayReader(spec);
  const one = new Float64Array(1);
  return (mask) => {
    if (mask === 0) return 0;
    read(one, mask);
    if (Number.isNaN(one[0])) throw foundNaN(spec, mask);
    return one[0];
  };
}

/** Unlike a kernel's source, this one throws for NaN, to say where in the file it is. It fills at least 8 values at a time. */
export function openFile(spec: FileSpec, arena: Arena): Source {
  const read = arrayReader(spec);
  return {
    value: fileValue(spec),
    fill(ptr, first, bits) {
      const values = arena.doubles(ptr, 2 ** bits);
      read(values, first);
      if (tableKernels(arena).hasNaN(ptr, values.length)) throw foundNaN(spec, first + values.findIndex(Number.isNaN));
      if (first === 0) values[0] = 0;
    },
  };
}

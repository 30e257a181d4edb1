// What a kernel may ask of the host. A mask crosses the boundary as an f64, which is exact up to 53 agents.

/** The value of a coalition that is not in this memory. */
export declare function value(mask: f64): f64;

/** The index of the next chunk of the job. */
export declare function nextChunk(): i32;

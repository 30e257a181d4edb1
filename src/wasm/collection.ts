// Only the garbage collector frees a Wasm memory, once it has run on every thread that used it. It does not feel the
// weight of a shared one, so without prompting, a loop over large games fills the machine with dead tables.

/** A collection takes far less time than touching this much fresh memory. */
const BYTES_PER_COLLECTION = 2 ** 27;
/** The engine holds whatever a closure can reach while it optimises that closure in the background, so one try may fail. */
const RETRY_MS = 500;

/** Goes up whenever a memory may have been dropped. Requests carry it, so that a worker that is never idle collects too. */
export let drops = 0;
let allocated = 0;
let justCollected = false;
let retryAt = Infinity;
let timer: ReturnType<typeof setTimeout> | undefined;

/** Two large buffers, never touched and so never resident, make the collector look. */
function collect(): void {
  try {
    for (let i = 0; i < 2; i++) void new ArrayBuffer(2 ** 27).byteLength;
  } catch {
    // Failing to allocate has run the collector already.
  }
}

/** Collects after a delay, and once more later. */
export function collectAfter(delayMs: number): void {
  clearTimeout(timer);
  timer = setTimeout(() => {
    collect();
    if (delayMs < RETRY_MS) collectAfter(RETRY_MS);
  }, delayMs);
  timer.unref?.();
}

/** Has a memory that was just dropped freed, once the stack that held it has unwound. */
export function collectSoon(): void {
  drops++;
  collectAfter(0);
}

/** Call it before making a memory that may be dropped without a release, or on dropping one. Now and then it frees them all. */
export function makeRoom(bytes: number): void {
  // The shards of one table are made together, and one collection serves them all.
  const earlier = allocated;
  allocated += bytes;
  if (justCollected || earlier < BYTES_PER_COLLECTION) return;
  allocated = bytes;
  justCollected = true;
  queueMicrotask(() => (justCollected = false));
  collect();
  collectSoon();
}

/** For a worker, whose timers cannot fire while it has work. Call it often, with the `drops` of the request in hand. */
export function collectAtWork(requested: number): void {
  if (requested === drops && performance.now() < retryAt) return;
  retryAt = requested === drops ? Infinity : performance.now() + RETRY_MS;
  drops = requested;
  collect();
}

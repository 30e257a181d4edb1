// The page does one long thing at a time, so that a race is timed alone and two tables are never held at once.

const REPLACED = new DOMException("Other work has begun.", "AbortError");

let current: { button: HTMLElement; controller: AbortController } | undefined;
let finished = Promise.resolve();

/** Stops what is running, then does `work`, during which its button reads "Stop". The work reports its own errors. */
export function begin(button: HTMLElement, work: (signal: AbortSignal) => Promise<void>): void {
  abandon();
  const mine = (current = { button, controller: new AbortController() });
  const label = (running: boolean): void => {
    button.textContent = running ? "Stop" : button.dataset.label!;
    button.classList.toggle("stop", running);
  };
  finished = finished.then(async () => {
    if (current !== mine) return;
    label(true);
    await work(mine.controller.signal).catch(reportError);
    label(false);
    if (current === mine) current = undefined;
  });
}

export function stop(): void {
  current?.controller.abort();
}

/** Stops what is running because nobody wants its result any more. */
export function abandon(): void {
  current?.controller.abort(REPLACED);
}

export function wasReplaced(signal: AbortSignal): boolean {
  return signal.reason === REPLACED;
}

/** Submitting the form begins the work. While that runs, the same button stops it, and so keeps the focus. */
export function runOnSubmit(button: HTMLButtonElement, work: (signal: AbortSignal) => Promise<void>): void {
  button.addEventListener("click", (event) => {
    if (current?.button !== button) return;
    event.preventDefault();
    stop();
  });
  button.form!.addEventListener("submit", (event) => {
    event.preventDefault();
    begin(button, work);
  });
}

// The width of a round is how far its floor lies below the ceiling of the pass.

/** Work is in rough nanoseconds. Each round aims at this many times the work of the last. */
export const WORK_RATIO = 4;
/** A round that takes less counts as this much. */
export const SMALL_WORK = 2e4;
/** Widths closer than this are not worth telling apart. */
const LEAST_GROWTH = 1.1;

/** Chooses each width so that the work grows steadily from round to round. */
export class Widths {
  /** The widest round that was finished. */
  last = { width: 0, work: SMALL_WORK };
  growth = 2;
  /** The narrowest round that was given up. */
  #tooWide = Infinity;

  constructor(public next: number) {}

  /** Whether there is no narrower round left to try than one of this width. */
  atCliff(width: number): boolean {
    return Math.min(this.#tooWide, width) <= this.last.width * LEAST_GROWTH || width >= this.#tooWide;
  }

  finished(width: number, given: number): void {
    const { last } = this;
    const work = Math.max(given, SMALL_WORK);
    const exponent = Math.log(work / last.work) / Math.log(width / last.width);
    const fastest = last.width === 0 ? 2 : this.growth ** 1.5;
    this.growth = Math.max(LEAST_GROWTH, Math.min(fastest, exponent > 0 ? WORK_RATIO ** (1 / exponent) : Infinity));
    this.last = { width, work };
    if (width >= this.#tooWide) this.#tooWide = Infinity;
    this.#choose();
  }

  gaveUp(width: number): void {
    this.#tooWide = Math.min(width, Number.MAX_VALUE);
    // With no finished round to fall back on, there is only so far to retreat.
    if (this.last.width === 0) this.last.width = this.#tooWide / 256;
    this.#choose();
  }

  #choose(): void {
    const { width } = this.last;
    const next = this.#tooWide <= width * LEAST_GROWTH ? this.#tooWide : Math.min(width * this.growth, Math.sqrt(width) * Math.sqrt(this.#tooWide));
    this.next = next > width ? next : Math.max(2 * width, Number.MIN_VALUE);
  }
}

// A grain is a number that every structure's score is a multiple of. 0 stands for none.

/** Scores may be this part of a grain away from a multiple of it. */
export const GRAIN_ROUNDING = 0.005;

/** The highest score that is possible at or below a bound. */
export function roundDown(bound: number, grain: number): number {
  return grain > 0 ? Math.min(bound, Math.floor(bound / grain + GRAIN_ROUNDING) * grain) : bound;
}

// The numbers that the host and the kernels of the list LP agree on.

/** An entry of the matrix is its row (or variable) shifted by this, plus a whole coefficient. */
export const COEFFICIENT_BITS = 6;
export const MAX_COEFFICIENT = (1 << COEFFICIENT_BITS) - 1;

/** Sifting brings in at most this many columns for each agent at a time. */
export const MAX_INTAKE = 8;

// How a call of the simplex ends.
export const OPTIMAL = 0;
export const INFEASIBLE = 1;
export const CUT_OFF = 2;
export const UNFINISHED = 3;

// The regions that the host reads or writes, for `listRegion`. They are described in layout.ts.
export const SCORES = 0;
export const PROVEN_SLACKS = 1;
export const STARTS = 2;
export const UPPERS = 3;
export const WORKING = 4;
export const DIRECTIONS = 5;
export const GATHERED = 6;
export const CLOSED = 7;
export const LIMITS = 8;
export const PRICES = 9;
export const LEVELS = 10;
export const BASIS = 11;
export const SAVED_BASIS = 12;
export const SAVED_WEIGHTS = 13;
export const ENTRIES = 14;

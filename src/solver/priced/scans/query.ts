// What a scan is asked, and what it answers.
import type { Filter } from "../../bounds/filter.js";

export interface Query extends Filter {
  /** About how many coalitions of the commonest size to return: those with the least slack. Rarer sizes get fewer. */
  keep: number;
  /** Asks for a survey, with this as the grain to check. */
  grain?: number;
  /** Leaves out the coalitions whose members' `keys` add up to a multiple of `modulus`. All are whole numbers below 2^47. */
  omit?: { keys: readonly number[]; modulus: number };
}

export interface Survey {
  /** Whether every score is a multiple of the query's grain. */
  grained: boolean;
  /** No finite score is below this, and it is at most 0. */
  worst: number;
}

export interface ScanResult {
  records: Float64Array;
  /** By size: each permitted coalition that was scanned and not omitted, and whose slack is below this, is among the records. */
  reach: number[];
  survey?: Survey;
}

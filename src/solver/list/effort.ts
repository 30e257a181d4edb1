// What all the steps of one search of a list share.
import type { Tuning } from "../run/settings.js";
import type { Rival } from "./rivals/rivalry.js";

export interface Effort {
  top: number;
  tuning: Tuning;
  maxMemory: number;
  rivals: readonly Rival[];
  /** In rough nanoseconds. */
  work: number;
  scoreOf(entry: number): number;
  count(name: string, amount: number): void;
}

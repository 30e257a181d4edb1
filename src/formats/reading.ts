// One read, as the reader of a format sees it.
import type { Content, ContentOptions } from "./bytes/content.js";
import type { Input } from "./bytes/input.js";

/** By bitmask (1, 2, 12, 3, ...), or by size and then lexicographically (1, 2, 3, 12, ...). */
export const ORDERS = ["binary", "size"] as const;
export type Order = (typeof ORDERS)[number];

export interface ReaderOptions extends ContentOptions {
  /** The order of the values in a file that holds nothing else. */
  order?: Order;
  /** The values are costs. */
  minimize?: boolean;
  /** For a graph: a coalition is worth its modularity. */
  modularity?: boolean;
  /** With `modularity`: above 1, the default, it favours smaller coalitions, and below 1 larger ones. */
  resolution?: number;
  /** For a graph: the heading of the column, or the name of the attribute, that holds the weights. */
  weight?: string;
  /** For a graph: taken off each listed weight, so that a pair below it is better apart. */
  threshold?: number;
  /** For a list of coalitions: agents may stay out of all of them. */
  unassigned?: boolean;
  /** For a sheet of coalitions: the heading of a column. At most one row is chosen for each value in it. */
  onePer?: string;
  /** Refuse a game larger than this many bytes. By default, what the machine has. */
  maxMemory?: number;
  /** The sheet of a workbook. By default, the first that holds numbers. */
  sheet?: string;
  /** @internal Leave the values of a large f64 or npy file where they lie. */
  inPlace?: boolean;
  /** @internal */
  threads?: number;
}

/** @internal A reader's errors and warnings leave out the input's name, and name options with `option`. */
export interface Reading {
  readonly content: Content;
  /** `format` is the one that was asked for, if any. */
  readonly options: ReaderOptions & { format?: string };
  /** A reader sets it when the file says that its values are costs. */
  minimize: boolean;
  /** A reader sets it to the headings that `onePer` could name. */
  columns?: string[];
  /** A reader sets it to the column or the attribute that gave the values, as in: the column "Score". */
  source?: string;
  /** For a graph: how many edges the file lists, and whether it gives any of them a weight. */
  edges?: { count: number; weighted: boolean };
  warn(message: string): void;
}

/** @internal What the reader of a workbook gives in place of a game. It passes a sheet to `readText`, as rows with tabs between the cells. */
export type ReadSheet = <Result extends { warnings: string[] }>(readText: (text: Input) => Promise<Result>) => Promise<Result & { sheet: string; sheets: string[] }>;

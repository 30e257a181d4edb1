// A CSV file with one row for each run. Rows are only ever appended, so an interruption loses at most the run under way.
import { appendFile, readFile, truncate } from "node:fs/promises";
import Papa from "papaparse";
import { InputError, quote } from "../../src/errors.js";
import { fileError } from "../../src/errors.js";
import type { Moment, Run, Trial } from "./trial.js";

const VERSION = "1";
const KEYS = ["algorithm", "distribution", "agents", "seed", "threads", "timeLimit"] as const;
/** The version comes last, so a row that has it is whole. */
const COLUMNS = [...KEYS, "status", "value", "bound", "seconds", "message", "trace", "version"] as const;
/** A trace is thinned to this many moments, which keeps it within a spreadsheet's cell. */
const MAX_MOMENTS = 200;

function keyOf(trial: Trial): string {
  return KEYS.map((key) => trial[key]).join();
}

function formatTrace(trace: Moment[]): string {
  const stride = Math.ceil(trace.length / MAX_MOMENTS);
  const kept = trace.filter((_, i) => i % stride === 0 || i === trace.length - 1);
  return kept.map(({ seconds, value, bound, nodes, left }) => [seconds.toPrecision(6), value, bound, nodes, left].join(":")).join(" ");
}

export function formatRuns(runs: readonly Run[], header: boolean): string {
  const rows = runs.map((run) => ({ ...run, trace: formatTrace(run.trace), version: VERSION }));
  return `${Papa.unparse([...(header ? [COLUMNS] : []), ...rows.map((row) => COLUMNS.map((column) => row[column]))], { newline: "\n" })}\n`;
}

function parseRun(cells: string[], place: string): Run {
  if (cells.length !== COLUMNS.length) throw new InputError(`${place}: expected ${COLUMNS.length} cells, but found ${cells.length}.`);
  const row = Object.fromEntries(COLUMNS.map((column, i) => [column, cells[i]])) as Record<(typeof COLUMNS)[number], string>;
  if (row.version !== VERSION) throw new InputError(`${place}: the row is of version ${quote(row.version)}, but only version ${VERSION} can be read.`);
  const number = (text = ""): number => {
    if (text === "" || Number.isNaN(Number(text))) throw new InputError(`${place}: expected a number, but found ${quote(text)}.`);
    return Number(text);
  };
  const optional = (text?: string): number | undefined => (text ? number(text) : undefined);
  const trace = row.trace.split(" ").filter(Boolean).map((moment): Moment => {
    const [seconds, value, bound, nodes, left] = moment.split(":");
    return { seconds: number(seconds), value: number(value), bound: optional(bound) ?? null, nodes: optional(nodes), left: optional(left) };
  });
  return {
    ...(row as Pick<Run, "algorithm" | "distribution" | "status" | "message">),
    agents: number(row.agents),
    seed: number(row.seed),
    threads: number(row.threads),
    timeLimit: number(row.timeLimit),
    value: optional(row.value) ?? null,
    bound: optional(row.bound) ?? null,
    seconds: number(row.seconds),
    trace,
  };
}

export interface Journal {
  recall(trial: Trial): Run | undefined;
  append(run: Run): Promise<void>;
}

/** Reads the runs so far, and drops a last row that was cut short. A file that is not a journal is left untouched. */
export async function openJournal(path: string): Promise<Journal> {
  const bytes = await readFile(path).catch((cause) => (cause.code === "ENOENT" ? Buffer.alloc(0) : Promise.reject(fileError(path, "read", cause))));
  const write = (text: string): Promise<void> => appendFile(path, text).catch((cause) => Promise.reject(fileError(path, "write", cause)));
  // No cell holds a line break.
  const rows = bytes.toString().split(/\r?\n/).map((line) => Papa.parse<string[]>(line, { delimiter: "," }).data[0] ?? []);
  if (bytes.length > 0 && rows[0].join() !== COLUMNS.join()) {
    throw new InputError(`${path}, line 1: expected the columns ${COLUMNS.join()}. Choose another folder with --out.`);
  }
  const unended = rows.at(-1)!.length > 0;
  const torn = unended && !rows.at(-1)![COLUMNS.length - 1];
  const runs = rows.slice(1, torn ? -1 : undefined).flatMap((cells, i) => (cells.some(Boolean) ? parseRun(cells, `${path}, line ${i + 2}`) : []));
  if (torn) await truncate(path, bytes.lastIndexOf("\n") + 1);
  else if (unended) await write("\n");
  else if (bytes.length === 0) await write(formatRuns([], true));
  const known = new Map(runs.map((run) => [keyOf(run), run]));
  return { recall: (trial) => known.get(keyOf(trial)), append: (run) => write(formatRuns([run], false)) };
}

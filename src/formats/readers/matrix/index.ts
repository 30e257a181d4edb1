// The matrix format: a square table with a weight for each pair.
import { formatBytes, InputError, quote } from "../../../errors.js";
import type { Game } from "../../../game/game.js";
import { MAX_GRAPH_AGENTS } from "../../../game/graph.js";
import { memoryLimit } from "../../collect/list.js";
import { MatrixCollector } from "../../collect/matrix.js";
import { warnOfCosts, warnOfSkipped, warnOfSum, warnOfTitleRows } from "../../collect/warnings.js";
import { placed } from "../../messages.js";
import { type DecimalMark, decimalMarkOf, looksLikeValue, MISSING, parseNumber } from "../../numbers/notation.js";
import type { Reading } from "../../reading.js";
import { sampleLines } from "../../text/encoding.js";
import { readRows, type Row, TOTAL } from "../../text/rows.js";
import { DASH, findFrame, type Frame, looseName, TRUTH } from "./frame.js";
import { grows, type NumberRow, type Placement, placeRows, shrinks } from "./placement.js";

/** Rows and columns that may stand beside the largest matrix: totals and notes. */
const SPARE = 8;
const NOTES = /^(notes?|comments?|remarks?)$/i;

interface ParsedRow extends NumberRow {
  /** The first two cells that hold words. One may be on the diagonal. */
  words: { column: number; text: string }[];
  /** The first and the last cell that say NA or the like. */
  missing: { column: number; text: string }[];
}

/** In a matrix of ticks, a tick is 1. Beside numbers, an x more likely crosses a cell out. */
export function rowParser({ first, labelled, rows }: Frame, mark: DecimalMark): (row: Row) => ParsedRow {
  const ticks = !rows.some(({ cells }) => cells.slice(first).some((cell) => /\d/.test(cell) && cell !== "0"));
  return ({ cells, line, width }) => {
    const values = new Float64Array(Math.max(0, cells.length - first));
    const row: ParsedRow = { line, label: (labelled && cells[first - 1]) || "", width: Math.max(0, width - first), values, words: [], missing: [] };
    for (let column = 0; column < values.length; column++) {
      const text = cells[first + column];
      values[column] = text === "0" ? 0 : text === "" || MISSING.test(text) ? NaN : parseNumber(text, mark);
      if (text === "" || !Number.isNaN(values[column]) || DASH.test(text)) continue;
      if (ticks && TRUTH.test(text)) values[column] = TRUTH.exec(text)![1] ? 1 : 0;
      else if (MISSING.test(text) || /^x$/i.test(text)) row.missing[Math.min(1, row.missing.length)] = { column, text };
      else if (row.words.length < 2) row.words.push({ column, text });
    }
    return row;
  };
}

async function allRows(reading: Reading, frame: Frame): Promise<ParsedRow[]> {
  const { delimiter, first, labelled } = frame;
  const mark = decimalMarkOf(frame.rows.flatMap(({ cells }) => cells.slice(first)), delimiter === ";" ? "unknown" : "unsure");
  const parse = rowParser(frame, mark);
  const rows: ParsedRow[] = [];
  const limit = memoryLimit(reading);
  let bytes = 0;
  await readRows(reading, delimiter, (row) => {
    if (row.line < frame.rows[0].line) return;
    if (Math.max(rows.length, row.cells.length - first) > MAX_GRAPH_AGENTS + SPARE) throw new InputError(`the matrix has more than the limit of ${MAX_GRAPH_AGENTS} nodes.`);
    if ((bytes += 8 * row.cells.length) > limit) throw new InputError(`the matrix takes more than the memory limit of ${formatBytes(limit)}.`);
    const stray = labelled ? undefined : row.cells.slice(0, first).find(looksLikeValue);
    if (stray) throw new InputError(`${quote(stray)} stands to the left of the matrix.`);
    rows.push({ ...parse(row), label: (labelled ? row.cells[first - 1] : undefined) ?? row.cells.find(Boolean)! });
  });
  return rows;
}

/** Takes off the notes under the matrix, a last row of sums, and last columns of sums or notes. Changes `rows`, and returns the frame that is left. */
function withoutMargins(frame: Frame, rows: ParsedRow[], reading: Reading): Frame {
  let { headings } = frame;
  const known = new Set(headings?.map(looseName));
  const isNote = ({ label, values }: ParsedRow): boolean => values.every(Number.isNaN) && (frame.byName ? !known.has(looseName(label)) : !frame.labelled && label.length > 3);
  const notes = rows.splice(Math.max(1, rows.findLastIndex((row) => !isNote(row)) + 1));
  warnOfSkipped(notes.map(({ line, label }) => ({ line, text: label })), reading, "taken for a note and skipped");
  const last = rows.at(-1)!;
  if (frame.labelled && rows.length > 2 && TOTAL.test(last.label)) {
    warnOfSum(last.line, last.label, reading);
    rows.pop();
  }
  const labels = new Set(rows.map(({ label }) => label));
  const isMargin = (heading: string): boolean => !labels.has(heading) && (TOTAL.test(heading) || NOTES.test(heading));
  for (let count = 0; count < SPARE && headings && headings.length > 2 && isMargin(headings.at(-1)!); count++) {
    reading.warn(`the last column, ${quote(headings.at(-1))}, is taken for ${TOTAL.test(headings.at(-1)!) ? "a sum" : "notes"} and left out.`);
    headings = headings.slice(0, -1);
    const { length } = headings;
    for (const row of rows) {
      const inside = ({ column }: { column: number }): boolean => column < length;
      Object.assign(row, { values: row.values.subarray(0, length), width: Math.min(row.width, length), words: row.words.filter(inside), missing: row.missing.filter(inside) });
    }
  }
  return { ...frame, headings };
}

/** Where the other rows write out every cell, a short one has lost some, and the rest may have moved. */
function requireWholeRows(rows: ParsedRow[], { names, places }: Placement, delimiter: string): void {
  if (shrinks(rows) || grows(rows)) return;
  const short = rows.filter(({ width }, r) => places[r].offset + width < names.length - Number(places[r].node === names.length - 1 && delimiter !== " "));
  if (short.length === 0 || (short.length > rows.length / 2 && delimiter !== " ")) return;
  throw new InputError(`line ${short[0].line}: expected ${names.length} cells, one for each node, but found ${short[0].width}.`);
}

export async function read(reading: Reading): Promise<Game> {
  const { content } = reading;
  await content.widenHead();
  const found = findFrame(sampleLines(content), content.headIsAll);
  if (!found) throw new InputError('expected a square table of numbers, with rows like "Ann,0,5,-2".');
  const rows = await allRows(reading, found);
  const frame = withoutMargins(found, rows, reading);
  const placement = placeRows(frame, rows);
  const { names, places, doubt } = placement;
  requireWholeRows(rows, placement, frame.delimiter);
  warnOfTitleRows(frame.titles.filter(({ cells }) => cells.join() !== `${names.length}`), reading);
  if (doubt) reading.warn(doubt);
  if (frame.byName) warnOfCosts(frame.header!.cells.at(-found.headings!.length - 1) ?? "", reading);

  const matrix = new MatrixCollector(reading);
  matrix.grow(names.length);
  for (const [r, { line, values, words }] of rows.entries()) {
    await content.pause();
    const { node, offset } = places[r];
    try {
      if (offset < 0 || offset + values.length > names.length) throw new InputError(`the row has more cells than the matrix has nodes, which is ${names.length}.`);
      const word = words.find(({ column }) => offset + column !== node);
      if (word) throw new InputError(`expected a weight for ${quote(names[node])} and ${quote(names[offset + word.column])}, but found ${quote(word.text)}.`);
      for (let column = 0; column < values.length; column++) if (!Number.isNaN(values[column])) matrix.set(node, offset + column, values[column]);
    } catch (error) {
      throw placed(`line ${line}`, error);
    }
  }
  // NA may fill the diagonal and a triangle that is not in use. Anywhere else, a weight is lacking.
  rows.forEach(({ line, missing }, r) => {
    const { node, offset } = places[r];
    const lack = missing.find(({ column }) => offset + column !== node && matrix.used[offset + column < node ? "below" : "above"]);
    if (lack) throw new InputError(`line ${line}: the weight for ${quote(names[node])} and ${quote(names[offset + lack.column])} is ${quote(lack.text)}. For no weight, write 0 or nothing.`);
  });
  return matrix.buildMatrix(names);
}

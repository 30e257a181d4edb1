// Matrix Market: a square matrix, as its entries with their rows and columns, or as all its cells by column.
import { InputError, quote, requireInteger } from "../../errors.js";
import type { Game } from "../../game/game.js";
import { MAX_GRAPH_AGENTS } from "../../game/graph.js";
import { requireWeight } from "../collect/graph.js";
import { MatrixCollector } from "../collect/matrix.js";
import { warnOfTitleLines } from "../collect/warnings.js";
import { decimalMarkIn } from "../numbers/notation.js";
import type { Reading } from "../reading.js";
import { sampleLines, withoutComment } from "../text/encoding.js";
import { readLines } from "../text/lines.js";

const BANNER = /^\s*%+\s*MatrixMarket(?:\s+|$)(.*)/i;

/** `rows` are the first lines with numbers. Where the banner says no more than its name, they are the size and then edges. */
function kindOf(banner: string, rows: string[], reading: Reading): { dense: boolean; pattern: boolean; symmetric: boolean } {
  if (banner.trim() === "") {
    reading.warn("the header does not give the kind of matrix, so each entry is read as an edge.");
    return { dense: false, pattern: rows[1]?.split(/\s+/).length === 2, symmetric: true };
  }
  const kind = /^matrix\s+(coordinate|array)\s+(real|double|(?:unsigned-)?integer|pattern)\s+(general|symmetric)\b/.exec(banner.toLowerCase());
  if (!kind) throw new InputError(`a graph needs a real, integer or pattern matrix that is general or symmetric, but this is ${quote(banner.trim())}.`);
  return { dense: kind[1] === "array", pattern: kind[2] === "pattern", symmetric: kind[3] === "symmetric" };
}

const wholeNumber = (name: string, token: string, least: number, most?: number): number => requireInteger(name, /^\d+$/.test(token) ? Number(token) : token, least, most);

export async function read(reading: Reading): Promise<Game> {
  const head = sampleLines(reading.content);
  const titleLines = head.findIndex((line) => BANNER.test(line));
  if (titleLines < 0) throw new InputError('an mtx file starts with a line like "%%MatrixMarket matrix coordinate real symmetric", but this has none.');
  warnOfTitleLines(head.slice(0, titleLines), reading);
  const rows = head.slice(titleLines).flatMap((line) => withoutComment(line).trim() || []);
  const { dense, pattern, symmetric } = kindOf(BANNER.exec(head[titleLines])![1], rows, reading);
  const mark = decimalMarkIn(rows.join("\n"), /(\S+)/g);
  const matrix = new MatrixCollector(reading);
  let stated = 0;
  let count = 0;
  let loops = 0;
  const next = { row: 0, column: 0 };

  const size = (tokens: string[]): void => {
    if (tokens.length !== (dense ? 2 : 3)) throw new InputError(`expected the numbers of rows${dense ? " and columns" : ", columns and entries"}, but found ${quote(tokens.join(" "))}.`);
    if (tokens[0] !== tokens[1]) throw new InputError(`the matrix of a graph is square, but this has ${quote(tokens[0])} rows and ${quote(tokens[1])} columns.`);
    const nodes = wholeNumber("the number of nodes", tokens[0], 1, MAX_GRAPH_AGENTS);
    stated = dense ? (symmetric ? (nodes * (nodes + 1)) / 2 : nodes * nodes) : wholeNumber("the number of entries", tokens[2], 0);
    matrix.grow(nodes);
  };
  const entry = (row: number, column: number, weight: number, line: number): void => {
    if (count++ === stated) throw new InputError(`the file goes on after the ${stated} entries that it states.`);
    if (row === column) loops += Number(weight !== 0);
    else if (symmetric) matrix.add(row, column, pattern ? undefined : weight, line);
    else matrix.set(row, column, weight);
  };
  await readLines(reading, (text, line) => {
    const tokens = withoutComment(text).trim().split(/\s+/);
    if (line <= titleLines || tokens[0] === "") return;
    if (matrix.nodes === 0) return size(tokens);
    if (dense) {
      for (const token of tokens) {
        entry(next.row, next.column, requireWeight(token, mark), line);
        if (++next.row === matrix.nodes) Object.assign(next, { row: symmetric ? next.column + 1 : 0, column: next.column + 1 });
      }
      return;
    }
    if (tokens.length !== (pattern ? 2 : 3)) {
      throw new InputError(`expected a row${pattern ? " and a column, as the header says pattern" : ", a column and a weight"}, but found ${quote(text)}.`);
    }
    entry(wholeNumber("a row", tokens[0], 1, matrix.nodes) - 1, wholeNumber("a column", tokens[1], 1, matrix.nodes) - 1, pattern ? 1 : requireWeight(tokens[2], mark), line);
  });
  if (matrix.nodes === 0) throw new InputError("the file is cut short: it does not give the size of the matrix.");
  if (count < stated) throw new InputError(`the file is cut short: it has ${count} of its ${stated} entries.`);
  if (loops > 0) reading.warn(`the diagonal holds ${loops === 1 ? "a value" : `${loops} values`}, but is ignored.`);
  const names = Array.from({ length: matrix.nodes }, (_, node) => `${node + 1}`);
  if (!symmetric) return matrix.buildMatrix(names);
  matrix.warnOfRepeats(names);
  return matrix.build(names);
}

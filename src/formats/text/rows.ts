// Rows of cells, as spreadsheets save them.
import Papa from "papaparse";
import { formatBytes, InputError } from "../../errors.js";
import { MAX_LISTED } from "../../game/listed.js";
import { placed } from "../messages.js";
import type { Reading } from "../reading.js";
import { COMMENT_MARK, SPREADSHEET_ERROR } from "./encoding.js";
import { MAX_LINE_BYTES, requireFewBlanks, textBlocks } from "./lines.js";

export interface Row {
  /** Trimmed, without the empty ones at the end. There is at least one. */
  cells: string[];
  line: number;
  /** How many cells are written, the empty ones at the end included. */
  width: number;
}

/** A header is sought in this many rows. */
export const MAX_TITLE_ROWS = 50;
/** What a row or column of sums is named. */
export const TOTAL = /^(grand )?(totals?|sum):?$/i;

/** Excel's own way to name the delimiter, on the first line. */
const SEP_LINE = /^"?sep=(.)/i;
/** Enough for a column for each agent. */
const MAX_ROW_CELLS = 2 ** 17;
const MAX_BLANK_ROW_CELLS = 2 ** 25;

/** The column with this heading: as it is spelled, or else in any letter case. -1 if there is none. */
export function columnHeaded(headings: readonly string[], asked: string): number {
  const key = (heading: string): string => heading.normalize().replace(/\s+/g, " ").trim().toLowerCase();
  return headings.includes(asked) ? headings.indexOf(asked) : headings.findIndex((heading) => key(heading) === key(asked));
}

/** The delimiters that a file may have, the one to prefer first. A space stands for any run of white space. */
export function delimitersOf(lines: readonly string[]): string[] {
  const declared = SEP_LINE.exec(lines[0] ?? "")?.[1];
  return declared ? [declared] : ["\t", ";", ",", "|", " "].filter((delimiter) => lines.some((line) => line.includes(delimiter)));
}

/** A name may start with #, as in "#1,5". In a block with quotes, a comment that is still there was in quotes, like a name. */
function isComment(cells: string[], delimiter: string, quoted: boolean): boolean {
  const [first] = cells;
  if (!COMMENT_MARK.test(first) || SPREADSHEET_ERROR.test(first)) return false;
  if (cells.length === 1) return true;
  if (quoted && (delimiter === " " || /^(#|%|\/\/) /.test(first))) return false;
  return delimiter === " " || (/^[#%/]+(\s|$)/.test(first) && first !== "#");
}

/** Comments may hold stray quotes, and people type a space between a delimiter and a quote. What is in quotes stays as it is. */
function tidyOutsideQuotes(text: string, delimiter: string): string {
  const comment = delimiter === " " ? "^ *(?:#(?![A-Z])|#[A-Z]\\w* |%|//).*" : "^(?:#|%|//) .*";
  const edge = `\\u${delimiter.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const spaces = delimiter === " " ? "" : '(?: +(?="[^"\\t,;|\\n]))?';
  return text.replace(new RegExp(`${comment}|(?<=^|${edge})${spaces}((?:"[^"]*(?:"|(?![^])))+)`, "gm"), "$1");
}

/** Splits blocks of whole lines into rows, without blank ones and comments. A quoted cell may span lines and blocks. */
class RowSplitter {
  line = 1;
  /** The start of a row that is still inside quotes. */
  open = "";
  /** How many rows hold data. */
  rows = 0;
  /** How many cells the other rows have. */
  blankCells = 0;

  constructor(readonly delimiter: string) {}

  split(block: string, onRow: (row: Row) => void): void {
    const { delimiter } = this;
    let text = this.open + (delimiter === " " ? block.replaceAll("\t", " ") : block);
    const quoted = text.includes('"');
    if (quoted) text = tidyOutsideQuotes(text, delimiter);
    const parser = new Papa.Parser({ delimiter, newline: "\n" });
    const { data, errors, meta } = parser.parse(text, 0, true) as Papa.ParseResult<string[]>;
    const broken = errors[0]?.row;
    for (let i = 0; i <= data.length; i++) {
      if (i === broken) throw new InputError(`line ${this.line}: a quote is not closed, or text follows it. Write a quote inside quotes as "".`);
      if (i < data.length) this.#take(data[i], quoted, onRow);
    }
    this.open = text.slice(meta.cursor);
  }

  #take(given: string[], quoted: boolean, onRow: (row: Row) => void): void {
    const line = this.line++;
    const written = given.length;
    if (quoted) for (const cell of given) if (cell.includes("\n")) this.line += cell.split("\n").length - 1;
    const cells = this.delimiter === " " ? given.filter((cell) => cell !== "") : given;
    for (let i = 0; i < cells.length; i++) cells[i] = cells[i].trim();
    const width = cells.length;
    while (cells.at(-1) === "") cells.pop();
    if (cells.length === 0 || isComment(cells, this.delimiter, quoted) || (line === 1 && /^sep=/i.test(cells[0]))) return void (this.blankCells += written);
    try {
      if (width > MAX_ROW_CELLS) throw new InputError(`the row has more than the limit of ${MAX_ROW_CELLS} cells.`);
      if (++this.rows > MAX_LISTED + MAX_TITLE_ROWS) throw new InputError(`the sheet has more than the limit of ${MAX_LISTED} rows.`);
      onRow({ cells, line, width });
    } catch (error) {
      throw placed(`line ${line}`, error);
    }
  }
}

/** The rows of some lines, up to the first that this delimiter cannot split. */
export function sampleRows(lines: readonly string[], delimiter: string): Row[] {
  const rows: Row[] = [];
  try {
    new RowSplitter(delimiter).split(`${lines.join("\n")}\n`, (row) => rows.push(row));
  } catch {
    // Reading the rows reports it, if this turns out to be the delimiter.
  }
  return rows;
}

/** Adds the line to the message of any InputError from `onRow`. `rewrite` sees each block of whole lines first. */
export async function readRows(reading: Reading, delimiter: string, onRow: (row: Row) => void, rewrite = (block: string): string => block): Promise<void> {
  const splitter = new RowSplitter(delimiter);
  for await (const block of textBlocks(reading, () => splitter.line)) {
    splitter.split(rewrite(block), onRow);
    requireFewBlanks(splitter.line, splitter.rows);
    if (splitter.blankCells > MAX_BLANK_ROW_CELLS) throw new InputError(`line ${splitter.line}: the blank rows have more than the limit of ${MAX_BLANK_ROW_CELLS} cells.`);
    if (splitter.open.length > MAX_LINE_BYTES) break;
  }
  if (splitter.open === "") return;
  throw new InputError(`line ${splitter.line}: a quote is not closed within ${formatBytes(MAX_LINE_BYTES)} or before the file ends.`);
}

// A sheet as text with tabs between the cells, so that it can have any layout that a CSV file can.
import { CHUNK_BYTES } from "../../bytes/content.js";
import type { Input } from "../../bytes/input.js";
import type { Cell } from "./grid.js";
import type { Sheet } from "./sheet.js";

function textOf(cell: Cell): string {
  // A fourth decimal keeps 1.234 from ever passing for a thousand.
  if (typeof cell === "number") return Number.isInteger(cell) ? `${cell}` : `${cell}`.replace(/\.\d{3}$/, "$&0");
  return /["\t\r\n]|^(#|%|\/\/)/.test(cell) ? `"${cell.replace(/\r\n?/g, "\n").replaceAll('"', '""')}"` : cell;
}

/** The text is made as it is read, and never held whole. */
export class SheetText implements Input {
  readonly name = ".csv";
  /** The first line of each row. A cell may hold line ends, so rows and lines can differ. */
  readonly #lines: number[] = [];

  constructor(private readonly sheet: Sheet) {}

  async *open(): AsyncGenerator<Uint8Array> {
    const encoder = new TextEncoder();
    let [block, row, line] = ["", 0, 1];
    for (const cells of this.sheet.rows()) {
      const text = cells.map(textOf).join("\t");
      this.#lines[row++] = line;
      line += text.includes("\n") ? text.split("\n").length : 1;
      if ((block += `${text}\n`).length < CHUNK_BYTES) continue;
      yield encoder.encode(block);
      block = "";
    }
    yield encoder.encode(block);
  }

  /** A reader's message, with rows in place of lines. What it quotes stays as it is. */
  inRows(message: string): string {
    const rowOf = (line: number): number => this.#lines.findLastIndex((first) => first <= line) + 1;
    return message.replace(/"(?:[^"\\]|\\.)*"|\bline (\d+)/g, (all, line?: string) => (line ? `row ${rowOf(Number(line))}` : all));
  }
}

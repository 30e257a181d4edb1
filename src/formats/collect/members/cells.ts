// The cells that spell the coalitions of a file, kept until all have been seen.
import type { Reading } from "../../reading.js";
import { tidyName } from "../list.js";

const BLOCK_CELLS = 2 ** 12;
const BRACES = /^(?:(?:v|c|set|frozenset) ?\([{[]?(.*?)[}\]]?\)|\{(.*)\}|\[(.*)\]|\(([^()]*)\))$/i;

/** A cell without its braces, with single spaces, and with plain text where a writer guarded against formulas. */
export function bareCell(cell: string): string {
  if (/^\w(?:[\w,;|+]| (?! ))*$/.test(cell)) return cell;
  const plain = cell.replace(/^'(?=[=+\-@])/, "").replace(/[、，]/g, ",");
  // A line break separates members, unless it only wraps a list that has separators.
  const text = tidyName(/[|;,+]/.test(plain) ? plain : plain.replace(/\n\s*/g, ","));
  const inner = BRACES.exec(text)?.slice(1).find((group) => group !== undefined);
  if (inner === undefined) return text === "∅" ? "" : text;
  // Python prints a set as {'a', 'b'}, and a tuple of one as (0,).
  return inner.replace(/(^|, ?| )(['"])([^'"]*)\2/g, "$1$3").replace(/np\.u?int\d+\((\d+)\)/g, "$1").replace(/,$/, "").trim();
}

/** The member cells of a file with their values and lines, packed so that they take about the memory of their text. */
export class Cells {
  readonly #blocks: { text: string; values: Float64Array; lines: Uint32Array }[] = [];
  #unpacked: string[] = [];
  count = 0;
  bytes = 0;

  add(cell: string, value: number, line: number): void {
    const at = this.count++ % BLOCK_CELLS;
    if (at === 0) {
      this.pack();
      this.#blocks.push({ text: "", values: new Float64Array(BLOCK_CELLS), lines: new Uint32Array(BLOCK_CELLS) });
    }
    const block = this.#blocks[this.#blocks.length - 1];
    block.values[at] = value;
    block.lines[at] = line;
    this.#unpacked.push(cell);
    this.bytes += 13 + cell.length;
  }

  /** Call it after the last `add`. */
  pack(): void {
    if (this.#unpacked.length > 0) this.#blocks[this.#blocks.length - 1].text = this.#unpacked.join("\n");
    this.#unpacked = [];
  }

  includes(text: string): boolean {
    return this.#blocks.some((block) => block.text.includes(text));
  }

  matches(pattern: RegExp): boolean {
    return this.#blocks.some((block) => pattern.test(block.text));
  }

  /** Leaves out the cells that are just this. */
  omit(cell: string): void {
    for (const block of this.#blocks) if (block.text.includes(cell)) block.text = block.text.split("\n").map((other) => (other === cell ? "" : other)).join("\n");
  }

  async each({ content }: Reading, visit: (cell: string, value: number, line: number) => void): Promise<void> {
    for (const { text, values, lines } of this.#blocks) {
      await content.pause();
      text.split("\n").forEach((cell, i) => cell !== "" && visit(cell, values[i], lines[i]));
    }
  }
}

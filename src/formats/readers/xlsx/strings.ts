// The text of cells, which stands in the sheet or in a table that all sheets share.
import type { Archive } from "./archive.js";
import { MAX_CELL_TEXT, MAX_CELLS, requireAtMost } from "./limits.js";
import type { TextPool } from "./pool.js";
import { type Handler, readXml } from "./xml.js";

/** A character that XML cannot hold is written as _x000D_. */
export function unescaped(text: string): string {
  return text.includes("_x") ? text.replace(/_x([\da-fA-F]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16))) : text;
}

/** Joins a value, or the runs of a rich text without the phonetic guides above them. Of a text past the limit, enough is kept to tell that it is. */
export class TextCollector implements Handler {
  #text: string | undefined;
  #inside = false;

  open(name: string, _: unknown, parent: string | undefined): void {
    this.#inside = name === "v" || (name === "t" && parent !== "rPh");
    if (this.#inside) this.#text ??= "";
  }

  text(text: string): void {
    if (this.#inside && this.#text!.length <= MAX_CELL_TEXT) this.#text += text;
  }

  close(): void {
    this.#inside = false;
  }

  /** The text since the last call, or undefined if there was not even an empty one. */
  take(): string | undefined {
    const text = this.#text;
    this.#text = undefined;
    return text && (text.length > MAX_CELL_TEXT ? text : unescaped(text).trim());
  }
}

export async function readSharedStrings(archive: Archive, path: string, texts: TextPool): Promise<void> {
  const collector = new TextCollector();
  await readXml(archive, path, {
    open: (name, attributes, parent) => collector.open(name, attributes, parent),
    text: (text) => collector.text(text),
    close(name) {
      collector.close();
      if (name === "si") requireAtMost(texts.add(collector.take() ?? "") + 1, MAX_CELLS, "texts in the workbook");
    },
  });
}

// Streams the elements of one part of a workbook.
import { Parser } from "htmlparser2";
import { quote } from "../../../errors.js";
import { type Archive, damaged } from "./archive.js";

const MAX_DEPTH = 64;
/** From the start of one element to that of the next. The parser holds a tag until it ends. */
const MAX_TAG_BYTES = 2 ** 24;

export type Attributes = Record<string, string | undefined>;

/** Elements are named without their prefixes, which writers choose freely. */
export interface Handler {
  open(name: string, attributes: Attributes, parent: string | undefined): void;
  text?(text: string): void;
  close?(name: string): void;
}

export const isTrue = (attribute: string | undefined): boolean => attribute === "1" || attribute === "true";

/** With `done`, only as much of the part is read as it takes for that to be true. */
export async function readXml(archive: Archive, path: string, handler: Handler, done?: () => boolean): Promise<void> {
  const open: string[] = [];
  let [tagBytes, closed] = [0, false];
  const parser = new Parser(
    {
      onopentag(tag, attributes) {
        const name = tag.slice(tag.indexOf(":") + 1);
        handler.open(name, attributes, open[open.length - 1]);
        if (open.push(name) > MAX_DEPTH) throw damaged(`${quote(path)} nests deeper than ${MAX_DEPTH} levels`);
        tagBytes = 0;
      },
      ontext: (text) => handler.text?.(text),
      onclosetag() {
        const name = open.pop()!;
        handler.close?.(name);
        closed = open.length === 0;
      },
    },
    { xmlMode: true },
  );
  const decoder = new TextDecoder();
  for await (const piece of archive.unpack(path, !done)) {
    parser.write(decoder.decode(piece, { stream: true }));
    if (done?.()) return;
    if ((tagBytes += piece.length) > MAX_TAG_BYTES) throw damaged(`an element of ${quote(path)} does not end`);
  }
  if (!closed) throw damaged(`${quote(path)} is not whole`);
}

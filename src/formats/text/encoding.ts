// Text as people save it: in any common encoding, with any line ends.
/* eslint-disable no-control-regex -- control characters are what tells text from other data */
import { InputError } from "../../errors.js";
import type { Content } from "../bytes/content.js";
import { option } from "../messages.js";
import type { Reading } from "../reading.js";

/** A line that the head cuts short still counts if this much of it is there. */
const LONG_LINE = 2 ** 13;

/** The end-of-file mark of DOS, zero-width spaces, and the byte-order marks of files that were joined. */
const INVISIBLE = /[\x1a\u200b\ufeff]/g;
const COMMENT = /(^|\s)(#|%|\/\/).*/s;
/** What starts a line that is a comment. */
export const COMMENT_MARK = /^(#|%|\/\/)/;
/** What a spreadsheet saves for a formula that failed. It looks like a comment, but stands where a value should. */
export const SPREADSHEET_ERROR = /^#(N\/A|NV\b|DIV\/0!|[A-Z]+!|NAME\?)/;

/** One character for each byte. */
export function latin1(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
}

/** Without a byte-order mark, UTF-16 shows in the zero bytes of its digits, separators and line ends. */
function encodingOf(head: Uint8Array): "utf-8" | "utf-16le" | "utf-16be" {
  if (head[0] === 0xff && head[1] === 0xfe) return "utf-16le";
  if (head[0] === 0xfe && head[1] === 0xff) return "utf-16be";
  const zeros = [0, 0];
  for (let i = 0; i < Math.min(head.length, 4096); i++) if (head[i] === 0) zeros[i % 2]++;
  const least = Math.min(head.length, 4096) / 32;
  if (zeros[1] > least + 4 * zeros[0]) return "utf-16le";
  return zeros[0] > least + 4 * zeros[1] ? "utf-16be" : "utf-8";
}

/** Without `stream`, some versions of Node decode Windows-1252 as Latin-1. */
function decodeLegacy(bytes: Uint8Array): string {
  return new TextDecoder("windows-1252").decode(bytes, { stream: true });
}

function headText({ head, headIsAll }: Content): string {
  const encoding = encodingOf(head);
  try {
    return new TextDecoder(encoding, { fatal: encoding === "utf-8" }).decode(head, { stream: !headIsAll });
  } catch {
    return decodeLegacy(head);
  }
}

export function isText(content: Content): boolean {
  return !/[\0-\x08\x0e-\x19]/.test(headText(content));
}

export function requireText(content: Content): void {
  if (headText(content).includes("\0")) throw new InputError(`this is not text. For raw doubles, use ${option("format", "f64")}.`);
}

/** The lines in the head of a text. The last one may be incomplete only if it is very long. */
export function sampleLines(content: Content): string[] {
  const lines = headText(content).replace(INVISIBLE, "").split(/\r\n?|\n/);
  if (content.headIsAll) return lines;
  const cut = lines.pop()!;
  return cut.length > LONG_LINE ? [...lines, cut.slice(0, cut.search(/[\s,;][^\s,;]{0,99}$/))] : lines;
}

export function withoutComment(line: string): string {
  return SPREADSHEET_ERROR.test(line.trim()) ? line : line.replace(COMMENT, "");
}

/** The text in an encoding that agrees with ASCII: UTF-8, or the code page that it came in. */
export async function* textBytes(content: Content): AsyncGenerator<Uint8Array> {
  const encoding = encodingOf(content.head);
  if (encoding === "utf-8") {
    let mark = latin1(content.head.subarray(0, 3)) === "\xef\xbb\xbf" ? 3 : 0;
    for await (const chunk of content.chunks()) {
      yield chunk.subarray(mark);
      mark = 0;
    }
    return;
  }
  const decoder = new TextDecoder(encoding);
  const encoder = new TextEncoder();
  for await (const chunk of content.chunks()) yield encoder.encode(decoder.decode(chunk, { stream: true }));
  yield encoder.encode(decoder.decode());
}

/** Read in two encodings, one name would be two agents. A code page seldom gives more UTF-8 characters than errors. */
function refuseMixedText(bytes: Uint8Array, afterUtf8: boolean, firstLine: number): void {
  const text = new TextDecoder().decode(bytes);
  if (!afterUtf8 && text.replace(/[\0-\x7f\ufffd]+/g, "").length <= text.replace(/[^\ufffd]+/g, "").length) return;
  const line = firstLine + text.slice(0, text.indexOf("\ufffd")).split(/\r\n?|\n/).length - 1;
  throw new InputError(`line ${line}: this line is not UTF-8, but others are. Retype its accented letters, and save the file as UTF-8.`);
}

/** Decodes whole lines as UTF-8, or as Windows-1252 once they turn out not to be. Every line end becomes "\n". */
export function lineDecoder(reading: Reading, nextLine = (): number => 1): (bytes: Uint8Array) => string {
  const decoder = new TextDecoder("utf-8", { fatal: true });
  let legacy = false;
  let afterUtf8 = false;
  const decode = (bytes: Uint8Array): string => {
    if (legacy) return decodeLegacy(bytes);
    try {
      const text = decoder.decode(bytes);
      afterUtf8 ||= text.length < bytes.length;
      return text;
    } catch {
      refuseMixedText(bytes, afterUtf8, nextLine());
      reading.warn("the text is not UTF-8, so it is read as Windows-1252. If names look wrong, save it as UTF-8.");
      legacy = true;
    }
    return decodeLegacy(bytes);
  };
  return (bytes) => decode(bytes).replace(/\r\n?/g, "\n").replace(INVISIBLE, "");
}

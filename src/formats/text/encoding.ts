// Text as people save it: in any common encoding, with any line ends.
/* eslint-disable no-control-regex -- control characters are what tells text from other data */
import { formatBytes, InputError } from "../../errors.js";
import { type Content, HEAD_BYTES, joinBytes } from "../bytes/content.js";
import { option } from "../messages.js";
import type { Reading } from "../reading.js";

export const MAX_LINE_BYTES = 2 ** 20;
export const LF = 10;
export const CR = 13;

/** The end-of-file mark of DOS, zero-width spaces, and the byte-order marks of files that were joined. */
const INVISIBLE = /[\x1a\u200b\ufeff]/g;
const COMMENT = /(^|\s)(#|%|\/\/).*/s;
/** What a spreadsheet saves for a formula that failed. It looks like a comment, but stands where a value should. */
export const SPREADSHEET_ERROR = /^#(N\/A|NV\b|DIV\/0!|[A-Z]+!|NAME\?)/;

const NOT_TEXT: [RegExp, string][] = [
  [/^PK\x03\x04/, "a zip archive, such as an Excel workbook or an .npz file. Save the sheet as CSV, or unpack it"],
  [/^\xd0\xcf\x11\xe0/, "an Excel workbook or another Office file. Save the sheet as CSV"],
  [/^(<\?xml|<!doctyp|<html|%PDF-|\{\\rtf)/i, "a document or a web page, not plain text. Save the sheet as CSV"],
  [/^(BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd)/, "compressed, but not with gzip. Decompress it first"],
  [/^(\xff\xfe\0\0|\0\0\xfe\xff)/, "UTF-32 text. Save it as UTF-8"],
];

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

function headText({ head }: Content): string {
  const encoding = encodingOf(head);
  try {
    return new TextDecoder(encoding, { fatal: encoding === "utf-8" }).decode(head, { stream: head.length === HEAD_BYTES });
  } catch {
    return decodeLegacy(head);
  }
}

export function isText(content: Content): boolean {
  return !/[\0-\x08\x0e-\x19]/.test(headText(content));
}

/** Refuses what is not text, by name where its first bytes tell. */
export function requireText(content: Content): void {
  const start = latin1(content.head.subarray(0, 8));
  const known = NOT_TEXT.find(([signature]) => signature.test(start));
  if (known) throw new InputError(`this is ${known[1]}.`);
  if (headText(content).includes("\0")) throw new InputError(`this is not text. For raw doubles, use ${option("format", "f64")}.`);
}

/** The lines in the head of a text. The last one may be incomplete only if it is very long. */
export function sampleLines(content: Content): string[] {
  const lines = headText(content).replace(INVISIBLE, "").split(/\r\n?|\n/);
  if (content.head.length < HEAD_BYTES) return lines;
  const cut = lines.pop()!;
  return cut.length > HEAD_BYTES / 8 ? [...lines, cut.slice(0, cut.search(/[\s,;][^\s,;]{0,99}$/))] : lines;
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

/** The text in blocks of whole lines. Each block ends with "\n". */
export async function* lineBlocks(reading: Reading, nextLine: () => number): AsyncGenerator<string> {
  const decode = lineDecoder(reading, nextLine);
  const endsLine = (byte: number): boolean => byte === LF || byte === CR;
  let rest: Uint8Array[] = [];
  let restBytes = 0;
  let afterCr = false;
  for await (const whole of textBytes(reading.content)) {
    if (whole.length === 0) continue;
    const chunk: Uint8Array = whole.subarray(afterCr && whole[0] === LF ? 1 : 0);
    afterCr = chunk.at(-1) === CR;
    const end = chunk.findLastIndex(endsLine) + 1;
    if (restBytes + (end > 0 ? chunk.findIndex(endsLine) : chunk.length) > MAX_LINE_BYTES) {
      throw new InputError(`line ${nextLine()}: the line is longer than the limit of ${formatBytes(MAX_LINE_BYTES)}.`);
    }
    if (end > 0) {
      yield decode(joinBytes([...rest, chunk.subarray(0, end)]));
      [rest, restBytes] = [[], 0];
    }
    rest.push(new Uint8Array(chunk.subarray(end)));
    restBytes += chunk.length - end;
  }
  yield `${decode(joinBytes(rest))}\n`;
}

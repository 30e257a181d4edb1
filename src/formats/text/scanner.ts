// Splits text of any length into numbers and words. It works on bytes, and makes no string for an ordinary number.
import { InputError } from "../../errors.js";
import { CHUNK_BYTES, type Content, CR, LF } from "../bytes/content.js";
import { nearestDouble } from "../numbers/decimal.js";
import { type DecimalMark, notANumber, parseNumber, trustsPoint } from "../numbers/notation.js";
import { placed } from "../messages.js";
import { COMMENT_MARK, SPREADSHEET_ERROR, textBytes } from "./encoding.js";
import { requireFewBlanks } from "./lines.js";

const MAX_TOKEN_BYTES = 1024;
const [SPACE, PLUS, COMMA, MINUS, POINT, ZERO, LOWER_E] = Array.from(" +,-.0e", (char) => char.charCodeAt(0));
const LOWER_CASE_BIT = 32;

/** What a byte can be. */
const INSIDE = 0;
const SEPARATOR = 1;
const PUNCTUATION = 2;
const LINE_END = 3;

export interface Dialect {
  /** How many lines of title to pass over. */
  titleLines: number;
  mark: DecimalMark;
  /** Whether a comma between two digits belongs to the number. Any other comma separates. */
  commaInNumbers: boolean;
  /** Characters that separate, besides white space, commas, semicolons and quotes. */
  separators?: string;
  /** Characters that are words by themselves. */
  punctuation?: string;
}

/** The scanner adds the line to the message of any InputError from these. */
export interface Tokens {
  number(value: number): void;
  /** Without it, a word is an error. */
  word?(text: string): void;
}

const isDigit = (byte: number): boolean => (byte - ZERO) >>> 0 <= 9;

class Scanner {
  line = 1;
  /** How many numbers and words there were. */
  items = 0;
  /** How many line ends must pass before a title or a comment is over. */
  #skipping: number;
  readonly #kinds = new Uint8Array(256);
  /** The byte that the fast path takes for a decimal mark. */
  readonly #point: number;
  readonly #decoder = new TextDecoder();

  constructor(
    readonly dialect: Dialect,
    readonly tokens: Tokens,
  ) {
    for (const char of ` \t\v\f\x1a,;"${dialect.separators ?? ""}`) this.#kinds[char.charCodeAt(0)] = SEPARATOR;
    for (const char of dialect.punctuation ?? "") this.#kinds[char.charCodeAt(0)] = PUNCTUATION;
    this.#kinds[LF] = this.#kinds[CR] = LINE_END;
    this.#skipping = dialect.titleLines;
    this.#point = trustsPoint(dialect.mark) ? POINT : dialect.mark === "," ? COMMA : -1;
  }

  /** Scans the tokens that are surely whole, and returns where the rest starts. It never takes the last byte. */
  scan(bytes: Uint8Array, length: number): number {
    const kinds = this.#kinds;
    let end = length - 1;
    while (end > 0 && (kinds[bytes[end]] === INSIDE || (bytes[end] === COMMA && this.dialect.commaInNumbers))) end--;
    let at = 0;
    while (at < end) {
      const byte = bytes[at];
      const kind = kinds[byte];
      if (kind === LINE_END) {
        if (bytes[++at] === LF && byte === CR) continue;
        this.line++;
        if (this.#skipping > 0) this.#skipping--;
      } else if (kind === SEPARATOR || this.#skipping > 0) at++;
      else if (kind === INSIDE) at = this.#number(bytes, at);
      else this.#word(String.fromCharCode(bytes[at++]));
    }
    if (length - at <= MAX_TOKEN_BYTES + 1) return at;
    // Ending an overlong token here has it skipped if it is part of a comment, and otherwise refused on its own line.
    bytes[length] = SPACE;
    return this.scan(bytes, length + 1) - 1;
  }

  /** The fast path: a sign, up to 24 digits with a decimal mark, and an exponent. Returns where the token ends. */
  #number(bytes: Uint8Array, start: number): number {
    const point = this.#point;
    const negative = bytes[start] === MINUS;
    const first = negative ? start + 1 : start;
    let at = first;
    let pointAt = -1;
    let high = 0;
    let low = 0;
    let lowDigits = 0;
    for (; ; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >>> 0 > 9) {
        if (digit + ZERO !== point || pointAt >= 0 || !isDigit(bytes[at + 1])) break;
        pointAt = at;
      } else if (high < 1e8) high = (high * 10 + digit) | 0;
      else {
        low = low * 10 + digit;
        lowDigits++;
      }
    }
    if (at === first || lowDigits > 15 || at - first > MAX_TOKEN_BYTES / 2) return this.#unusual(bytes, start);
    let exponent = pointAt < 0 ? 0 : pointAt + 1 - at;
    if ((bytes[at] | LOWER_CASE_BIT) === LOWER_E) {
      const sign = bytes[++at];
      if (sign === MINUS || sign === PLUS) at++;
      if (!isDigit(bytes[at])) return this.#unusual(bytes, start);
      let power = 0;
      for (const last = at + 3; at < last && isDigit(bytes[at]); at++) power = power * 10 + bytes[at] - ZERO;
      exponent += sign === MINUS ? -power : power;
    }
    const value = nearestDouble(high, low, lowDigits, exponent);
    if (Number.isNaN(value) || this.#continues(bytes, at)) return this.#unusual(bytes, start);
    this.items++;
    this.tokens.number(negative ? -value : value);
    return at;
  }

  #continues(bytes: Uint8Array, at: number): boolean {
    if (bytes[at] !== COMMA) return this.#kinds[bytes[at]] === INSIDE;
    return this.dialect.commaInNumbers && isDigit(bytes[at - 1]) && isDigit(bytes[at + 1]);
  }

  /** A comment, a word, or a number in any other notation. */
  #unusual(bytes: Uint8Array, start: number): number {
    let end = start + 1;
    while (this.#continues(bytes, end)) end++;
    const text = this.#decoder.decode(bytes.subarray(start, end)).trim();
    if (COMMENT_MARK.test(text) && !SPREADSHEET_ERROR.test(text)) this.#skipping = 1;
    else if (end - start > MAX_TOKEN_BYTES) throw new InputError(`a number or word is longer than the limit of ${MAX_TOKEN_BYTES} bytes.`);
    else if (text !== "") {
      this.items++;
      const value = parseNumber(text, this.dialect.mark);
      if (Number.isNaN(value)) this.#word(text);
      else this.tokens.number(value);
    }
    return end;
  }

  #word(text: string): void {
    if (!this.tokens.word) throw notANumber(text);
    this.tokens.word(text);
  }
}

/** One pass over the content. */
export async function scan(content: Content, dialect: Dialect, tokens: Tokens): Promise<void> {
  const scanner = new Scanner(dialect, tokens);
  // A chunk of UTF-16 can grow by half as UTF-8.
  const buffer = new Uint8Array(2 * CHUNK_BYTES + 2 * MAX_TOKEN_BYTES);
  let length = 0;
  const feed = (chunk: ArrayLike<number>): void => {
    buffer.set(chunk, length);
    length += chunk.length;
    try {
      const scanned = scanner.scan(buffer, length);
      buffer.copyWithin(0, scanned, length);
      length -= scanned;
    } catch (error) {
      throw placed(`line ${scanner.line}`, error);
    }
    requireFewBlanks(scanner.line, scanner.items);
  };
  for await (const chunk of textBytes(content)) feed(chunk);
  feed([LF]);
}

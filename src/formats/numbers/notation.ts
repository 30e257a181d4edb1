// Numbers as people and spreadsheets write them.
import { InputError, quote } from "../../errors.js";
import { SPREADSHEET_ERROR } from "../text/encoding.js";

/** A file's decimal mark. "unsure" means that nothing in the file tells, and that a point is likely. */
export type DecimalMark = "." | "," | "unsure" | "unknown";

const MAX_NUMBER_LENGTH = 1024;
const PLAIN = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const INFINITY = /^([+-]?)(inf|infinity|∞|1\.#inf0*)$/i;
export const MISSING = /^[+-]?(nan|na|n\/a|null|none)$/i;
const WITH_POINT = /^[+-]?(\d*|[1-9]\d{0,2}([, '’]\d{3})+|[1-9]\d?(,\d\d)+,\d{3})(\.\d*)?(e[+-]?\d+)?$/i;
const WITH_COMMA = /^[+-]?(\d*|[1-9]\d{0,2}([. '’]\d{3})+)(,\d+)?(e[+-]?\d+)?$/i;

const CURRENCY = /(?<!\p{L})(EUR|USD|GBP|CHF|JPY|CNY|INR|CAD|AUD|SEK|NOK|DKK|PLN|CZK|kr\.?|zł|Kč|Ft|R\$|US\$)(?!\p{L})|\p{Sc}/u;

/** Drops a currency, and respells full-width digits, typographic minus signs, an accountant's (5) or 5-, and Fortran's 1D3. */
function tidy(text: string): string {
  return text
    .replace(CURRENCY, "")
    .replace(/^'|[\u200b\u200e\u200f]/gu, "")
    .replace(/\s+/g, " ")
    .trim()
    .replace(/[＋-９]/g, (char) => char.normalize("NFKC"))
    .replace(/[−–]/g, "-")
    .replace(/^([\d.,]+)-$/, "-$1")
    .replace(/^\( ?([\d.,][^()]*?) ?\)$/, "-$1")
    .replace(/^([+-]) /, "$1")
    .replace(/(\d)d([+-]\d+)$/i, "$1e$2");
}

/** What the text is worth if the decimal mark is a point, and if it is a comma. NaN where it cannot be read so. */
function readings(given: string): [number, number] {
  const text = given.length > MAX_NUMBER_LENGTH ? "" : tidy(given);
  const infinity = INFINITY.exec(text);
  if (infinity) return infinity[1] === "-" ? [-Infinity, -Infinity] : [Infinity, Infinity];
  const finite = (plain: string): number => (PLAIN.test(plain) && Number.isFinite(Number(plain)) ? Number(plain) : NaN);
  return [
    WITH_POINT.test(text) ? finite(text.replace(/[, '’]/g, "")) : NaN,
    WITH_COMMA.test(text) ? finite(text.replace(/[. '’]/g, "").replace(",", ".")) : NaN,
  ];
}

/** Whether the text stands for a value, even for one that is missing. */
export function looksLikeValue(text: string): boolean {
  return PLAIN.test(text) || MISSING.test(text) || SPREADSHEET_ERROR.test(text) || !readings(text).every(Number.isNaN);
}

/** The mark that the unambiguous numbers among these agree on. Where there are none, it is `otherwise`. */
export function decimalMarkOf(sample: readonly string[], otherwise: DecimalMark): DecimalMark {
  const marked = sample.filter((text) => /[.,]/.test(text)).slice(0, 1000).map(readings);
  const point = marked.some(([a, b]) => !Number.isNaN(a) && Number.isNaN(b));
  const comma = marked.some(([a, b]) => Number.isNaN(a) && !Number.isNaN(b));
  return point && comma ? "unknown" : point ? "." : comma ? "," : otherwise;
}

/** The mark of the numbers that the first group of a global pattern finds in a text. */
export function decimalMarkIn(text: string, numbers: RegExp): DecimalMark {
  return decimalMarkOf(Array.from(text.matchAll(numbers), (match) => match[1]), "unsure");
}

/** Whether a number like 1.234 is read as JavaScript reads it. */
export function trustsPoint(mark: DecimalMark): boolean {
  return mark === "." || mark === "unsure";
}

/** NaN if the text is no number. Throws if it could be either of two. */
export function parseNumber(text: string, mark: DecimalMark): number {
  if (trustsPoint(mark) && PLAIN.test(text) && Number.isFinite(Number(text))) return Number(text);
  const [point, comma] = readings(text);
  if (Number.isNaN(point)) return comma;
  if (Number.isNaN(comma) || point === comma || mark === ".") return point;
  if (mark === ",") return comma;
  throw new InputError(
    `${quote(text)} could be ${point} or ${comma}, and the other numbers do not settle which. ` +
      "Write it without a thousands separator, or with a fourth decimal.",
  );
}

export function notANumber(text: string): InputError {
  if (PLAIN.test(text)) return new InputError(`${quote(text)} is too large for a double.`);
  const hint = looksLikeValue(text) || text === "" ? " To forbid a coalition, write -Infinity (Infinity when minimising)." : "";
  return new InputError(`expected a number, but found ${text === "" ? "nothing" : quote(text)}.${hint}`);
}

export function requireNumber(text: string, mark: DecimalMark): number {
  const value = parseNumber(text, mark);
  if (Number.isNaN(value)) throw notANumber(text);
  return value;
}

// Dates. A workbook stores one as a number of days, and only the cell's style tells it from a value.
import type { Archive } from "./archive.js";
import { MAX_STYLES, requireAtMost } from "./limits.js";
import { readXml } from "./xml.js";

const DAY_MS = 24 * 60 * 60 * 1000;
/** Excel takes 1900 for a leap year, so from March of that year it counts from a day early. */
const EPOCHS = { 1900: Date.UTC(1899, 11, 30), 1904: Date.UTC(1904, 0, 1) };
/** The ids of the built-in formats for dates and times, those of East Asia and Thailand included. */
const DATE_FORMATS = [[14, 22], [27, 36], [45, 47], [50, 58], [71, 81]];
/** Excel's own limit. */
const MAX_CODE_LENGTH = 255;
/** What in a format's code is no field: literal text, padding, colours, conditions, locales, and the decimals of seconds. */
const NO_FIELD = /"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|(?<=s\]?)[.,]0+/gi;

function showsDate(code: string): boolean {
  const sections = code.slice(0, MAX_CODE_LENGTH).replace(NO_FIELD, "").split(";");
  return sections.some((section) => /[ymdhs]|aaa/i.test(section) && !/[0#?]|general|standard/i.test(section));
}

/** Whether each style of cell shows a date or a time. */
export async function readDateStyles(archive: Archive, path: string): Promise<boolean[]> {
  const custom = new Map<number, boolean>();
  const formats: number[] = [];
  await readXml(archive, path, {
    open(name, { numFmtId, formatCode = "" }, parent) {
      if (name === "numFmt" && parent === "numFmts") custom.set(Number(numFmtId), showsDate(formatCode));
      if (name === "xf" && parent === "cellXfs") formats.push(Number(numFmtId));
      requireAtMost(custom.size + formats.length, MAX_STYLES, "styles in the workbook");
    },
  });
  return formats.map((id) => custom.get(id) ?? DATE_FORMATS.some(([first, last]) => id >= first && id <= last));
}

export const withoutMidnight = (iso: string): string => iso.replace(/T00:00:00(\.0+)?Z?$/, "");

export function dateText(days: number, epoch: keyof typeof EPOCHS): string {
  return withoutMidnight(new Date(EPOCHS[epoch] + Math.round(days * DAY_MS)).toJSON() ?? "#DATE!");
}

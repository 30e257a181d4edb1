// How the CSV writers spell names so that they read back exactly, and stay text in a spreadsheet.

const PLUS = " + ";
const QUOTED = String.raw`"(?:[^"\\]|\\.)*"`;
const ALL_QUOTED = new RegExp(String.raw`^${QUOTED}( \+ ${QUOTED})*$`);
const MEMBER = new RegExp(String.raw`(${QUOTED})(?: \+ |$)|([^]+?)(?: \+ |$)`, "gy");
/** Where a spreadsheet would start a formula: in a cell, or after a semicolon or a line end if it splits on those. */
const FORMULA = /(^(?=[\s"']*[=+\-@])|[;\n](?=[ "']*[=+\-@]))/g;
const GUARD = /(^(?='[\s"']*[=+\-@])|[;\n](?='[ "']*[=+\-@]))'/g;
/** What a reader drops or changes in any text. */
// eslint-disable-next-line no-control-regex
const FRAGILE = /[\0\r\x1a\u200b\ufeff\p{Cs}]/u;

export const RESULT_HEADINGS = ["rank", "coalition", "value", "total", "status"];

/** An apostrophe keeps a formula from running. Text that has one there already gets a second, so that one can always be removed. */
export const guarded = (text: string): string => text.replace(FORMULA, "$1'");
const unguarded = (cell: string): string => cell.replace(GUARD, "$1");

/** A name as a JSON string, without what a reader would drop or take for the signature of a format. */
export function quotedName(name: string): string {
  return JSON.stringify(name).replace(/[<\u200b\ufeff]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** Returns a function that spells the members of a coalition of a result. Names stay as they are wherever that is unambiguous. */
export function resultSpelling(all: readonly string[]): (names: readonly string[]) => string {
  const isFragile = (name: string): boolean => FRAGILE.test(name) || /^"|(^|\s)\+(\s|$)|<(\w+:)?(graphml|gexf)/.test(name) || guarded(name).trim() !== guarded(name);
  const bySemicolon = all.some((name) => name.includes("+")) && !all.some((name) => name.includes(";") || isFragile(name));
  if (bySemicolon) return (names) => guarded(names.join("; "));
  return (names) => guarded(names.map((name) => (isFragile(name) || name.includes("+") ? quotedName(name) : name)).join(PLUS));
}

function splitAtPlus(cell: string): string[] {
  return Array.from(unguarded(cell).matchAll(MEMBER), ([, quoted, bare]) => {
    try {
      return quoted ? (JSON.parse(quoted) as string) : bare;
    } catch {
      return quoted.slice(1, -1);
    }
  });
}

/** Returns a function that gives the names in a cell, if the headings or the first `cells` show that a writer of ours spelled them. */
export function exactSplitter(headings: readonly string[], cells: readonly string[]): ((cell: string) => string[]) | undefined {
  if (!RESULT_HEADINGS.every((heading, i) => headings[i] === heading)) return cells.length > 0 && cells.every((cell) => ALL_QUOTED.test(unguarded(cell))) ? splitAtPlus : undefined;
  const isBarePlus = (cell: string): boolean => [...unguarded(cell).matchAll(MEMBER)].some(([, , bare]) => bare?.includes("+"));
  return cells.some(isBarePlus) ? (cell) => unguarded(cell).split("; ") : splitAtPlus;
}

// Edge lists as NetworkX writes them: each line ends with the edge's attributes, as a Python dictionary.
import type { Attributes, WeightFinder } from "../../collect/attributed.js";
import { placed } from "../../messages.js";

/** Where the dictionary starts: empty, or with a key in quotes. A CSV writer may have put all of it in quotes. */
const START = /[ \t,;|]"?\{(?:\}|\s*['"][^'"]*['"]+:)/;
const PART = /'[^'\\]*(?:\\.[^'\\]*)*'?|"[^"\\]*(?:\\.[^"\\]*)*"?|[^]/g;

function startOf(line: string): number {
  return /\}"?\s*$/.test(line.slice(-20)) && !/^\s*(#|%|\/\/)/.test(line) ? line.search(START) : -1;
}

export function hasDictionaries(lines: readonly string[]): boolean {
  const filled = lines.filter((line) => /\S\s*[ \t,;|]\s*\S/.test(line.slice(0, 200)));
  return filled.filter((line) => startOf(line) > 0).length > filled.length / 2;
}

/** The entries at the top level. Their values stay as Python wrote them, less any quotes. */
function entriesOf(dictionary: string): Attributes {
  const entries: Attributes = new Map();
  let [key, text, depth] = ["", "", 0];
  for (const [part] of dictionary.matchAll(PART)) {
    if (depth === 1 && part === ":") [key, text] = [text.trim(), ""];
    else if (depth === 1 && (part === "," || part === "}")) {
      if (key !== "") entries.set(key, text.trim());
      [key, text] = ["", ""];
    } else if (depth > 0) text += part.length > 1 ? part.slice(1, -1) : part;
    if (part.length === 1) depth += Number("{[(".includes(part)) - Number("}])".includes(part));
  }
  return entries;
}

/** Rewrites lines in their order, with a weight in place of each dictionary, and quotes round a node like (0, 1). */
export class DictionaryRewriter {
  #line = 0;

  constructor(readonly weights: WeightFinder) {}

  #rewrite(line: string): string {
    const start = startOf(line);
    if (start < 0) return line;
    const given = line.slice(start + 1).trim();
    const dictionary = given.startsWith('"') ? given.slice(1, -1).replaceAll('""', '"') : given;
    const ends = line.slice(0, start).replace(/(?<=^|[ \t,;|])\([^()",]*,[^()"]*\)/g, '"$&"');
    // The exponent keeps 1.234 from passing for a thousand.
    return `${ends}${line[start]}${(this.weights.weightOf(entriesOf(dictionary), this.#line) ?? 1).toExponential()}`;
  }

  /** The block ends with a line end. */
  block(text: string): string {
    const lines = text.split("\n").slice(0, -1);
    try {
      return `${lines.map((line) => (this.#line++, this.#rewrite(line))).join("\n")}\n`;
    } catch (error) {
      throw placed(`line ${this.#line}`, error);
    }
  }
}

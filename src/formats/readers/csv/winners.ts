// The column that says whose bid a row is, and the other columns that a sheet has beside its coalitions and values.
import { InputError, quote, quoteSome } from "../../../errors.js";
import { MAX_AGENTS } from "../../../game/agents.js";
import type { Winners } from "../../../game/listed.js";
import { requireName, tidyName } from "../../collect/list.js";
import { option } from "../../messages.js";
import { looksLikeValue } from "../../numbers/notation.js";
import type { Reading } from "../../reading.js";
import { columnHeaded, type Row } from "../../text/rows.js";
import { ASIDE_HEADING, BIDDER_HEADING, type Columns, MASK_HEADING, type Sheet } from "./columns.js";

const TRADER_HEADING = /^(supplier|vendor|seller|buyer|carrier|contractor)s?$/i;

/** The column that `onePer` names, if it is given. */
export function findWinnerColumn({ header }: Sheet, { options: { onePer } }: Reading): number | undefined {
  if (onePer === undefined) return undefined;
  if (!header) throw new InputError(`${option("onePer")} names a column by its heading, but the file has no header.`);
  const { cells, line } = header;
  const column = columnHeaded(cells, onePer);
  if (column < 0) throw new InputError(`line ${line}: no column is headed ${quote(onePer)}, for ${option("onePer")}. The headings are ${quoteSome(cells)}.`);
  if (cells.length < 3) throw new InputError(`line ${line}: ${option("onePer")} needs a column of its own, beside the members and the values.`);
  return column;
}

/** Numbers the values of that column. Like names, they are the same in any letter case. */
export class WinnerColumn {
  readonly #names: string[] = [];
  readonly #indices = new Map<string, number>();
  readonly #byLine: number[] = [];

  constructor(
    readonly column: number,
    readonly reading: Reading,
  ) {}

  take({ cells, line }: Row): void {
    const name = tidyName(cells[this.column] ?? "");
    let index = name === "" ? -1 : this.#indices.get(name.toLowerCase());
    if (index === undefined) {
      requireName(name);
      if (this.#names.length === MAX_AGENTS) throw new InputError(`the column of ${option("onePer")} has more than the limit of ${MAX_AGENTS} values.`);
      this.#indices.set(name.toLowerCase(), (index = this.#names.push(name) - 1));
    }
    this.#byLine[line] = index;
  }

  /** `lines` has the line of each of the `count` entries. */
  winners(lines: ArrayLike<number>, count: number): Winners {
    const ofEntry = Int32Array.from({ length: count }, (_, entry) => this.#byLine[lines[entry]]);
    const blank = ofEntry.indexOf(-1);
    if (blank >= 0) this.reading.warn(`line ${lines[blank]}: the column of ${option("onePer")} is empty, so this row and any like it exclude no other.`);
    return { names: this.#names, ofEntry };
  }
}

/** Tells the caller which columns are left over, and warns of those that could matter. A label that differs in every row cannot. */
export function warnOfOtherColumns({ header, rows }: Sheet, columns: Columns, winnerColumn: number | undefined, reading: Reading): void {
  if (!header || columns.kind === "ragged") return;
  const used = new Set([columns.value, ...(columns.kind === "flags" ? columns.agents : columns.members)]);
  const { cells: headings, line } = header;
  const others = [...headings.keys()].filter((i) => !used.has(i) && headings[i] !== "");
  reading.columns = others.map((i) => headings[i]);
  const ignored: string[] = [];
  for (const i of others.filter((other) => other !== winnerColumn)) {
    const cells = rows.flatMap((row) => row.cells[i] || []);
    const [repeats, heading] = [new Set(cells).size < cells.length, headings[i]];
    if ((BIDDER_HEADING.test(heading) || (repeats && TRADER_HEADING.test(heading))) && winnerColumn === undefined) {
      reading.warn(`line ${line}: the column ${quote(heading)} is ignored, so one bidder can win several rows. To let each win at most one, use ${option("onePer", heading)}.`);
    } else if (!ASIDE_HEADING.test(heading) && !MASK_HEADING.test(heading) && (repeats || cells.some(looksLikeValue))) ignored.push(heading);
  }
  if (ignored.length > 0) reading.warn(`line ${line}: the ${ignored.length > 1 ? `columns ${quoteSome(ignored)} are` : `column ${quoteSome(ignored)} is`} ignored.`);
}

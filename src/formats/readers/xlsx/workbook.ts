// What a workbook says of itself: its sheets, and all that their cells refer to.
import { InputError, quote } from "../../../errors.js";
import type { Reading } from "../../reading.js";
import { Archive, damaged } from "./archive.js";
import { readDateStyles } from "./dates.js";
import { MAX_PARTS, requireAtMost } from "./limits.js";
import { TextPool } from "./pool.js";
import { readSharedStrings, unescaped } from "./strings.js";
import { type Attributes, isTrue, readXml } from "./xml.js";

const WORKBOOK = "xl/workbook.xml";
const LINKS = "xl/_rels/workbook.xml.rels";
const WITHOUT_CELLS = ["chartsheet", "dialogsheet"];

type Links = Map<string | undefined, { type: string; path: string }>;

export interface Tab {
  name: string;
  path: string;
  hidden: boolean;
}

export interface Workbook {
  archive: Archive;
  /** Lets the event loop turn, and throws if the read was aborted. */
  pause(): Promise<void>;
  /** The sheets that have cells, in order. */
  tabs: Tab[];
  /** The first `sharedTexts` of these are the ones that cells refer to by number. */
  texts: TextPool;
  sharedTexts: number;
  dateStyles: boolean[];
  epoch: 1900 | 1904;
  /** When formulas are computed. A program that cannot compute them leaves that to whoever opens the workbook. */
  computed: "on saving" | "on opening" | "on request";
}

/** A link starts from the top of the archive, or from the workbook's folder. */
function pathOf(target: string): string {
  const fromTop = /^(?:\.\.)?\/(.*)/.exec(target)?.[1];
  return fromTop ?? `xl/${target.replace(/^\.\//, "")}`;
}

/** The parts that the workbook links to, by id. Strict and transitional workbooks agree in the last word of a link's type. */
async function readLinks(archive: Archive): Promise<Links> {
  const links: Links = new Map();
  await readXml(archive, LINKS, {
    open(name, { Id, Type = "", Target = "" }) {
      if (name === "Relationship") links.set(Id, { type: Type.slice(Type.lastIndexOf("/") + 1), path: pathOf(Target) });
      requireAtMost(links.size, MAX_PARTS, "parts in the workbook");
    },
  });
  return links;
}

function computedOf({ fullCalcOnLoad, calcOnSave = "1" }: Attributes): Workbook["computed"] {
  return isTrue(fullCalcOnLoad) ? "on opening" : isTrue(calcOnSave) ? "on saving" : "on request";
}

export async function openWorkbook(reading: Reading): Promise<Workbook> {
  const archive = await Archive.open(reading);
  if (archive.has("xl/workbook.bin")) throw new InputError("this is a binary Excel workbook (.xlsb), which cannot be read. Save it as .xlsx.");
  if (!archive.has(WORKBOOK)) throw new InputError("this is a zip archive, such as an .npz file, but not an Excel workbook. Unpack it.");
  const links = await readLinks(archive);
  const book: Workbook = { archive, pause: () => reading.content.pause(), tabs: [], texts: new TextPool(), sharedTexts: 0, dateStyles: [], epoch: 1900, computed: "on saving" };
  await readXml(archive, WORKBOOK, {
    open(name, attributes, parent) {
      if (name === "workbookPr" && isTrue(attributes.date1904)) book.epoch = 1904;
      if (name === "calcPr") book.computed = computedOf(attributes);
      if (name !== "sheet" || parent !== "sheets") return;
      const link = links.get(Object.entries(attributes).find(([key]) => /(^|:)id$/.test(key))?.[1]);
      // Excel lists the macro modules of old workbooks as hidden sheets that link to nothing.
      const hidden = /hidden/i.test(attributes.state ?? "");
      if (!link && !hidden) throw damaged(`it lacks the sheet ${quote(attributes.name)}`);
      if (!link || WITHOUT_CELLS.includes(link.type)) return;
      const tab = { name: unescaped(attributes.name ?? ""), path: link.path, hidden };
      requireAtMost(book.tabs.push(tab), MAX_PARTS, "sheets in the workbook");
    },
  });
  const [strings, styles] = ["sharedStrings", "styles"].map((type) => [...links.values()].find((link) => link.type === type)?.path ?? `xl/${type}.xml`);
  if (archive.has(strings)) await readSharedStrings(archive, strings, book.texts);
  book.sharedTexts = book.texts.count;
  if (archive.has(styles)) book.dateStyles = await readDateStyles(archive, styles);
  return book;
}

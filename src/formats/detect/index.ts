// Settles the format of an input. A signature comes first, then what was asked, then the extension, then the layout.
import { InputError } from "../../errors.js";
import type { Content } from "../bytes/content.js";
import { option } from "../messages.js";
import type { ReaderOptions } from "../reading.js";
import { type Format, formatByExtension, FORMATS, READERS } from "../registry.js";
import { isText, latin1, requireText, sampleLines, withoutComment } from "../text/encoding.js";
import { foreignBinary, foreignExtension, foreignText } from "./foreign.js";

const SIGNATURE_BYTES = 512;
/** Signatures see this much of each line. */
const SIGNATURE_LINE = 2000;

export interface Finding {
  format: Format;
  /** A warning, where another format could be meant. */
  doubt?: string;
}

function refuseForeign(kind: string | undefined): void {
  if (kind) throw new InputError(`this is ${kind}.`);
}

/** The format that the content itself declares. Throws if it declares one that we do not read. */
function signedFormat(content: Content): Format | undefined {
  const signedBy = (text: string, binary?: true): Format | undefined =>
    FORMATS.find((format) => READERS[format].binary === binary && READERS[format].signature?.test(text));
  const start = latin1(content.head.subarray(0, SIGNATURE_BYTES));
  refuseForeign(foreignBinary(start));
  const binary = signedBy(start, true);
  if (binary || !isText(content)) return binary;
  const lines = sampleLines(content);
  const trimmed = lines.map((line) => line.trim().slice(0, SIGNATURE_LINE)).filter((line) => line !== "").join("\n");
  refuseForeign(foreignText(lines, trimmed, content.headIsAll));
  return signedBy(trimmed);
}

/** Raw doubles start with the empty coalition's value, which is nearly always 0. */
function isRawDoubles(name: string, content: Content): boolean {
  const zeroFirst = content.head.length >= 8 && content.head.subarray(0, 8).every((byte) => byte === 0);
  return !isText(content) && (zeroFirst || /\.bin(\.gz)?$/i.test(name));
}

export async function findFormat(name: string, content: Content, options: ReaderOptions & { format?: Format }): Promise<Finding> {
  const asked = options.format;
  const signed = signedFormat(content);
  // The format that is asked of a workbook is the layout of its sheet.
  if (signed && (!asked || asked === signed || (signed === "xlsx" && READERS[asked].inSheets))) return { format: signed };
  if (signed) throw new InputError(`this file is ${signed}, not ${asked}. Use ${option("format", signed)}.`);
  if (asked === "xlsx") throw new InputError("this is not an Excel workbook: it does not start like one.");

  const byExtension = formatByExtension(name);
  // Programs save text under the name .xlsx, and any list of edges as .net or .mtx.
  const extension = byExtension && (byExtension === "npy" || !READERS[byExtension].signature || byExtension === "json") ? byExtension : undefined;
  const stated = asked ?? (extension === "csv" ? undefined : extension);
  if (stated && READERS[stated].binary) return { format: stated };
  if (!stated && !extension && isRawDoubles(name, content)) return { format: "f64" };
  requireText(content);
  if (!asked && content.headIsAll && sampleLines(content).every((line) => withoutComment(line).trim() === "")) throw new InputError("the file is empty.");
  // The other formats state counts, against which their readers check the file.
  if (stated && !READERS[stated].inSheets) return { format: stated };

  const { doubtAbout, formatByLayout, undecided } = await import("./layout.js");
  if (stated) return { format: stated, doubt: doubtAbout(stated, content) };
  await content.widenHead();
  const found = formatByLayout(content, extension === "csv", options);
  if (found) return found;
  if (byExtension && byExtension !== "xlsx") return { format: byExtension };
  refuseForeign(foreignExtension(name));
  throw undecided(content);
}

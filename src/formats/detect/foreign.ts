// Formats that we know and do not read. Each is named, with what to do, whatever format was asked for.
/* eslint-disable no-control-regex -- signatures are bytes */

const AS_CSV = "Save the sheet as .xlsx or CSV";
const AS_GRAPH = "Convert it to GML, GraphML or a list of edges";
const AS_VALUES = "Save the values as CSV or .npy";
const LP = "a model in LP format. Have the solver write it as MPS";

/** By the first bytes. */
const BINARY: [RegExp, string][] = [
  [/^\xd0\xcf\x11\xe0/, `an old Excel workbook (.xls), one with a password, or another Office file. ${AS_CSV}`],
  [/^PK\x03\x04[^]{26}mimetypeapplication\/vnd\.oasis/, `an OpenDocument file (.ods). ${AS_CSV}`],
  [/^(%PDF-|\{\\rtf)/, `a document, not plain text. ${AS_CSV}`],
  [/^(BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd|7z\xbc\xaf|Rar!\x1a)/, "compressed, but not with gzip. Decompress it first"],
  [/^[^]{257}ustar[ \0]/, "a tar archive. Unpack it first"],
  [/^(\xff\xfe\0\0|\0\0\xfe\xff)/, "UTF-32 text. Save it as UTF-8"],
  [/^(PAR1\x15|ARROW1\0)/, `a Parquet or Arrow file. ${AS_VALUES}`],
  [/^(MATLAB \d\.\d MAT-file|\x89HDF)/, `a MATLAB or HDF5 file. ${AS_VALUES}`],
  [/^(RDX\d\n|X\n\0\0\0)/, `an R data file. ${AS_VALUES}`],
  [/^\x80[\x04\x05]\x95[^]{4}\0\0\0\0/, `a Python pickle. ${AS_VALUES}`],
];

/** By the first lines, trimmed. */
const TEXT: [RegExp, string][] = [
  [/^p[ \t]+(edges?|col|clq|sp|max|min|asn|mat|tw|td|cep|w?cnf)[ \t]+\d+[ \t]+\d+/im, `a DIMACS file. ${AS_GRAPH}`],
  [/^(max|min)(imi[sz]e|imum)?\n(\S+ ?: |.* \+ )|^(subject to|such that|s\.t\.):?\n.*[+<>=]/im, LP],
  [/^(max|min)(imi[sz]e)? ?:[^;:]*;\n[^;]{0,9999}[<>]?= ?[\d.]+ ?;$/im, LP],
  [/^(strict )?(di)?graph\b *("[^"\n]*"|\w+)?\s?\{(?! ?['}])/im, `a Graphviz DOT file. ${AS_GRAPH}`],
  [/<gexf[\s>]/, `a GEXF file. ${AS_GRAPH}`],
  [/^(dl[ ,\n]+(n|nr|nm|format) ?=|nodedef>|LEDA\.GRAPH|\(tlp )/im, `a UCINET DL, GDF, LEDA or Tulip file. ${AS_GRAPH}`],
  [/^EDGE_WEIGHT_TYPE ?:/m, "a TSPLIB file. Save its weights as a matrix"],
  [/^#.*\n# GMT \w{3} \w{3} .*\n#/, "a NetworkX adjacency list. Write it with write_edgelist or write_gml"],
  [/^<(!doctype html|html)/i, `a document or a web page, not plain text. ${AS_CSV}`],
  [/^<\?xml(?![^]*<(\w+:)?graphml[\s>])/, `XML, but not GraphML. ${AS_CSV}, or the graph as GraphML`],
];

const METIS = `a METIS graph, with the neighbours of one node on each line. ${AS_GRAPH}`;
const BY_EXTENSION: [RegExp, string][] = [
  [/\.(metis|graph|chaco)(\.gz)?$/i, METIS],
  [/\.adjlist(\.gz)?$/i, `an adjacency list. ${AS_GRAPH}`],
  [/\.lp(\.gz)?$/i, LP],
];

/** A file that is cut short at the head must show this many edges from both of their ends. */
const MIN_METIS_PAIRS = 8;

/** "nodes edges [weights]", then each node's neighbours from 1, so that every edge is listed at both of its ends. */
function isMetis(lines: readonly string[], whole: boolean): boolean {
  const start = lines.findIndex((line) => !/^\s*(%|$)/.test(line));
  const header = /^\s*(\d+)\s+(\d+)(?:\s+([01]{1,3})(?:\s+(\d+))?)?\s*$/.exec(lines[start] ?? "");
  if (!header) return false;
  const [nodes, edges] = [Number(header[1]), Number(header[2])];
  const [sized, nodeWeights, edgeWeights] = Array.from((header[3] ?? "").padStart(3, "0"), Number);
  const rows = lines.slice(start + 1).filter((line) => !line.startsWith("%"));
  if (rows.slice(nodes).some((line) => line.trim() !== "")) return false;
  const neighbours = rows.slice(0, nodes).map((line) => {
    const numbers = (line.match(/\S+/g) ?? []).slice(sized + nodeWeights * Number(header[4] ?? 1));
    return new Set(numbers.filter((_, i) => !edgeWeights || i % 2 === 0).map(Number));
  });
  let [ends, mutual] = [0, 0];
  for (const [i, others] of neighbours.entries()) {
    for (const other of others) {
      const seen = other <= neighbours.length;
      if (!(other >= 1 && other <= nodes) || other === i + 1 || (seen && !neighbours[other - 1]?.has(i + 1))) return false;
      ends++;
      mutual += Number(seen);
    }
  }
  // A triangle's file is also its list of edges, under their count.
  return whole ? edges > 1 && ends === 2 * edges && !(nodes === 3 && edges === 3 && !header[3]) : mutual >= 2 * MIN_METIS_PAIRS;
}

const match = (table: [RegExp, string][], text: string): string | undefined => table.find(([signature]) => signature.test(text))?.[1];

/** These complete "this is ...". */
export const foreignBinary = (start: string): string | undefined => match(BINARY, start);
export const foreignExtension = (name: string): string | undefined => match(BY_EXTENSION, name);

export function foreignText(lines: readonly string[], trimmed: string, whole: boolean): string | undefined {
  return match(TEXT, trimmed) ?? (isMetis(lines, whole) ? METIS : undefined);
}

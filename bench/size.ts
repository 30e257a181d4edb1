// What a page downloads for the main entry of the built library.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";

export const MAIN_BUDGET_BYTES = 100_000;
/** The main entry is over its budget. A test holds it below this, so that it does not grow further unnoticed. */
export const MAIN_CEILING_BYTES = 160_000;

/** The files of the main entry as shipped, each gzipped alone at the default level, as a server would. */
export async function mainEntrySize(): Promise<{ files: number; bytes: number; gzipped: number }> {
  const lib = new URL("../build/lib/", import.meta.url);
  const { metafile } = await build({
    absWorkingDir: fileURLToPath(lib),
    entryPoints: ["index.js"],
    bundle: true,
    format: "esm",
    write: false,
    metafile: true,
    logLevel: "error",
  });
  const files = Object.keys(metafile.inputs).map((name) => readFileSync(new URL(name, lib)));
  const total = (size: (file: Buffer) => number): number => files.reduce((sum, file) => sum + size(file), 0);
  return { files: files.length, bytes: total((file) => file.length), gzipped: total((file) => gzipSync(file).length) };
}

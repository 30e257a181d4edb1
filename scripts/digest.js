import { createHash } from "node:crypto";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";

/** Editors and file managers leave files beside the source, such as .DS_Store, ._run.ts and run.ts~. */
const isSource = (entry) => !entry.name.startsWith(".") && (entry.isDirectory() || (entry.isFile() && /\.(ts|js|json)$/.test(entry.name)));

/** A hash of the given files and of the source in the given folders. It is the same on every checkout of one commit. */
export function digest(root, paths) {
  const hash = createHash("sha256");
  const add = (path) => {
    const full = join(root, path);
    if (!statSync(full).isDirectory()) return hash.update(path).update(readFileSync(full, "utf8").replaceAll("\r\n", "\n"));
    const names = readdirSync(full, { withFileTypes: true }).filter(isSource).map(({ name }) => name);
    for (const name of names.sort()) add(`${path}/${name}`);
  };
  paths.forEach(add);
  return hash.digest("hex");
}

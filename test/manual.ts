import { readdirSync } from "node:fs";
import { sep } from "node:path";

const docs = readdirSync(new URL("../docs", import.meta.url), { recursive: true, encoding: "utf8" });

/** Every page of the manual, by its path in the checkout. */
export const MANUAL = ["README.md", ...docs.filter((path) => path.endsWith(".md")).map((path) => `docs/${path.replaceAll(sep, "/")}`)];

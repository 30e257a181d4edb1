import { readdirSync, readFileSync } from "node:fs";

const folder = new URL(".", import.meta.url);

/** What record.js wrote for each release. */
export const RECORDS = readdirSync(folder)
  .filter((name) => name.endsWith(".json"))
  .map((name) => ({ commit: name.replace(".json", ""), record: JSON.parse(readFileSync(new URL(name, folder), "utf8")) }));

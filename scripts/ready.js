// Installs and builds whatever is missing or out of date, so that every npm script works straight after a clone.
import { execSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const { dependencies, devDependencies } = JSON.parse(readFileSync(`${root}package.json`, "utf8"));

if (Object.keys({ ...dependencies, ...devDependencies }).some((name) => !existsSync(`${root}node_modules/${name}`))) {
  // An outer npm passes its flags down, as when `npm install --global .` prepares the package.
  const flags = "--include=dev --global=false --dry-run=false --ignore-scripts --no-audit --no-fund";
  execSync(`npm ci ${flags}`, { cwd: root, stdio: ["ignore", 2, 2] });
}
await import("./build.js");

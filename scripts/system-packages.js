// The programs that some tests need besides Node. Run as root on Debian, this file installs those that are missing,
// unless it is declined.
import { spawnSync } from "node:child_process";
import { accessSync, constants, existsSync, mkdirSync, readFileSync, realpathSync, rmSync, statSync, symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { createInterface } from "node:readline/promises";
import { fileURLToPath } from "node:url";

/** The variable that may hold each program's path, the names it goes by, and its Debian package. */
const PROGRAMS = {
  chromium: { variable: "CHROMIUM_PATH", commands: ["chromium", "chromium-browser", "google-chrome"], debian: "chromium" },
  // Debian's redis-server package adds only a service and a link. The program itself is in redis-tools.
  "redis-server": { variable: "REDIS_SERVER_PATH", commands: ["redis-server"], debian: "redis-tools" },
  openssl: { variable: "OPENSSL_PATH", commands: ["openssl"], debian: "openssl" },
};

const DECLINE = "COALITION_NO_INSTALL";
const LINKS = fileURLToPath(new URL("../build/bin", import.meta.url));
/** It is the server when it is called by that name. */
const REDIS_BINARY = "/usr/bin/redis-check-rdb";

function isExecutable(path) {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The path of one of the programs, or undefined. */
export function locate(name) {
  const { variable, commands } = PROGRAMS[name];
  if (process.env[variable]) return [process.env[variable]].find(isExecutable);
  const folders = [...(process.env.PATH ?? "").split(delimiter).filter(Boolean), LINKS];
  return commands.flatMap((command) => folders.map((folder) => join(folder, command))).find(isExecutable);
}

/**
 * The path of one of the programs, for `describe.skipIf(!path)`. If the program is missing, says what to
 * install and returns undefined; with CI set, throws instead.
 */
export function programOrSkip(name) {
  const path = locate(name);
  if (path) return path;
  const advice = `Install it (on Debian: apt-get install ${PROGRAMS[name].debian}, then npm test), or set ${PROGRAMS[name].variable} to its path.`;
  if (process.env.CI) throw new Error(`${name} is missing, and no test may be skipped in CI. ${advice}`);
  process.stderr.write(`Skipping the tests that need ${name}. ${advice}\n`);
  return undefined;
}

export function isRootOnDebian() {
  return process.getuid?.() === 0 && existsSync("/etc/os-release") && /^ID="?debian"?$/m.test(readFileSync("/etc/os-release", "utf8"));
}

function linkRedis() {
  if (locate("redis-server") || !isExecutable(REDIS_BINARY)) return;
  mkdirSync(LINKS, { recursive: true });
  rmSync(join(LINKS, "redis-server"), { force: true });
  symlinkSync(REDIS_BINARY, join(LINKS, "redis-server"));
}

/** Says what is about to be installed, and asks where there is someone to answer. */
async function mayInstall(packages) {
  const list = packages.join(", ");
  if (process.env[DECLINE]) {
    console.error(`${DECLINE} is set, so these system packages are not installed: ${list}.`);
    return false;
  }
  console.error(`Some tests need these system packages, which npm test installs as root with apt-get: ${list}. None of them is a service.`);
  console.error(`To decline, and skip those tests, set ${DECLINE}=1.`);
  if (!process.stdin.isTTY || process.env.CI) return true;
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  const answer = await terminal.question("Install them? [Y/n] ").catch(() => "n");
  terminal.close();
  return /^\s*(y|yes)?\s*$/i.test(answer);
}

/** A failure here stops nothing: the suites that miss their program report it. */
async function installMissing() {
  linkRedis();
  const packages = Object.entries(PROGRAMS).flatMap(([name, { debian }]) => (locate(name) ? [] : debian));
  if (packages.length === 0 || !isRootOnDebian() || !(await mayInstall(packages))) return;
  // The last two keep whatever the packages depend on from starting a service, under either init system.
  const options = { stdio: ["ignore", 2, 2], env: { ...process.env, DEBIAN_FRONTEND: "noninteractive", RUNLEVEL: "1", SYSTEMD_OFFLINE: "1" } };
  spawnSync("apt-get", ["update", "-qq"], options);
  spawnSync("apt-get", ["install", "-y", "-qq", "--no-install-recommends", ...packages], options);
  linkRedis();
}

if (process.argv[1] && existsSync(process.argv[1]) && realpathSync(process.argv[1]) === fileURLToPath(import.meta.url)) await installMissing();

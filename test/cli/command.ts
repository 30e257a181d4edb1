// Runs the built command in a folder of its own.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll } from "vitest";

const BIN = fileURLToPath(new URL("../../build/lib/coalition.js", import.meta.url));
const AS_TERMINAL = ["--import", "data:text/javascript,process.stderr.isTTY = true"];

export const TEAMS = "coalition,value\nAnn,3\nBob,4\nCy,2\nAnn Bob,9\nAnn Cy,6\nBob Cy,5\nAnn Bob Cy,10\n";

/** Makes a folder with these files. A command line is its words with spaces between, or a list. */
export function commandIn(files) {
  const folder = mkdtempSync(join(tmpdir(), "coalition-cli-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);

  function start(line, { terminal = false, env = {} } = {}) {
    const words = Array.isArray(line) ? line : line.split(" ").filter(Boolean);
    const child = spawn(process.execPath, [...(terminal ? AS_TERMINAL : []), BIN, ...words], {
      cwd: folder,
      // Node parses any extra certificates as it starts, and the only servers here are the tests' own.
      env: { ...process.env, TERM: "xterm", COALITION_REDIS_URL: undefined, NODE_EXTRA_CA_CERTS: undefined, ...env },
    });
    const output = { stdout: "", stderr: "" };
    for (const name of Object.keys(output)) child[name].setEncoding("utf8").on("data", (text) => (output[name] += text));
    const ended = once(child, "close").then(([status, signal]) => ({ status, signal, ...output }));
    const shows = async (pattern) => {
      while (!pattern.test(output.stderr)) {
        await Promise.race([once(child.stderr, "data"), ended.then(() => Promise.reject(new Error(`Ended early: ${output.stderr}`)))]);
      }
    };
    return { child, ended, shows };
  }

  function run(line, { input = "", ...options } = {}) {
    const { child, ended } = start(line, options);
    child.stdin.on("error", () => {}).end(input);
    return ended;
  }

  async function json(line, options) {
    const { stdout, stderr } = await run(`${line} --json`, options);
    if (!stdout) throw new Error(stderr);
    return JSON.parse(stdout);
  }

  return { folder, start, run, json };
}

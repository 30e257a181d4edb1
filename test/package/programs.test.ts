// What the suites do on a machine that lacks a program.
import { spawnSync } from "node:child_process";
import { chmodSync, cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { isRootOnDebian, programOrSkip } from "../../scripts/system-packages.js";
import { CHECKOUT, Project } from "./project.js";

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

test("a missing program skips its tests with a line of advice, but fails in CI", () => {
  const write = vi.spyOn(process.stderr, "write").mockReturnValue(true);
  vi.stubEnv("PATH", "").stubEnv("CHROMIUM_PATH", "").stubEnv("CI", "");
  expect(programOrSkip("chromium")).toBeUndefined();
  expect(write).toHaveBeenCalledExactlyOnceWith(expect.stringContaining("apt-get install chromium"));
  vi.stubEnv("CI", "true");
  expect(() => programOrSkip("chromium")).toThrow("no test may be skipped in CI");
  vi.stubEnv("CHROMIUM_PATH", process.execPath);
  expect(programOrSkip("chromium")).toBe(process.execPath);
});

describe.runIf(isRootOnDebian())("npm test, as root on Debian", () => {
  /** Runs the installer where no program is found, and apt-get only notes its arguments. */
  function install(variables = {}) {
    const project = new Project();
    onTestFinished(() => project.remove());
    project.write({ log: "", "apt-get": `#!/bin/sh\necho "$@" >> ${project.path("log")}\n` });
    chmodSync(project.path("apt-get"), 0o755);
    cpSync(join(CHECKOUT, "scripts/system-packages.js"), project.path("scripts/system-packages.mjs"));
    const env = { PATH: project.folder, REDIS_SERVER_PATH: project.path("none"), ...variables };
    const { stderr } = spawnSync(process.execPath, [project.path("scripts/system-packages.mjs")], { env, encoding: "utf8" });
    return { stderr, log: readFileSync(project.path("log"), "utf8") };
  }

  test("says what it installs and how to decline, and takes Redis without its service", () => {
    const { stderr, log } = install();
    expect(stderr).toMatch(/as root .*chromium, redis-tools, openssl.*COALITION_NO_INSTALL=1/s);
    expect(log).toMatch(/^install .* chromium redis-tools openssl$/m);
  });

  test("installs nothing once it is declined", () => {
    expect(install({ COALITION_NO_INSTALL: "1" })).toEqual({ stderr: expect.stringContaining("not installed"), log: "" });
  });
});

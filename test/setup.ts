// Vitest's global setup: a current build, and a folder in which the files of one run share what is slow to make.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { TestProject } from "vitest/node";
import "../scripts/ready.js";

declare module "vitest" {
  interface ProvidedContext {
    sharedFolder: string;
  }
}

export function setup(project: TestProject) {
  const folder = mkdtempSync(join(tmpdir(), "coalition-shared-"));
  project.provide("sharedFolder", folder);
  return () => rmSync(folder, { recursive: true, force: true });
}

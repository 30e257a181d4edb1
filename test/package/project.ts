// Projects outside the checkout that use the package as a user's would.
import { execFile } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, realpathSync, renameSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath, pathToFileURL } from "node:url";
import { inject } from "vitest";

export const CHECKOUT = fileURLToPath(new URL("../..", import.meta.url));

/** With `yes` off, npx never fetches a package that merely has the command's name. */
const ENVIRONMENT = { npm_config_yes: "false", npm_config_audit: "false", npm_config_fund: "false", npm_config_prefer_offline: "true" };

export class Project {
  readonly folder = realpathSync(mkdtempSync(join(tmpdir(), "coalition-")));

  path(...names: string[]) {
    return join(this.folder, ...names);
  }

  write(files: Record<string, string>) {
    for (const [name, text] of Object.entries(files)) {
      mkdirSync(dirname(this.path(name)), { recursive: true });
      writeFileSync(this.path(name), text);
    }
  }

  /** Resolves with the standard output once the program has exited by itself with status 0. */
  run(program: string, ...args: string[]): Promise<string> {
    const options = { cwd: this.folder, env: { ...process.env, ...ENVIRONMENT }, timeout: 280_000 };
    return new Promise((resolve, reject) => {
      const child = execFile(program, args, options, (error, stdout) => (error ? reject(new Error(`${error.message}\n${stdout}`)) : resolve(stdout)));
      child.stdin!.end();
    });
  }

  /** Runs a script that prints JSON. */
  async script(name: string, source: string, ...flags: string[]) {
    this.write({ [name]: source });
    return JSON.parse(await this.run(process.execPath, ...flags, name));
  }

  remove() {
    rmSync(this.folder, { recursive: true, force: true });
  }
}

/** A copy of the checkout, so that packing never rebuilds under another test's feet. */
function copyCheckout() {
  const copy = new Project();
  const skipped = [".git", "node_modules", "results"];
  cpSync(CHECKOUT, copy.folder, { recursive: true, filter: (path) => !skipped.includes(relative(CHECKOUT, path)) && !path.endsWith(".tgz") });
  return copy;
}

/** A repository that holds what git would keep of the checkout, uncommitted changes included. */
export async function makeRepository() {
  const repository = copyCheckout();
  await repository.run("git", "init", "--quiet");
  await repository.run("git", "add", "--all");
  await repository.run("git", "-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false", "commit", "--quiet", "-m", "Test");
  return repository;
}

/** Installs from `source`, and then removes it, so that nothing can lean on it. */
async function install(source: Project, specifier: string) {
  const project = new Project();
  try {
    project.write({ "package.json": JSON.stringify({ name: "consumer", private: true, type: "module" }) });
    await project.run("npm", "install", specifier);
    return project;
  } catch (error) {
    project.remove();
    throw error;
  } finally {
    source.remove();
  }
}

async function packAndInstall() {
  const copy = copyCheckout();
  symlinkSync(join(CHECKOUT, "node_modules"), copy.path("node_modules"), "junction");
  await copy.run("npm", "pack");
  return install(copy, copy.path(readdirSync(copy.folder).find((name) => name.endsWith(".tgz"))!));
}

/** True for one caller alone, whichever process it is in. */
function claim(path: string) {
  try {
    mkdirSync(path);
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EEXIST") return false;
    throw error;
  }
}

/** The first test file that asks packs and installs for the whole run. Each gets a copy of its own, which it may change. */
export async function installFromTarball() {
  const [claimed, installed, failure] = ["claimed", "installed", "failure"].map((name) => join(inject("sharedFolder"), name));
  if (claim(claimed)) {
    try {
      renameSync((await packAndInstall()).folder, installed);
    } catch (error) {
      writeFileSync(failure, String(error));
      throw error;
    }
  }
  while (!existsSync(installed)) {
    if (existsSync(failure)) throw new Error(`The shared installation failed: ${readFileSync(failure, "utf8")}`);
    await sleep(100);
  }
  const project = new Project();
  cpSync(installed, project.folder, { recursive: true, verbatimSymlinks: true });
  return project;
}

export async function installFromGit() {
  const repository = await makeRepository();
  return install(repository, `git+${pathToFileURL(repository.folder)}`);
}

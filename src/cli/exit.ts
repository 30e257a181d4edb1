// How a command ends: its error message and its exit status.
import { CommanderError } from "commander";
import { InputError } from "../errors.js";
import { interrupted } from "./interrupt.js";
import { eraseStatus, flush, tell } from "./terminal.js";

export const EXIT = { success: 0, noResult: 1, badInput: 2, failure: 3, interrupted: 130 } as const;

/** Names and paths from users stand in quotes or braces, or before a colon or a file extension, and are left alone. */
const OPTION_NAMES =
  /"(?:[^"\\\n]|\\.)*"|\{[^}\n]*\}|(?<![\w./\\-])(minSize|maxSize|minCoalitions|maxCoalitions|onePer|maxMemory|timeLimit|(?<=honour )\w+|^(?:together|apart)(?=:))(?![\w/\\-]|\.\w)/g;

/** An option of the library as a flag, with its value as a shell would take it. */
export function asFlag(option: string, value?: string): string {
  const flag = `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
  return value === undefined ? flag : `${flag} ${/^[\w.-]+$/.test(value) ? value : JSON.stringify(value)}`;
}

/** The solver's messages name its options, which users of the command know as flags. */
export function withFlags(message: string): string {
  return message.replace(OPTION_NAMES, (all, name?: string) => (name ? asFlag(name) : all));
}

/** A password may hold any character, so everything from the scheme to the last "@" goes. */
export function withoutPasswords(message: string): string {
  return message.replace(/(\w:\/\/)[^\n]*@/g, "$1***@").replace(/([?&]password=)[^\s&'"]*/gi, "$1***");
}

function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.success : EXIT.badInput;
  if (interrupted() && error instanceof Error && error.name === "AbortError") return EXIT.interrupted;
  const message = error instanceof Error ? error.message : String(error);
  const badInput = error instanceof InputError;
  tell(`error: ${withoutPasswords(badInput ? withFlags(message) : message)}`);
  if (process.env.COALITION_DEBUG && error instanceof Error) tell(withoutPasswords(error.stack ?? ""));
  return badInput ? EXIT.badInput : EXIT.failure;
}

/** Runs a command, which may throw or set `process.exitCode`, and exits even if a game module has left a handle open. */
export async function runAndExit(command: () => Promise<unknown>): Promise<void> {
  // A reader that has seen enough, such as `head`, is no failure.
  process.stdout.on("error", (error: NodeJS.ErrnoException) => process.exit(error.code === "EPIPE" ? undefined : report(error)));
  process.stderr.on("error", () => {});
  // Node's own status for this, 1, would say that there is no structure.
  process.on("uncaughtException", (error) => process.exit(report(error)));
  // Node would end without a word, with status 13.
  process.on("beforeExit", () => process.exit(report(new Error("The work cannot go on. Does a game module await a promise that never settles?"))));
  try {
    await command();
  } catch (error) {
    process.exitCode = report(error);
  }
  if (interrupted()) process.exitCode = EXIT.interrupted;
  eraseStatus();
  await flush();
  process.exit();
}

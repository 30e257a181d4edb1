/** The input or the options are wrong, or past a stated limit. The message names the place and the cause. */
export class InputError extends Error {
  /** Minifying renames the class, and Node prints the class's name for an error that is not caught. */
  static override name = "InputError";
  override name = "InputError";
}

/** Shows something a caller gave us inside a message: short, and with control characters escaped. */
export function quote(given: unknown): string {
  const text = typeof given === "string" ? JSON.stringify(given) : Array.isArray(given) ? "a list" : String(given);
  return text.length > 60 ? `${text.slice(0, 57)}...` : text;
}

/** The first few of some names, for a message. */
export function quoteSome(names: readonly string[], most = 10): string {
  return names.slice(0, most).map(quote).join(", ") + (names.length > most ? ", ..." : "");
}

export function requireInteger(name: string, given: unknown, least: number, most = Infinity): number {
  if (typeof given === "number" && Number.isInteger(given) && given >= least && given <= most) return given;
  const range = most === Infinity ? `of at least ${least}` : `from ${least} to ${most}`;
  throw new InputError(`${name} must be a whole number ${range}, but is ${quote(given)}.`);
}

/** A misspelt option would solve another problem in silence. The message leaves out the `internal` ones. */
export function requireKnownOptions(options: unknown, known: readonly string[], internal: readonly string[] = []): void {
  if (typeof options !== "object" || options === null) throw new InputError(`The options must be an object, but are ${quote(options)}.`);
  for (const [name, given] of Object.entries(options)) {
    if (given !== undefined && !known.includes(name) && !internal.includes(name)) {
      throw new InputError(`Unknown option ${quote(name)}. The options are ${known.join(", ")}.`);
    }
  }
}

export function formatBytes(bytes: number): string {
  const units = ["bytes", "KiB", "MiB", "GiB", "TiB", "PiB"];
  const power = Math.max(0, Math.min(units.length - 1, Math.floor(Math.log2(bytes) / 10)));
  return `${Number((bytes / 1024 ** power).toPrecision(4))} ${units[power]}`;
}

/** In Node, turns a failed system call into a message about the file. Any other error is returned as it is. */
export function fileError(path: string, action: "read" | "write", cause: unknown): unknown {
  const reasons = globalThis.process?.getBuiltinModule?.("node:util").getSystemErrorMap();
  const reason = reasons?.get((cause as { errno?: number })?.errno ?? 0)?.[1];
  return reason ? new InputError(`${path}: cannot ${action} the file: ${reason}.`, { cause }) : cause;
}

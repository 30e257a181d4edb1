// From a URL to a connection. No message from here holds the password.
import type { Redis, RedisOptions } from "ioredis";
import { InputError } from "../errors.js";

export type BullMQ = typeof import("bullmq");

export interface Address {
  /** The host and the port, for messages. */
  label: string;
  options: RedisOptions;
  /** The URL has one word before the "@", with no colon. It is tried as the password, and then as a user who has none. */
  loneWord: boolean;
}

const CONNECT_MS = 4000;
const RECONNECT_MS = 250;

export function parseAddress(given: unknown): Address {
  try {
    const { protocol, hostname, port, username, password, pathname, search, hash } = new URL(given as string);
    if (/^rediss?:$/.test(protocol) && hostname !== "" && /^(\/\d*)?$/.test(pathname) && search + hash === "") {
      const host = hostname.replace(/^\[|\]$/g, "");
      const isName = !/^[\d.]+$|:/.test(host);
      const loneWord = username !== "" && password === "" && !String(given).includes(":@");
      const [user, secret] = (loneWord ? ["", username] : [username, password]).map((text) => decodeURIComponent(text) || undefined);
      const options: RedisOptions = {
        host,
        port: Number(port || 6379),
        db: Number(pathname.slice(1)),
        username: user,
        password: secret,
        tls: protocol === "rediss:" ? { servername: isName ? host : undefined } : undefined,
      };
      return { label: `${hostname}:${options.port}`, options, loneWord };
    }
  } catch {
    // Node's error would repeat the URL.
  }
  throw new InputError(
    "The Redis URL is not valid. Its form is redis://HOST:PORT/DATABASE, or rediss://... for TLS, and the port and the database are optional.\n" +
      "USER:PASSWORD@ or PASSWORD@ goes before the host, with characters such as / ? # % percent-encoded.",
  );
}

/** What Redis or the network said. Some servers repeat the arguments of a command that they refuse. */
export function describeFault(error: unknown, { options: { password } }: Address): string {
  // OpenSSL's message is a line of its own source, around the reason.
  const { reason, message, code } = error as NodeJS.ErrnoException & { reason?: string };
  const text = (reason || message || code || String(error)).trim().replace(/\.$/, "");
  return password ? text.replaceAll(password, "***") : text;
}

/** The package accepts any version of its peers, so as never to conflict with a project's own. Here is where it asks for more. */
async function importPeers(): Promise<[BullMQ, { Redis: typeof Redis }]> {
  const [bullmq, ioredis] = await Promise.all([import("bullmq"), import("ioredis")]).catch((cause: NodeJS.ErrnoException) => {
    if (!cause.code?.endsWith("MODULE_NOT_FOUND")) throw cause;
    throw new InputError("A cluster needs the packages bullmq and ioredis. Install them with: npm install bullmq ioredis", { cause });
  });
  if (bullmq.WaitingError && ioredis.Redis) return [bullmq, ioredis];
  throw new InputError(
    "A cluster needs bullmq 5.56 and ioredis 5.3, or later, but this project has an older one. " +
      "Update it, or install coalition-solver, bullmq and ioredis in a folder of their own and run the cluster from there.",
  );
}

/** With TLS 1.3 the server refuses a client after the handshake, and the client may see only that the connection ends. */
function adviseOnTls(error: unknown, { options }: Address): string {
  const { code = "" } = error as NodeJS.ErrnoException;
  if (!options.tls || !/CERTIFICATE_REQUIRED|HANDSHAKE_FAILURE|ALERT_BAD_CERTIFICATE|ECONNRESET|EPIPE/.test(code)) return "";
  return (
    `\nThe server ${code.endsWith("CERTIFICATE_REQUIRED") ? "wants" : "may want"} a client certificate, as Redis does by default, and coalition-solver sends none. ` +
    "Set tls-auth-clients to no or optional on the server and use a password, or connect through a TLS proxy that holds the certificate."
  );
}

/** A server that evicts keys can drop half of a job. Without a limit on memory it evicts none, whatever its policy. */
function requireNoEviction(info: string, { label }: Address): void {
  const policy = /^maxmemory_policy:(\S+)/m.exec(info)?.[1] ?? "noeviction";
  if (policy === "noeviction" || /^maxmemory:0\s*$/m.test(info)) return;
  throw new InputError(`Redis at ${label} evicts keys when it is full (${policy}), which breaks a queue. Set its maxmemory-policy to noeviction.`);
}

export interface Connection {
  redis: Redis;
  bullmq: BullMQ;
}

async function open(address: Address, options: RedisOptions, signal?: AbortSignal): Promise<Connection> {
  const [bullmq, { Redis }] = await importPeers();
  signal?.throwIfAborted();
  const redis = new Redis({ ...options, maxRetriesPerRequest: null, retryStrategy: () => RECONNECT_MS, disconnectTimeout: RECONNECT_MS });
  let timer: NodeJS.Timeout | undefined;
  try {
    const info = await new Promise<string>((resolve, reject) => {
      // The listener stays: without one, ioredis prints every failed attempt.
      redis.on("error", reject);
      signal?.addEventListener("abort", () => reject(signal.reason));
      timer = setTimeout(reject, CONNECT_MS, new Error(`no answer within ${CONNECT_MS / 1000} s`));
      redis.info("memory").then(resolve, reject);
    });
    requireNoEviction(info, address);
    return { redis, bullmq };
  } catch (error) {
    redis.disconnect();
    if (error instanceof InputError) throw error;
    // eslint-disable-next-line preserve-caught-error -- An error of ioredis holds the arguments of its command, the password among them.
    throw new Error(`Cannot use Redis at ${address.label}: ${describeFault(error, address)}.${adviseOnTls(error, address)}`);
  } finally {
    clearTimeout(timer);
  }
}

/** Rejects if it cannot connect at first. After that the connection is made again whenever it breaks, and commands wait for it. */
export function connect(address: Address, signal?: AbortSignal): Promise<Connection> {
  const { options, loneWord } = address;
  return open(address, options, signal).catch((error: Error) => {
    if (!loneWord || !error.message.includes("WRONGPASS")) throw error;
    return open(address, { ...options, username: options.password, password: "" }, signal);
  });
}

/** Waits for something that only tidies up, but not for a Redis that is away. Resolves with whether it succeeded. */
export function briefly(work: Promise<unknown>, milliseconds: number): Promise<boolean> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, milliseconds, false);
    void work.then(() => resolve(true), () => resolve(false)).finally(() => clearTimeout(timer));
  });
}

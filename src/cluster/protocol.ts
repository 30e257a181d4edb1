// The keys and the JSON messages in Redis. Whatever is read from there is checked against a schema first.
import { createHash } from "node:crypto";
import * as v from "valibot";
import { LEAF_BITS } from "../../assembly/layout.js";
import { MAX_AGENTS } from "../game/agents.js";
import { DISTRIBUTIONS } from "../game/random.js";
import { MAX_SOURCE_AGENTS } from "../game/source-interface.js";
import { magnitudeOf } from "../solver/bounds/prices.js";
import type { Query } from "../solver/priced/scans/query.js";

export const VERSION = 2;
export const PREFIX = "coalition";
/** The set of the runs that want workers, and the channel that says when it has changed. */
export const RUNS = `${PREFIX}:runs`;
/** How long the results of an interrupted run wait to be resumed. */
export const KEEP_DAYS = 7;
export const KEEP_MS = KEEP_DAYS * 86_400_000;
/** How often a coordinator and a worker say that they are alive. */
export const HEARTBEAT_MS = 500;
/** The most jobs in one evaluation or one pass. */
export const MAX_JOB_BITS = 20;
/**
 * What bounds a job's memory on a worker. An evaluate job has at most 2^this values. A scan job keeps about 2^this
 * coalitions of each size at most, or its whole range has no more.
 */
export const MAX_LOAD_BITS = 16;
export const MAX_DESCRIPTION_BYTES = 2 ** 22;

export interface Keys {
  /** The run's `Description`. It expires unless a coordinator renews it, and workers write only while it is there. */
  description: string;
  /** Changes whenever a coordinator starts the run. Workers then load the game again. */
  generation: string;
  /** A hash of each worker's `WorkerStatus`. */
  workers: string;
  plan: string;
  /** A hash of each finished job's result. */
  results: string;
  /** Two of the queue's own keys. */
  stalledCheck: string;
  queueMeta: string;
}

/**
 * A run's BullMQ queue is named by its id, so the queue's own keys start like these. The names of the description and
 * of the workers are the same in every version of the protocol, so that two versions can tell that they differ.
 */
export function keysOf(run: string): Keys {
  const key = (name: string): string => `${PREFIX}:${run}:${name}`;
  return {
    description: key("call"),
    generation: key("generation"),
    workers: key("crew"),
    plan: key("plan"),
    results: key("results"),
    stalledCheck: key("stalled-check"),
    queueMeta: key("meta"),
  };
}

/** How long a worker takes no job after so many failures in a row. */
export function backoffMs(failures: number, retryMs: number): number {
  return retryMs * Math.min(4 ** (failures - 1), 8);
}

export function digest(data: unknown): string {
  return createHash("sha256").update(JSON.stringify(data)).digest("hex").slice(0, 24);
}

const whole = (least: number, most = Number.MAX_SAFE_INTEGER) => v.pipe(v.number(), v.integer(), v.minValue(least), v.maxValue(most));
const finite = v.pipe(v.number(), v.finite());
const groups = v.array(v.array(whole(0)));

/** No game holds code or a path. A module is known only by its fingerprint. */
const Game = v.variant("kind", [
  v.strictObject({ kind: v.literal("random"), agents: whole(1, MAX_SOURCE_AGENTS), distribution: v.picklist(DISTRIBUTIONS), seed: whole(0) }),
  v.strictObject({ kind: v.literal("graph"), agents: whole(1, MAX_SOURCE_AGENTS), weights: v.array(v.array(finite)), scale: finite }),
  v.strictObject({ kind: v.literal("module"), agents: whole(1, MAX_AGENTS), names: v.array(v.string()), source: v.string(), probes: v.array(v.string()) }),
]);

const Problem = v.pipe(
  v.strictObject({
    game: Game,
    sign: v.picklist([1, -1]),
    rules: v.strictObject({ minSize: whole(1), maxSize: whole(1), minCoalitions: whole(0), maxCoalitions: whole(1), together: groups, apart: groups }),
  }),
  v.check(({ game, rules }) => rules.maxSize <= game.agents && [...rules.together, ...rules.apart].flat().every((agent) => agent < game.agents), "the rules do not fit the agents"),
  v.check(({ game }) => game.kind !== "graph" || (game.weights.length === game.agents && game.weights.every((row, i) => row.length === i + 1)), "the weights do not fit the agents"),
);
export type Problem = v.InferOutput<typeof Problem>;

/** The part of a description and of a job that every version can read. */
export const Stamp = v.object({ version: v.number(), build: v.pipe(v.string(), v.regex(/^\w{1,64}$/)) });
export type Stamp = v.InferOutput<typeof Stamp>;

/** What a coordinator tells the workers of its run. */
export const Description = v.object({ problem: Problem, lockMs: whole(100, 600_000), retryMs: whole(1, 600_000) });
export type Description = v.InferOutput<typeof Description>;

/** What a worker says of itself, in a form that every version can read. It is alive for as long as `beat` changes. */
export const WorkerStatus = v.object({
  name: v.string(),
  threads: whole(1, 2 ** 16),
  beat: whole(0),
  /** False while it checks the game, and after a refusal. */
  ready: v.boolean(),
  refusal: v.optional(v.string()),
  /** How many of its latest jobs have failed in a row. */
  failures: v.optional(whole(0), 0),
});
export type WorkerStatus = v.InferOutput<typeof WorkerStatus>;

/** The reason that a worker gives BullMQ for a failed job. `badInput` marks a fault in the game. */
export const Failure = v.object({ worker: v.string(), name: v.string(), message: v.string(), badInput: v.boolean() });
export type Failure = v.InferOutput<typeof Failure>;

/** Bounds are proven only under prices whose sums are exact. */
function sumExactly(prices: number[]): boolean {
  const step = 2 ** Math.max(Math.ceil(Math.log2(magnitudeOf(prices))) - 53, -1074);
  return Number.isFinite(step) && prices.every((price) => price % step === 0);
}

/** A query, and the size of its ranges. Limits are text, since JSON has no infinities. */
const Pass = v.strictObject({
  prices: v.pipe(v.array(finite), v.check(sumExactly, "the prices have no exact sums")),
  limits: v.array(v.pipe(v.string(), v.check((limit) => limit !== "NaN" && String(Number(limit)) === limit, "a limit is not a number"))),
  keep: whole(1),
  grain: v.optional(v.pipe(finite, v.gtValue(0))),
  omit: v.optional(v.strictObject({ keys: v.array(whole(0, 2 ** 47)), modulus: whole(1, 2 ** 47) })),
  bits: whole(LEAF_BITS, MAX_SOURCE_AGENTS),
});
export type Pass = v.InferOutput<typeof Pass>;

export function queryOf({ prices, limits, keep, grain, omit }: Pass, { sign, rules }: Problem): Query {
  return { sign, rules, prices, limits: limits.map(Number), keep, grain, omit };
}

export function passOf({ prices, limits, keep, grain, omit }: Query, bits: number): Pass {
  return { prices: [...prices], limits: limits.map(String), keep, grain, omit: omit && { keys: [...omit.keys], modulus: omit.modulus }, bits };
}

export function passFits({ prices, limits, omit, bits }: Pass, agents: number): boolean {
  const lengthsFit = prices.length === agents && limits.length === agents + 1 && (omit?.keys.length ?? agents) === agents;
  return lengthsFit && agents <= MAX_SOURCE_AGENTS && bits <= agents && agents - bits <= MAX_JOB_BITS;
}

const shares = whole(1, 2 ** MAX_JOB_BITS);

/** How a run is cut into jobs. That depends on timing, so a coordinator that resumes reads it here. */
export const Plan = v.strictObject({ shares: v.optional(shares), passes: v.array(Pass) });
export type Plan = v.InferOutput<typeof Plan>;

const Work = v.variant("kind", [
  v.strictObject({ kind: v.literal("evaluate"), share: whole(0), shares }),
  v.strictObject({ kind: v.literal("scan"), range: whole(0), pass: Pass }),
]);
export type Work = v.InferOutput<typeof Work>;

/** The id of a run is the fingerprint of its problem and its build. */
export const JobData = v.object({ run: v.string(), work: Work });

/** Something from Redis is not what it should be. */
export class Invalid extends Error {}

/** Takes JSON text, or what BullMQ has parsed. `what` starts the message. */
export function read<Schema extends v.GenericSchema>(schema: Schema, given: unknown, what: string): v.InferOutput<Schema> {
  const parsed = v.safeParse(typeof given === "string" ? v.pipe(v.string(), v.parseJson(), schema) : schema, given, { abortEarly: true });
  if (parsed.success) return parsed.output;
  const [issue] = parsed.issues;
  throw new Invalid(`${what} is not valid: ${[v.getDotPath(issue), issue.message].filter(Boolean).join(": ").slice(0, 200)}`);
}

/** As `read`, for a message that the run can do without. */
export function tryRead<Schema extends v.GenericSchema>(schema: Schema, text: string): v.InferOutput<Schema> | undefined {
  const parsed = v.safeParse(v.pipe(v.string(), v.parseJson(), schema), text);
  return parsed.success ? parsed.output : undefined;
}

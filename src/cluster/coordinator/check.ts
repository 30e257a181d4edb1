// Computes the coalitions of an answer again on the coordinator, since a module's values rest on each machine's data.
import { InputError } from "../../errors.js";
import { describeCoalition, maskOf } from "../../game/agents.js";
import { failedCall, type FunctionGame, openDefinition } from "../../game/function.js";
import { badValue } from "../../game/values.js";
import { HIGH, LOW, RECORD, SCORE } from "../../solver/priced/scans/records.js";
import type { Result } from "../../solver/run/result.js";
import type { Run } from "../../solver/run/run.js";
import { spreadCoalitions } from "../identity.js";
import type { Problem } from "../protocol.js";

/** Versions of Node differ in the last digits of some Math functions. */
const TOLERANCE = 1e-9;
/** A value that differs from the workers' is put down to noise if it changes within so many more calls. */
const REPEATS = 8;

/** The workers and the coordinator have different values, so nothing that the workers computed can be trusted. */
export class Mismatch extends InputError {}

function agree(a: number, b: number): boolean {
  return a === b || Math.abs(a - b) <= TOLERANCE * Math.min(Math.abs(a), Math.abs(b));
}

export class AnswerCheck {
  #records: Float64Array = new Float64Array(0);

  constructor(
    readonly game: FunctionGame,
    readonly problem: Problem,
    readonly run: Run,
  ) {}

  /** In a scanned game the answer's values may be the coordinator's own look-ups, so those of the last pass are checked too. */
  noteScan(records: Float64Array): void {
    this.#records = records;
  }

  /** Rejects with a `Mismatch` if a coalition of any rank has another value here. No limit cuts it short. */
  async verify({ coalitions, alternatives }: Result): Promise<void> {
    if (this.#probesFoundNoise()) return;
    const all = [coalitions, ...alternatives.map((structure) => structure.coalitions)].flat();
    const distinct = [...new Map(all.map((coalition) => [`${coalition.members} ${coalition.value}`, coalition])).values()];
    const scanned = this.#scannedValues(new Set(distinct.map(({ members }) => maskOf(members))));
    for (const { members, value } of distinct) await this.#compare(members, [value, scanned.get(maskOf(members)) ?? value]);
  }

  /** A fingerprint has no probes if their values vary, or if there is no coalition to probe. */
  #probesFoundNoise(): boolean {
    const { game, rules } = this.problem;
    return game.kind === "module" && game.probes.length === 0 && spreadCoalitions(game.agents, rules).length > 0;
  }

  #scannedValues(masks: Set<number>): Map<number, number> {
    const records = this.#records;
    const values = new Map<number, number>();
    for (let at = 0; at < records.length; at += RECORD) {
      const mask = records[at + HIGH] * 2 ** 32 + records[at + LOW];
      if (masks.has(mask)) values.set(mask, this.run.sign * records[at + SCORE]);
    }
    return values;
  }

  async #compare(members: number[], reported: number[]): Promise<void> {
    const own = await this.#valueOf(members);
    const other = reported.find((value) => !agree(value, own));
    if (other === undefined) return;
    for (let i = 0; i < REPEATS; i++) if (!agree(await this.#valueOf(members), own)) return;
    throw new Mismatch(
      `The workers gave ${describeCoalition(members, this.game.names)} the value ${other}, but here the module gives ${own}. ` +
        "What the module imports or reads differs between machines, or has changed since a value was computed or since this process loaded it.\n" +
        "The results in Redis are discarded. Give every machine the same data, and solve again in a new process.",
    );
  }

  async #valueOf(members: number[]): Promise<number> {
    const { spec, names } = this.game;
    const definition = await openDefinition(spec);
    let value: unknown;
    try {
      value = await definition.value([...members]);
    } catch (cause) {
      throw failedCall(cause, members, names, spec.module);
    }
    if (typeof value !== "number" || Number.isNaN(value)) throw badValue(value, members, names);
    return value;
  }
}

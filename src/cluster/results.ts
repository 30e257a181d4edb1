// A job's result as bytes: little-endian doubles, then a checksum that ties them to the run and the job.
import { createHash } from "node:crypto";
import { formatBytes } from "../errors.js";
import { membersOf } from "../game/agents.js";
import { permits } from "../game/rules.js";
import { MAX_SCORE } from "../game/values.js";
import type { Query, ScanResult } from "../solver/priced/scans/query.js";
import { HIGH, LOW, RECORD, SCORE, SLACK } from "../solver/priced/scans/records.js";
import { Invalid } from "./protocol.js";

const CHECKSUM_BYTES = 8;
/** Redis drops a connection that sends a value of more than 512 MiB, and the client would send it again for ever. */
const MAX_RESULT_BYTES = 2 ** 28;

function checksum(body: Uint8Array, run: string, job: string): Buffer {
  return createHash("sha256").update(`${run} ${job} `).update(body).digest().subarray(0, CHECKSUM_BYTES);
}

export function seal(numbers: Float64Array, run: string, job: string): Buffer {
  if (numbers.byteLength > MAX_RESULT_BYTES) throw new Invalid(`its result takes ${formatBytes(numbers.byteLength)}, past the limit of ${formatBytes(MAX_RESULT_BYTES)}`);
  const body = new Uint8Array(numbers.buffer, numbers.byteOffset, numbers.byteLength);
  return Buffer.concat([body, checksum(body, run, job)]);
}

export function unseal(bytes: Buffer, run: string, job: string): Float64Array {
  const body = new Uint8Array(bytes.subarray(0, -CHECKSUM_BYTES));
  if (body.length % 8 !== 0 || !checksum(body, run, job).equals(bytes.subarray(-CHECKSUM_BYTES))) throw new Invalid("its checksum is wrong");
  return new Float64Array(body.buffer);
}

/** The reach of each size, the survey, and a mask and a score for each record. Slacks follow from the prices. */
export function packScan({ records, reach, survey }: ScanResult): Float64Array {
  const head = survey ? [...reach, Number(survey.grained), survey.worst] : reach;
  const numbers = new Float64Array(head.length + (2 * records.length) / RECORD);
  numbers.set(head);
  for (let at = 0, to = head.length; at < records.length; at += RECORD) {
    numbers[to++] = records[at + HIGH] * 2 ** 32 + records[at + LOW];
    numbers[to++] = records[at + SCORE];
  }
  return numbers;
}

/** Checks that the numbers can be the result of this range under this query. */
export function unpackScan(numbers: Float64Array, { prices, rules, grain }: Query, { first, bits }: { first: number; bits: number }): ScanResult {
  const sizes = prices.length + 1;
  const head = grain === undefined ? sizes : sizes + 2;
  if (numbers.length < head || (numbers.length - head) % 2 !== 0) throw new Invalid(`${numbers.length} numbers are not the result of a scan`);
  if (numbers.some(Number.isNaN)) throw new Invalid("it holds NaN");
  const survey = grain === undefined ? undefined : { grained: numbers[sizes] === 1, worst: numbers[sizes + 1] };

  const records = new Float64Array(((numbers.length - head) / 2) * RECORD);
  const seen = new Set<number>();
  for (let from = head, at = 0; from < numbers.length; at += RECORD) {
    const mask = numbers[from++];
    const score = numbers[from++];
    if (!Number.isInteger(mask) || mask < first || mask >= first + 2 ** bits) throw new Invalid(`the mask ${mask} is outside its range`);
    const members = membersOf(mask);
    if (seen.has(mask) || !permits(rules, members)) throw new Invalid(`the mask ${mask} is repeated or forbidden`);
    if (!Number.isFinite(score) || score > MAX_SCORE) throw new Invalid(`the mask ${mask} has the score ${score}`);
    seen.add(mask);
    records[at + LOW] = mask % 2 ** 32;
    records[at + HIGH] = Math.floor(mask / 2 ** 32);
    records[at + SCORE] = score;
    // The sum is exact, so the slack is rounded once, as in a scan.
    records[at + SLACK] = members.reduce((sum, agent) => sum + prices[agent], 0) - score;
  }
  return { records, reach: Array.from(numbers.subarray(0, sizes)), survey };
}

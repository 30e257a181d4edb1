// Connecting, and what each side refuses.
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join, resolve } from "node:path";
import { Queue } from "bullmq";
import { describe, expect, onTestFinished, test } from "vitest";
import { programOrSkip } from "../../scripts/system-packages.js";
import { runId, STAMP } from "../../src/cluster/identity.js";
import { cluster, startWorker } from "../../src/cluster/index.js";
import { makeRules } from "../../src/game/rules.js";
import { InputError, randomGame, solve } from "../../src/index.js";
import { expectOptimal } from "../oracle.js";
import { command, PROBES, program, setUp, until, VALUES } from "./fixture.js";
import { freePort } from "./redis.js";

const GAME = "--random ndcs --agents 9";
const PASSWORD = "s3cr@t/#%";
const game = randomGame({ distribution: "ndcs", agents: 9 });

test.each([
  [`solve ${GAME} --redis`, /COALITION_REDIS_URL/],
  ["worker", /COALITION_REDIS_URL/],
  [`solve ${GAME} --redis URL --algorithm dp`, /--redis runs the auto algorithm/],
  ["solve values.txt --redis URL", /has its values already/],
  ["worker --redis URL --module missing.mjs", /missing.mjs: there is no such file/],
])("coalition %s is refused", async (line, message) => {
  const ended = await command.run(line.replace("URL", `redis://127.0.0.1:${await freePort()}`));
  expect(ended).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
});

test.each([undefined, "127.0.0.1", "http://127.0.0.1", "redis://", `redis://:${PASSWORD}@127.0.0.1`, "redis://127.0.0.1/zero", "redis://127.0.0.1?password=s3cr"])(
  "the URL %s is refused without being repeated",
  (redis) => {
    expect(() => cluster({ redis })).toThrow(/The Redis URL is not valid/);
    expect(() => cluster({ redis })).not.toThrow(/s3cr/);
  },
);

test.each([`solve ${GAME}`, "worker"])("coalition %s says that there is no Redis", async (line) => {
  const { status, stderr } = await command.run(`${line} --redis redis://:s3cr@127.0.0.1:${await freePort()}`);
  expect([status, stderr]).toEqual([3, expect.stringMatching(/^error: Cannot use Redis at 127.0.0.1:\d+: connect ECONNREFUSED [\d.:]+\n$/)]);
});

test("a server that never answers is reported, and does not hold up a time limit", async () => {
  const server = createServer().listen(0, "127.0.0.1");
  onTestFinished(() => void server.close());
  await once(server, "listening");
  const algorithm = cluster({ redis: `redis://127.0.0.1:${server.address().port}` });
  const unlimited = expect(solve(game, { algorithm })).rejects.toThrow(/no answer within/);
  expect(await solve(game, { algorithm, timeLimit: 0.1 })).toMatchObject({ status: "time-limit" });
  await unlimited;
});

test("without BullMQ, the message says what to install", async () => {
  const copy = join(command.folder, "copy");
  cpSync("build/lib", join(copy, "lib"), { recursive: true });
  mkdirSync(join(copy, "node_modules"));
  symlinkSync(resolve("node_modules/valibot"), join(copy, "node_modules/valibot"));
  writeFileSync(join(copy, "package.json"), '{ "type": "module" }');
  const script = `import { startWorker } from "./lib/cluster.js"; startWorker({ redis: "redis://127.0.0.1:${await freePort()}" }).catch(console.log)`;
  expect(String(execFileSync(process.execPath, ["--input-type=module", "-e", script], { cwd: copy }))).toMatch(/^InputError: .*npm install bullmq ioredis/);
});

describe.skipIf(!program)("with a Redis", () => {
  const openssl = programOrSkip("openssl");
  async function tlsServer(authClients) {
    const [key, certificate] = ["key.pem", "certificate.pem"].map((name) => join(command.folder, name));
    const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1";
    execFileSync(openssl, [...request.split(" "), "-keyout", key, "-out", certificate], { stdio: "ignore" });
    const port = String(await freePort());
    const files = ["--tls-key-file", key, "--tls-cert-file", certificate, "--tls-ca-cert-file", certificate];
    return { port, certificate, flags: ["--tls-port", port, ...files, "--tls-auth-clients", authClients] };
  }

  test.skipIf(!openssl).each(["TLSv1.2", "TLSv1.3"])("a server that wants a client certificate under %s is explained", async (version) => {
    const { port, certificate, flags } = await tlsServer("yes");
    await setUp({ flags: [...flags, "--tls-protocols", version] });
    const ended = await command.run(`worker --redis rediss://127.0.0.1:${port}`, { env: { NODE_EXTRA_CA_CERTS: certificate } });
    expect(ended).toMatchObject({ status: 3, stderr: expect.stringMatching(/a client certificate.*tls-auth-clients/) });
  });

  test("one word before the host is the password, or else a user who has none", async () => {
    const { redis } = await setUp({ password: PASSWORD });
    await redis.client.acl("SETUSER", "ann", "on", "nopass", "~*", "&*", "+@all");
    const connectAs = async (word) => (await startWorker({ redis: `redis://${word}@127.0.0.1:${redis.port}` })).close();
    for (const word of [encodeURIComponent(PASSWORD), "ann", "ann:"]) await connectAs(word);
    const { message } = await connectAs("s3cr").catch((error) => error);
    expect(message).toMatch(/WRONGPASS/);
    expect(message).not.toContain("s3cr");
  });

  test.skipIf(!openssl)("TLS, a password and a database work from the environment, and the password is never printed", async () => {
    const { port, certificate, flags } = await tlsServer("no");
    const { worker } = await setUp({ flags, password: PASSWORD });
    const url = `rediss://:${encodeURIComponent(PASSWORD)}@127.0.0.1:${port}/2`;
    const env = { COALITION_REDIS_URL: url, NODE_EXTRA_CA_CERTS: certificate, COALITION_DEBUG: "1" };
    const only = await worker({ env });
    const run = (changes) => command.run("solve --module game.mjs --json --redis", { env: { ...env, ...changes } });
    const ends = await Promise.all([
      run({}),
      run({ NODE_EXTRA_CA_CERTS: undefined }),
      run({ COALITION_REDIS_URL: url.replace("@", "x@") }),
      run({ COALITION_REDIS_URL: `${url}00` }),
    ]);
    expectOptimal(JSON.parse(ends[0].stdout), VALUES);
    expect(ends.slice(1)).toMatchObject([/self.signed/, /WRONGPASS/, /DB index/].map((cause) => ({ status: 3, stderr: expect.stringMatching(cause) })));
    only.child.kill();
    expect(JSON.stringify([ends, await only.ended])).not.toContain("s3cr");
  });

  test("a server that evicts keys is refused", async () => {
    const { redis } = await setUp({ flags: ["--maxmemory", "100mb", "--maxmemory-policy", "allkeys-lru"] });
    await expect(startWorker({ redis: redis.url })).rejects.toThrow(/allkeys-lru.*noeviction/);
  });

  test("a run without workers says so, and leaves no keys", async () => {
    const { coordinate, keys } = await setUp();
    const { result, notices } = coordinate({ patience: { startMs: 2500 } });
    await expect(result).rejects.toThrow(/No worker came/);
    expect([notices, await keys()]).toEqual([[expect.stringMatching(/No workers/)], []]);
  });

  test("workers with another game compute nothing, and the coordinator says why", async () => {
    const { worker, coordinate, isEmptied } = await setUp();
    const strangers = await Promise.all([{ flags: "" }, { flags: "--module other.mjs" }, { env: { BONUS: "1" } }].map(worker));
    const { result, says } = coordinate({ patience: { startMs: 600_000 } });
    for (const cause of [/without one/, /source differs/, /other values/]) await says(cause);
    const right = await worker();
    expectOptimal(await result, VALUES);
    right.child.kill();
    await right.ended;

    const error = await coordinate({ patience: { startMs: 2000 } }).result.catch((error) => error);
    expect([error instanceof InputError, error.message]).toEqual([true, expect.stringMatching(/^Worker ".*" refuses the run/)]);
    for (const stranger of strangers) expect(stranger.calls().length).toBeLessThanOrEqual(PROBES);
    await isEmptied();
  });

  test("a worker refuses runs and jobs that are not valid, and carries on", async () => {
    const { redis } = await setUp();
    const notices = [];
    const worker = await startWorker({ redis: redis.url, threads: 1, onNotice: (notice) => notices.push(notice) });
    onTestFinished(() => worker.close());
    const large = randomGame({ distribution: "ndcs", agents: 40 });
    const problem = { game: large.spec, sign: 1, rules: makeRules({}, large.names) };
    const run = runId(problem);
    const valid = { ...STAMP, problem, lockMs: 10_000, retryMs: 1 };
    const descriptions = [
      [run, valid, /Joined/],
      ["a0", valid, /that of another run/],
      ["a1", { version: 1, build: "0123" }, /the coordinator has 0123/],
      ["a2", { ...valid, problem: { ...problem, game: { kind: "function", agents: 9, module: "game.mjs" } } }, /not valid: problem.game.kind/],
      ["a3", { ...valid, problem: { ...problem, game: { kind: "graph", agents: 40, weights: [[1]], scale: 1 } } }, /weights do not fit/],
      ["a4", "text", /run's description in Redis is not valid/],
      ["a5", { ...valid, padding: " ".repeat(2 ** 22) }, /not valid/],
    ];
    for (const [id, given] of descriptions) await redis.client.multi().set(`coalition:${id}:call`, JSON.stringify(given)).sadd("coalition:runs", id).exec();
    for (const [id, , outcome] of descriptions) expect(await until(() => notices.find((notice) => notice.includes(`run ${id}:`)))).toMatch(outcome);
    // This is where a coordinator of version 1 looks for the reason.
    await until(async () => (await redis.client.hvals("coalition:a1:crew")).some((status) => /same version/.test(JSON.parse(status).refusal)));

    const pass = { prices: Array(40).fill(1), limits: Array(41).fill("Infinity"), keep: 4, bits: 24 };
    const job = (work, changes = {}) => ({ ...STAMP, run, work: { kind: "scan", range: 0, pass, ...work }, ...changes });
    const jobs = [
      [job({}, { build: "0123" }), /the coordinator has 0123/],
      [job({}, { run: "a1" }), /fingerprint of another game/],
      [job({ range: 2 ** 16 }), /does not fit/],
      [job({ pass: { ...pass, prices: [1] } }), /does not fit/],
      [job({ pass: { ...pass, keep: 2 ** 16 + 1 } }), /would keep 65537 coalitions of each size, but the limit is 65536/],
      [job({ pass: { ...pass, prices: [1e-30, ...pass.prices.slice(1)] } }), /no exact sums/],
      [job({ pass: { ...pass, limits: Array(41).fill(null) } }), /not valid: work.pass.limits/],
      [job({}, { work: { kind: "evaluate", share: 0, shares: 1 } }), /only a module game/],
    ];
    const queue = new Queue(run, { connection: redis.client, prefix: "coalition" });
    onTestFinished(() => queue.close());
    for (const [data, reason] of jobs) {
      const { id } = await queue.add("scan", data);
      expect(await until(async () => (await queue.getJob(id)).failedReason)).toMatch(reason);
    }
    expect(await solve(game, { algorithm: cluster({ redis: redis.url }) })).toMatchObject({ status: "optimal", value: (await solve(game)).value });
  });
});

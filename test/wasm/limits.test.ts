import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { addressSpaceLimit, cpuQuota } from "../../src/wasm/limits.js";

const BIN = fileURLToPath(new URL("../../build/lib/coalition.js", import.meta.url));
const GROUPS = "/proc/self/cgroup";

test.each([
  ["no control groups", {}, Infinity],
  ["no quota", { [GROUPS]: "0::/\n", "/sys/fs/cgroup/cpu.max": "max 100000\n" }, Infinity],
  ["docker --cpus", { [GROUPS]: "0::/\n", "/sys/fs/cgroup/cpu.max": "150000 100000\n" }, 1.5],
  ["a tighter parent", { [GROUPS]: "0::/pod/app\n", "/sys/fs/cgroup/pod/cpu.max": "200000 100000\n", "/sys/fs/cgroup/pod/app/cpu.max": "400000 100000\n" }, 2],
  ["version 1", { [GROUPS]: "5:cpuset:/x\n4:cpu,cpuacct:/docker/1f\n", "/sys/fs/cgroup/cpu/cpu.cfs_quota_us": "50000\n", "/sys/fs/cgroup/cpu/cpu.cfs_period_us": "100000\n" }, 0.5],
  ["version 1 with no quota", { [GROUPS]: "4:cpu:/\n", "/sys/fs/cgroup/cpu/cpu.cfs_quota_us": "-1\n", "/sys/fs/cgroup/cpu/cpu.cfs_period_us": "100000\n" }, Infinity],
])("the CPU quota under %s", (_, files, expected) => {
  expect(cpuQuota((path) => files[path] ?? "")).toBe(expected);
});

test("the limit on address space is the soft one", () => {
  const limit = (line) => addressSpaceLimit(() => `Max locked memory  8388608  8388608  bytes\nMax address space  ${line}  bytes\n`);
  expect([limit("4096  8192"), limit("unlimited  unlimited")]).toEqual([4096, Infinity]);
});

test.runIf(process.platform === "linux")("under ulimit -v, the error names the cause and a remedy that works", () => {
  const limited = (...flags) =>
    spawnSync("sh", ["-c", 'ulimit -v 3145728 && exec "$@"', "sh", process.execPath, ...flags, BIN, "solve", "--random", "ndcs", "--agents", "22", "--threads", "8"], { encoding: "utf8" });
  expect(limited().stderr).toMatch(/limited to 3 GiB \(ulimit -v\).*--disable-wasm-trap-handler/s);
  expect(limited("--disable-wasm-trap-handler").stdout).toMatch(/optimal/i);
});

test.runIf(process.platform === "linux").each([1500000, 2500000])("under ulimit -v %d, a hand-over to HiGHS does not lose the answer", (kilobytes) => {
  const entry = (name) => JSON.stringify(new URL(`../../build/lib/${name}.js`, import.meta.url).href);
  const script = `import { listedGame, solve } from ${entry("index")};
    import { autoWithHighs } from ${entry("milp")};
    const coalitions = Array.from({ length: 71 }, (_, i) => ({ members: [i, (i + 1) % 71], value: 2 }));
    const tuning = { handOver: "at-once", noHeuristics: true, noListing: true };
    const onProgress = ({ notice }) => notice && console.log(notice);
    const { status, value } = await solve(listedGame(coalitions, { unassigned: true }), { algorithm: autoWithHighs, threads: 1, tuning, onProgress });
    console.log(status, value);`;
  const command = [process.execPath, "--disable-wasm-trap-handler", "--input-type=module", "--eval", script];
  expect(spawnSync("sh", ["-c", `ulimit -v ${kilobytes} && exec "$@"`, "sh", ...command], { encoding: "utf8" }).stdout).toMatch(/HiGHS joins.*optimal 70/s);
});

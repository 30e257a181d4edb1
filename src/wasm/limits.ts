// The limits that Linux puts on this process, which Node does not report. Elsewhere, there are none.

/** Gives the text of a file, or "" if it cannot be read. */
export type ReadText = (path: string) => string;

/** How many cores' worth of time the process may use: the least quota of its control group and those above it. */
export function cpuQuota(read: ReadText): number {
  let least = Infinity;
  for (const line of read("/proc/self/cgroup").split("\n")) {
    const [, controllers, path] = /^\d+:([^:]*):(\/.*)/.exec(line) ?? [];
    // Version 2 of control groups names no controllers.
    if (path === undefined || (controllers !== "" && !controllers.split(",").includes("cpu"))) continue;
    // In a container the top folder is often the process's own group, and the folders of its path do not exist.
    for (const folders = path.split("/").filter(Boolean); ; folders.pop()) {
      const file = (name: string): string => read(["/sys/fs/cgroup", controllers && "cpu", ...folders, name].filter(Boolean).join("/"));
      const [quota, period] = (controllers ? [file("cpu.cfs_quota_us"), file("cpu.cfs_period_us")] : file("cpu.max").split(" ")).map(Number);
      if (quota > 0 && period > 0) least = Math.min(least, quota / period);
      if (folders.length === 0) break;
    }
  }
  return least;
}

/** The bytes of address space that `ulimit -v` allows. */
export function addressSpaceLimit(read: ReadText): number {
  return Number(/^Max address space +(\d+)/m.exec(read("/proc/self/limits"))?.[1] ?? Infinity);
}

/** The bytes of address space that the process has reserved. */
export function addressSpaceUsed(read: ReadText): number {
  return 1024 * Number(/^VmSize:\s*(\d+)/m.exec(read("/proc/self/status"))?.[1] ?? 0);
}

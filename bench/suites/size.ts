// What an app fetches for each of a few jobs.
import { printTable, type Suite } from "../measure.js";
import { BUNDLERS, fetchedBy, type Job, JOBS } from "../size.js";

const kB = (bytes: number): string => `${(bytes / 1000).toFixed(1)} kB`;

const suite: Suite = async () => {
  const row = printTable("Job", ...Object.keys(BUNDLERS), "Budget");
  for (const [name, job] of Object.entries<Job>(JOBS)) {
    const cells: string[] = [];
    for (const bundle of Object.values(BUNDLERS)) {
      const { files, gzipped } = await fetchedBy(job, bundle);
      cells.push(`${kB(gzipped)} in ${files.length} files`);
    }
    row(name, ...cells, job.budget ? kB(job.budget) : "");
  }
};

export default suite;

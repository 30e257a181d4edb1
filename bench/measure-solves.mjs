// Solves one table again and again in a fresh process, and prints the value and the seconds of each solve as JSON.
// The table comes from `tabulate`, or with a file of doubles, is filled by the caller, so that nothing at all is warm.
import { openSync, readSync } from "node:fs";
import { pathToFileURL } from "node:url";

const { checkout, distribution, agents, seed, path, count } = JSON.parse(process.argv[2]);
const { randomGame, solve, tableGame, tabulate } = await import(pathToFileURL(`${checkout}/build/lib/index.js`));

function filledFromFile() {
  const table = tableGame({ agents });
  const [descriptor, batch] = [openSync(path), new Float64Array(2 ** 15)];
  for (const shard of table.shards) {
    for (let at = 0; at < shard.length; at += batch.length) {
      readSync(descriptor, batch);
      shard.set(batch, at);
    }
  }
  return table;
}

const table = path ? filledFromFile() : await tabulate(randomGame({ distribution, agents, seed }));
const solves = [];
for (let i = 0; i < count; i++) {
  const start = performance.now();
  const { status, value } = await solve(table);
  solves.push({ value: status === "optimal" ? value : null, seconds: (performance.now() - start) / 1000 });
}
console.log(JSON.stringify(solves));

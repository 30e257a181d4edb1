// A CP-Lib graph seen only as a function. The query of the module's URL names the file.
import { readFileSync } from "node:fs";

const [agents, ...upper] = readFileSync(new URL(import.meta.url).searchParams.get("file"), "utf8").trim().split(/\s+/).map(Number);
const weights = new Float64Array(agents * agents);
for (let i = 0, next = 0; i < agents; i++) for (let j = i + 1; j < agents; j++) weights[i * agents + j] = upper[next++];

export default {
  agents,
  value(members) {
    let sum = 0;
    for (let i = 0; i < members.length; i++) {
      for (let j = i + 1, row = members[i] * agents; j < members.length; j++) sum += weights[row + members[j]];
    }
    return sum;
  },
};

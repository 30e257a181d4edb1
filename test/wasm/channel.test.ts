import { expect, test } from "vitest";
import { moduleGame, solve } from "../../src/index.js";

/** Agents are worth `alone` by themselves and 1 in any group. On a worker, the module posts as it loads and as it is called. */
function chattyGame(alone) {
  return moduleGame(`data:text/javascript,${encodeURIComponent(`
    import { parentPort } from "node:worker_threads";
    const post = () => parentPort?.postMessage({ progress: 1 });
    post();
    export default { agents: 8, value: (members) => (members.length === 1 ? (post(), ${alone}) : 1) };`)}`);
}

test("a game module that posts on parentPort changes neither its own solve nor the next", async () => {
  for (const alone of [5, 2, 3]) {
    expect(await solve(await chattyGame(alone), { threads: 2 })).toMatchObject({ status: "optimal", value: 8 * alone });
  }
});

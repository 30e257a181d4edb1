// The built library, loaded by a plain module script with no bundler and no import map.
import { cpSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import * as inNode from "../../src/index.js";
import { plantedStructure } from "../package/planted.js";
import { CHECKOUT, Project } from "../package/project.js";
import { executablePath, ISOLATION, openPage, serveFolder } from "./chromium.js";

const html = (script: string) => `<!doctype html><button>Stop</button><script type="module" src="${script}"></script>`;

const SITE = {
  "index.html": html("expose.js"),
  "expose.js": `
    import * as library from "./build/lib/index.js";
    import { plantedGame } from "./planted.js";
    Object.assign(globalThis, library, { plantedGame });`,
  "policy.html": html("policy.js"),
  "policy.js": `
    import { randomGame, solve, useWasm } from "./build/lib/index.js";
    const wasm = new URLSearchParams(location.search).get("wasm");
    globalThis.outcome = (async () => {
      if (wasm) useWasm(await WebAssembly.compileStreaming(fetch("build/" + wasm)));
      return (await solve(randomGame({ distribution: "uniform", agents: 22, seed: 7 }), { threads: 2 })).value;
    })().catch(String);`,
};

/** Counts the tasks that workers have finished. */
function watchWorkers() {
  globalThis.finished = 0;
  globalThis.MessageChannel = class extends MessageChannel {
    constructor() {
      super();
      this.port1.addEventListener("message", ({ data }) => (globalThis.finished += data.kind === "done"));
    }
  };
}

describe.skipIf(!executablePath)("in Chromium", () => {
  let site: Project;
  let uniformOptimum: number | null;
  beforeAll(async () => {
    site = new Project();
    site.write(SITE);
    for (const path of ["build/lib", "build/kernels.wasm", "build/kernels.shared.wasm"]) cpSync(join(CHECKOUT, path), site.path(path), { recursive: true });
    cpSync(join(CHECKOUT, "test/package/planted.js"), site.path("planted.js"));
    uniformOptimum = (await inNode.solve(inNode.randomGame({ distribution: "uniform", agents: 22, seed: 7 }), { algorithm: "aipa" })).value;
  });
  afterAll(() => site.remove());

  describe.each([
    ["isolated", true],
    ["not isolated", false],
  ])("%s", (_, isolated) => {
    const open = async (prepare = watchWorkers) => openPage(await serveFolder(site.folder, isolated ? ISOLATION : {}), { prepare });

    test("solves 22 agents, on workers only where memory is shared", async () => {
      const page = await open();
      const result = await page.evaluate(async () => {
        const game = plantedGame(tableGame, 22, 4);
        let result;
        // A worker that starts late finds the work done.
        do result = await solve(game, { threads: 2 });
        while (crossOriginIsolated && finished === 0);
        return result;
      });
      expect(result).toMatchObject({ status: "optimal", value: 22, coalitions: plantedStructure(22, 4).map((members) => ({ members })) });
      expect(page.workers().length > 0).toBe(isolated);
    });

    test("draws frames and reports progress during a solve that agrees with Node's", async () => {
      const page = await open();
      const { value, frames, reports } = await page.evaluate(async () => {
        let [frames, reports] = [0, 0];
        const draw = () => ((frames += reports > 0), requestAnimationFrame(draw));
        draw();
        const { value } = await solve(randomGame({ distribution: "uniform", agents: 22, seed: 7 }), { onProgress: () => reports++ });
        await solve(randomGame({ distribution: "ndcs", agents: 24, seed: 7 }), { onProgress: () => reports++ });
        return { value, frames, reports };
      });
      expect(value).toBe(uniformOptimum);
      expect(Math.min(frames, reports)).toBeGreaterThan(1);
    });

    test.each(["aipa", "dp"])("a click cancels a long run of %s", async (algorithm) => {
      const page = await open();
      await page.evaluate((algorithm) => {
        const controller = new AbortController();
        document.querySelector("button").onclick = () => controller.abort();
        const onProgress = ({ phase }) => (document.title = phase);
        globalThis.outcome = solve(randomGame({ distribution: "ndcs", agents: 24, seed: 1 }), { algorithm, signal: controller.signal, onProgress });
      }, algorithm);
      await page.waitForFunction(() => ["searching", "dp"].includes(document.title));
      await page.click("button");
      const { status, value, bound, coalitions } = await page.evaluate(() => globalThis.outcome);
      expect(status).toBe("aborted");
      if (algorithm === "dp") return;
      expect(bound).toBeGreaterThan(value);
      expect(coalitions.flatMap(({ members }) => members)).toHaveLength(24);
    });

    test("refuses a table that is too large for the device, and solves the next game", async () => {
      const page = await open(() => Object.defineProperty(navigator, "deviceMemory", { value: 2 }));
      const outcomes = await page.evaluate(async () => [
        await (async () => tableGame({ agents: 28 }))().catch(String),
        await solve(randomGame({ distribution: "ndcs", agents: 29, seed: 1 }), { algorithm: "aipa" }).catch(String),
        (await solve(tableGame([0, 3, 4, 9]))).value,
      ]);
      expect(outcomes).toEqual([
        expect.stringMatching(/^InputError: A table of 28 agents takes 2.* GiB, but this device offers 1 GiB/),
        expect.stringMatching(/^InputError: A table of 29 agents takes 4.* GiB, but this device offers 1 GiB/),
        9,
      ]);
    });

    test("says so when the browser refuses the memory", async () => {
      const page = await open();
      const message = await page.evaluate(async () => {
        WebAssembly.Memory = function () {
          throw new RangeError("could not allocate memory");
        };
        return solve(randomGame({ distribution: "ndcs", agents: 22, seed: 1 })).catch(String);
      });
      expect(message).toMatch(/^InputError: This device refused .* of memory/);
    });
  });

  describe("under a Content Security Policy", () => {
    const WASM_ONLY = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'";

    async function solveUnder(policy: string, { wasm = "", isolated = true } = {}) {
      const url = await serveFolder(site.folder, { ...(isolated && ISOLATION), "Content-Security-Policy": policy });
      const page = await openPage(`${url}policy.html?wasm=${wasm}`);
      return { outcome: await page.evaluate(() => globalThis.outcome), workers: page.workers().length };
    }

    test.each([
      ["the embedded kernels", ""],
      ["kernels.wasm", "kernels.wasm"],
      ["kernels.shared.wasm", "kernels.shared.wasm"],
    ])("with workers forbidden, the calling thread solves on %s", async (_, wasm) => {
      expect(await solveUnder(WASM_ONLY, { wasm })).toEqual({ outcome: uniformOptimum, workers: 0 });
    });

    test("Trusted Types, which make starting a worker throw, do the same", async () => {
      expect(await solveUnder(`${WASM_ONLY}; require-trusted-types-for 'script'`)).toEqual({ outcome: uniformOptimum, workers: 0 });
    });

    test("blob workers bring the threads back", async () => {
      const { outcome, workers } = await solveUnder(`${WASM_ONLY}; worker-src blob:`, { wasm: "kernels.shared.wasm" });
      expect(outcome).toBe(uniformOptimum);
      expect(workers).toBeGreaterThan(0);
    });

    test("the shared kernels are refused on a page that is not isolated", async () => {
      expect((await solveUnder(WASM_ONLY, { wasm: "kernels.shared.wasm", isolated: false })).outcome).toMatch(/InputError: useWasm/);
    });

    test("where Wasm may not be compiled, the error says what to allow", async () => {
      expect((await solveUnder("default-src 'self'")).outcome).toMatch(/'wasm-unsafe-eval'/);
    });
  });
});

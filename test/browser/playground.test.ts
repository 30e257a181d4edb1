import { readFileSync } from "node:fs";
import { join } from "node:path";
import Papa from "papaparse";
import type { Page } from "playwright-core";
import { build, createServer } from "vite";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { randomGame, solve } from "../../src/index.js";
import { CHECKOUT, Project } from "../package/project.js";
import { executablePath, ISOLATION, openPage, serveFolder } from "./chromium.js";
import { plantedNetwork, plantedTeams, workbook } from "./playground-inputs.js";

const root = join(CHECKOUT, "playground");

const text = (page: Page, id: string) => page.locator(`#${id}`).textContent();
const showsStatus = (page: Page, status: string) => page.locator("#status", { hasText: status }).waitFor();
const cards = (page: Page) => page.locator("#coalitions li").evaluateAll((all) => all.map((card) => Array.from(card.querySelectorAll("p bdi"), (name) => name.textContent)));
const sizes = async (page: Page) => (await cards(page)).map(({ length }) => length).sort((a, b) => a - b);
const sorted = (teams: string[][]) => teams.map((team) => team.toSorted()).sort();

/** Waits until a run has ended with this status, and its payoffs are done. */
async function ends(page: Page, status = "Proven best") {
  await showsStatus(page, status);
  await page.locator("#solve", { hasText: "Solve" }).waitFor();
}

async function download(page: Page, name: string) {
  const [file] = await Promise.all([page.waitForEvent("download"), page.getByRole("button", { name }).click()]);
  return readFileSync(await file.path(), "utf8");
}

const downloadRows = async (page: Page) => Papa.parse(await download(page, "Download CSV"), { header: true, skipEmptyLines: true }).data;
const upload = (page: Page, name: string, contents: string | Uint8Array) => page.setInputFiles("#file", { name, mimeType: "", buffer: Buffer.from(contents) });

async function drop(page: Page, name: string, contents: string) {
  const dataTransfer = await page.evaluateHandle(([name, contents]) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([contents], name));
    return transfer;
  }, [name, contents]);
  await page.dispatchEvent("main", "drop", { dataTransfer });
}

async function paste(page: Page, cells: string) {
  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await page.getByLabel("Paste from a spreadsheet").click();
  await page.evaluate((cells) => navigator.clipboard.writeText(cells), cells);
  await page.keyboard.press("ControlOrMeta+V");
}

async function keep(page: Page, rule: "Together" | "Apart", ...names: string[]) {
  for (const [i, name] of names.entries()) await page.getByLabel(`Name ${i + 1}`).selectOption(name);
  await page.getByRole("button", { name: rule, exact: true }).click();
}

describe.skipIf(!executablePath)("the playground", () => {
  let site: Project;
  let modules: string[];
  beforeAll(async () => {
    site = new Project();
    const { output } = await build({ root, logLevel: "error", build: { outDir: site.folder } });
    modules = output.flatMap(({ moduleIds = [] }) => moduleIds);
  });
  afterAll(() => site.remove());

  /** Every task but the race opens by solving its sample. */
  async function open(task = "", options = {}, headers = ISOLATION) {
    const page = await openPage(`${await serveFolder(site.folder, headers, "/some/path/")}#${task}`, options);
    if (task !== "race") await ends(page);
    return page;
  }

  test("is built from the package's entry points, and from none of its sources", () => {
    expect(modules.filter((id) => id.startsWith(join(CHECKOUT, "build/lib")))).not.toEqual([]);
    expect(modules.filter((id) => /^(src|assembly)\//.test(id.replace(CHECKOUT, "")))).toEqual([]);
  });

  test("a teacher goes from a pasted matrix of 60 to a file of teams", async () => {
    const page = await open();
    expect(await sizes(page)).toEqual([3, 4, 4, 4, 4, 4]);
    const { names, teams, cells } = plantedTeams(60, 5, ["Zoë Núñez", "<img src=x onerror=alert(1)>", "=1+1", "O'Brien, Seán"]);
    await paste(page, cells);
    await page.getByLabel("Team size").fill("5");
    await page.getByLabel("Time limit").clear();
    await ends(page);
    expect(await text(page, "kind")).toMatch(/table of pairs of 60 people/);
    expect(await page.locator("#names bdi").allTextContents()).toEqual(names);
    expect(sorted(await cards(page))).toEqual(sorted(teams));
    expect(await page.locator("main img").count()).toBe(0);
    expect(await page.locator("#network .node").count()).toBe(60);

    await keep(page, "Apart", teams[0][0], teams[0][1]);
    await keep(page, "Together", teams[2][0], teams[3][0]);
    await ends(page);
    const rows = await downloadRows(page);
    expect(rows.map(({ Name }) => Name).sort()).toEqual(names.map((name) => name.replace(/^=/, "'=")).sort());
    const teamOf = (name: string) => rows.find(({ Name }) => Name.replace(/^'/, "") === name).Team;
    expect(teamOf(teams[0][0])).not.toBe(teamOf(teams[0][1]));
    expect(teamOf(teams[2][0])).toBe(teamOf(teams[3][0]));
    expect((await cards(page)).map((team) => team.map(teamOf))).toEqual(teams.map((_, i) => Array(5).fill(String(i + 1))));
  });

  test("sizes that do not divide, a number of teams, runners-up, and rules that cannot be met", async () => {
    const page = await open();
    const { names, cells } = plantedTeams(11, 4);
    await paste(page, cells);
    await ends(page);
    expect(await sizes(page)).toEqual([3, 4, 4]);
    await page.getByLabel("does not divide").selectOption("1 team of 5 and 1 of 6");
    await ends(page);
    expect(await sizes(page)).toEqual([5, 6]);

    await page.getByText("By number").click();
    await page.getByLabel("Number of teams").fill("5");
    await page.getByLabel("Runners-up").fill("2");
    await ends(page);
    const best = await cards(page);
    await page.getByText("No. 3").click();
    expect(await sizes(page)).toEqual([2, 2, 2, 2, 3]);
    expect(await cards(page)).not.toEqual(best);
    expect((await downloadRows(page)).map(({ Name }) => Name)).toEqual((await cards(page)).flat());

    await page.getByLabel("Number of teams").fill("12");
    await ends(page, "Not solved");
    expect(await text(page, "messages")).toBe("“Number of teams” is 12, but the data has only 11 people.");
    await page.getByLabel("Number of teams").fill("1");
    await keep(page, "Apart", names[0], names[1]);
    await ends(page, "Impossible");
    expect(await text(page, "messages")).toMatch(/change “Number of teams” or remove a rule made with “Apart”/);
    expect(await page.isDisabled("#download-csv")).toBe(true);
    await page.getByRole("button", { name: /^Remove apart/ }).click();
    await ends(page);

    await page.getByText("Share a cost").click();
    await page.locator("#payoff-table tfoot").waitFor();
    await page.goBack();
    await page.locator("#answer-title", { hasText: "1 team" }).waitFor();
    expect(await sizes(page)).toEqual([11]);
  });

  test("a workbook offers its sheets, and a reader's message names a control", async () => {
    const page = await open();
    const sheet = (people: number) => plantedTeams(people, 4).cells.trimEnd().split("\r\n").map((row) => row.split("\t"));
    await upload(page, "classes.xlsx", workbook({ "Year 7": sheet(8), "Year 8": sheet(12) }));
    await page.getByLabel("Sheet", { exact: true }).selectOption("Year 8");
    await ends(page);
    expect(await sizes(page)).toEqual([4, 4, 4]);

    await upload(page, "values.txt", "1\n2\n3\n4\n5\n6\n7\n");
    await ends(page, "Not solved");
    expect(await text(page, "messages")).toMatch(/^values\.txt.*“Order of values”/s);
    expect(await text(page, "messages")).not.toMatch(/--order/);
    await page.getByLabel("Order of values").selectOption("size");
    await ends(page);
    expect(await text(page, "value")).toBe("7");
  });

  test("a network of 200 nodes is coloured by community, and zooming shows more names", async () => {
    const page = await open("communities");
    await page.getByLabel("Time limit").clear();
    await drop(page, "rings.csv", plantedNetwork(10, 20));
    await page.locator("#kind", { hasText: "200 nodes" }).waitFor();
    await ends(page);
    expect(await sizes(page)).toEqual(Array(10).fill(20));
    const fills = await page.locator("#network .node").evaluateAll((nodes) => nodes.map((node) => [node.textContent.split("-")[0], getComputedStyle(node).fill]));
    expect([fills.length, new Set(fills.map(String)).size, new Set(fills.map(([, fill]) => fill)).size]).toEqual([200, 10, 10]);
    const before = await page.locator("#network .name").count();
    for (let i = 0; i < 2; i++) await page.getByLabel("Zoom in").click();
    expect(await page.locator("#network .name").count()).toBeGreaterThan(before);
  });

  test("bids name their winners and what stays unsold", async () => {
    const page = await open("bids");
    await upload(page, "lots.csv", "Bidder,coalition,bid\nX,north,6\nX,south,7\nY,north + east,2\nY,north,3\n");
    await page.locator("#kind", { hasText: "3 items" }).waitFor();
    await ends(page);
    expect((await downloadRows(page)).map(({ Name, Winner }) => `${Name} ${Winner}`).sort()).toEqual(["east ", "north Y", "south X"]);
    expect((await page.locator("#coalitions h3").allTextContents()).sort()).toEqual(["Unassigned", "X", "Y"]);
    await page.getByLabel("Some may stay unassigned").uncheck();
    await ends(page);
    expect(await text(page, "value")).toBe("9");
  });

  test("a cost is shared, with the nucleolus beside the other payoffs", async () => {
    const page = await open("costs");
    // One runway serves all, so a group pays for the longest that it needs.
    await paste(page, "coalition\tcost\nAnn\t6\nBob\t12\nCy\t24\nAnn + Bob\t12\nAnn + Cy\t24\nBob + Cy\t24\nAnn + Bob + Cy\t24\n");
    await ends(page);
    const rows = await downloadRows(page);
    const column = (title: string) => rows.map((row) => Number(Number(row[title]).toFixed(6)));
    expect([column("Alone"), column("Shapley"), column("Nucleolus")]).toEqual([[6, 12, 24], [2, 5, 17], [3, 4.5, 16.5]]);
    expect(await page.locator("#payoff-table thead th").allTextContents()).toEqual(["Name", "Alone", "Shapley", "Nucleolus", "Stable"]);
    expect(await page.locator("#payoff-table td:nth-child(4) .amount").allTextContents()).toEqual(["3.00", "4.50", "16.50"]);
  });

  test("a random game is solved without isolation, and the manual is beside the page", async () => {
    const page = await open("random", {}, {});
    expect(await text(page, "engine")).toMatch(/not isolated/);
    await page.getByLabel("Distribution").selectOption("gamma");
    await page.getByLabel("Seed").fill("5");
    await page.getByLabel("Agents").fill("10");
    await ends(page);
    const { value, coalitions } = await solve(randomGame({ distribution: "gamma", agents: 10, seed: 5 }));
    expect(await cards(page)).toEqual(coalitions.map(({ names }) => names));
    expect(JSON.parse(await download(page, "Download JSON"))).toMatchObject({ status: "optimal", value, coalitions });
    await page.getByText("Who gets what").click();
    await page.locator("#payoff-table tfoot").waitFor();
    expect(await page.locator("#payoff-table tbody tr").count()).toBe(10);

    await page.goto(await page.getByRole("link", { name: "Manual" }).evaluate((link) => link.href));
    await page.locator("main a[href='embedding.html#threads']").click();
    expect(await page.locator(":target").textContent()).toBe("Threads");
  });

  test("a long run is set up, watched and stopped by keyboard, or ends at its time limit", async () => {
    const page = await open("random");
    await page.getByLabel("Agents").focus();
    for (const key of ["ArrowLeft", "Tab", "ArrowDown"]) await page.keyboard.press(key);
    for (const stopKey of ["Escape", "Enter"]) {
      await page.locator("#outcome", { hasText: "so far" }).waitFor();
      const picture = () => page.locator("#chart canvas").evaluate((canvas) => canvas.toDataURL());
      await expect.poll(picture, { timeout: 60_000 }).not.toBe(await picture());
      await page.keyboard.press(stopKey);
      await ends(page, "Stopped");
      expect((await cards(page)).flat()).toHaveLength(23);
      expect(await text(page, "outcome")).toMatch(/You stopped.*A better one may exist/);
      await page.locator("#solve").press("Enter");
    }
    await page.getByLabel("Time limit").fill("0");
    await ends(page, "Out of time");
    expect(await page.isHidden("#search")).toBe(true);
  });

  test("a table too large for the device is refused", async () => {
    const page = await open("random", { prepare: () => Object.defineProperty(navigator, "deviceMemory", { value: 2 }) });
    await page.getByLabel("Algorithm").selectOption("aipa");
    await page.getByLabel("Agents").fill("30");
    await ends(page, "Not solved");
    expect(await text(page, "messages")).toMatch(/this device offers 1 GiB/);
  });

  test("the race ends with three proofs of one optimum, caps a lap, and can be stopped", async () => {
    const page = await open("race", {}, {});
    await page.fill("#race-agents", "12");
    await page.click("#start-race");
    await page.locator("#verdict", { hasText: "All three agree" }).waitFor();
    expect(await page.locator("#lanes li", { hasText: "proven" }).count()).toBe(3);

    // The page's clock runs fast, so that the cap comes soon.
    await page.evaluate(() => (performance.now = ((now) => () => 10 * now())(performance.now.bind(performance))));
    await page.fill("#race-agents", "23");
    await page.click("#start-race");
    await page.locator("#lanes li:nth-child(3)", { hasText: "best so far" }).waitFor();
    expect(await page.textContent("#lanes li:nth-child(2)")).toMatch(/out of time/);
    await page.click("#start-race");
    await page.locator("#verdict", { hasText: "stopped" }).waitFor();
  });

  test("nothing sticks out on a narrow phone", async () => {
    const page = await open("", { viewport: { width: 320, height: 640 }, hasTouch: true });
    const overflow = () => page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
    await page.getByText("Rules", { exact: true }).click();
    await page.getByLabel("Zoom in").click();
    expect(await overflow()).toBe(0);
    await drop(page, `${"long".repeat(30)}.csv`, `coalition,value\n${"Long".repeat(40)},123456789\n`);
    await page.getByText("Who gets what").click();
    await page.waitForFunction(() => document.querySelectorAll("#payoff-table tbody tr").length === 1);
    expect(await overflow()).toBe(0);
  });

  test("the development server isolates the page and serves the manual", async () => {
    const server = await createServer({ root, logLevel: "error", cacheDir: site.path(".vite"), server: { host: "127.0.0.1", port: 0 } });
    onTestFinished(() => server.close());
    await server.listen();
    const [url] = server.resolvedUrls!.local;
    const page = await openPage(url);
    await ends(page);
    expect(await text(page, "engine")).toMatch(/SIMD · \d+ threads?$/);
    expect(await (await fetch(`${url}manual/playground.html`)).text()).toMatch(/<h1.*>Playground</);
  });
});

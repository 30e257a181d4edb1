import { once } from "node:events";
import { expect, test } from "vitest";
import { commandIn } from "./command.js";

const { run, start } = commandIn({});
const lines = async (line) => (await run(`shares ${line}`)).stdout.trim().split("\n");
const cells = async (line) => (await lines(line)).map((row) => row.split(/\s+/).join(" "));

test("prints who computes how many", async () => {
  expect(await cells("--agents 6")).toEqual(["worker coalitions", "1 11", "2 11", "3 11", "4 10", "5 10", "6 10", "total 63"]);
  expect(await cells("--agents 6 --worker 4")).toEqual(["worker coalitions", "4 10"]);
});

test("counts exactly, with one worker for each time", async () => {
  expect((await cells("--agents 100 --sizes 50 --times 10,30")).slice(1)).toEqual([
    "1 75668508409173145001109372942",
    "2 25222836136391048333703124314",
    "total 100891344545564193334812497256",
  ]);
});

test("lists coalitions with agents counted from 1", async () => {
  expect(await lines("--agents 7 --sizes 4 --worker 1 --list")).toEqual(["3,5,6,7", "4,5,6,7", "1,2,3,4", "1,2,3,5", "1,2,3,6"]);
  expect(await lines("--agents 6 --available 4,a1,3 --sizes 2 --workers 2 --list")).toEqual(["1\t1,4", "1\t1,3", "2\t3,4"]);
});

test("a share that could never be finished starts at once, and ends quietly with its reader", async () => {
  const { child, ended } = start("shares --agents 100 --sizes 50 --worker 37 --list");
  const [text] = await once(child.stdout, "data");
  child.stdout.destroy();
  expect(new Set(text.split("\n")[0].split(",")).size).toBe(50);
  expect(await ended).toMatchObject({ status: 0, stderr: "" });
});

test.each([
  ["--agents 6 --worker 0", "--worker counts from 1 to 6"],
  ["--agents 6 --workers 2 --worker 3", "--worker counts from 1 to 2"],
  ["--agents 6 --sizes 2,7", "no coalition of size 7"],
  ["--agents 6 --available 1,9", 'there is no agent "9"'],
  ["--agents 6 --workers 3 --times 1,2", "Expected 3 times"],
  ["--agents 6 --times 1,0", "positive numbers"],
])("refuses %s", async (line, message) => {
  expect(await run(`shares ${line}`)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
});

test("--exclude-own lists the grand coalition apart", async () => {
  expect((await run("shares --agents 3 --exclude-own --list")).stdout).toBe("1\t2\n1\t2,3\n2\t3\n2\t1,3\n3\t1\n3\t1,2\n-\t1,2,3\n");
});

// The formats json, orlib, cats and mps.
import { describe, expect, test } from "vitest";
import { solve } from "../../src/index.js";
import { expectRefused, gameIn, read } from "./inputs.js";

async function best(text, options) {
  const { game, minimize } = await read(text, options);
  return (await solve(game, { minimize })).value;
}

describe("json", () => {
  const JSON_FILE = { name: "game.json" };

  test.each([
    ['{ "version": 1, "values": [0, 3, "-Infinity", -Infinity] }', [0, 3, -Infinity, -Infinity]],
    ["[3, 4, 9,] // Ann's", [0, 3, 4, 9]],
    ['{ "coalitions": [{ "members": ["Bob", 0], "value": 9 }], "agents": ["Ann", "Bob"], "title": "Us" }', ["Ann·Bob=9"]],
    ['[{ "members": [2, 0], "value": "1.5" }, { "members": [], "value": 0 }]', ["a1·a3=1.5"]],
    ['{ "n": 2, "values": { "[]": 0, "[1]": 4, "[0, 1]": 9 } }', ["a2=4", "a1·a2=9"]],
    ['{ "players": ["Ann", "Bob"], "v": { "1": 3, "2": 4, "1,2": 9 } }', ["Ann=3", "Bob=4", "Ann·Bob=9"]],
    ['{ "agents": ["Bob", "Ann"], "values": { "Ann": 3, "Bob": 4, "Ann + Bob": 9 } }', ["Ann=3", "Bob=4", "Bob·Ann=9"]],
    ['{ "A": 3, "B": 4, "AB": 9 }', ["A=3", "B=4", "A·B=9"]],
  ])("%s", async (text, expected) => expect(await gameIn(text, JSON_FILE)).toEqual(expected));

  test("a file can name its agents, minimise, and let agents stay unassigned", async () => {
    expect((await read('{ "agents": ["Ann", "Bob"], "values": [0, 3, 4, 9] }')).game.names).toEqual(["Ann", "Bob"]);
    expect(await best('{ "minimize": true, "values": [0, 3, 4, 9] }')).toBe(7);
    expect(await best('{ "agents": 3, "unassigned": true, "coalitions": [{ "members": [0, 1], "value": 5 }] }')).toBe(5);
  });

  test.each([
    ['{ "minimise": true, "values": [0, 1] }', /the key "minimise" is ignored/],
    ['[{ "members": [0], "value": 1 },\n { "members": [0], "value": 2 }]', /line 2, column 2: the coalition \{a1\} is listed again/],
  ])("warns of %s", (text, warning) => gameIn(text, JSON_FILE, warning));

  test.each([
    ['{ "version": 2, "values": {} }', /line 1, column 14: the file has version 2, but this program reads version 1/],
    ['{ "values": [0,\n 1,\n null, 3] }', /line 3, column 2: .*"null".*-Infinity/],
    ['{ "values": [0, NaN] }', /column 17: .*"NaN"/],
    ['{ "values": [0, 1e999] }', /too large/],
    ['{ "values": [0, 1', /cut short/],
    ['{ "values": [0 1] }', /column 16: expected "," or "\]", but found "1"/],
    ['{ "values": [0, 1] } {}', /expected the end of the file/],
    ['{ "values": [0, 1], "values": [0, 2] }', /"values" is given twice/],
    ['{ "values": [0, 1], "coalitions": [] }', /has both/],
    ['{ "agents": 3, "values": [0, 1] }', /2 values are for 1 agents, but 3/],
    ['{ "minimize": "yes", "values": [0, 1] }', /minimize must be true or false/],
    ['{ "agents": ["Ann"], "coalitions": [{ "members": ["Bob"], "value": 1 }] }', /column 37: members: no agent is named "Bob"/],
    ['[{ "members": ["Ann", 1], "value": 1 }]', /mix names and indices/],
    ['[{ "members": ["Ann"] }]', /a value must be a number, but is missing/],
    ['[{ "coalition": ["Ann"], "value": 1 }]', /expected a coalition like/],
    ["{}", /expected "values"/],
    ['{ "n": 2, "values": { "[0]": 1, "[0, 2]": 1 } }', /the agent "2", who is not one of the 2/],
    ['{ "values": { "A": 1,\n "B": null } }', /line 2, column 7: .*"null"/],
    ['{ "nodes": [], "links": [] }', /node-link JSON/],
  ])("refuses %s", (text, message) => expectRefused(text, JSON_FILE, message));

  test("refuses a flag that the file contradicts", () => expectRefused('{ "minimize": false, "values": [0, 1] }', { minimize: true }, /sets minimize to false/));
});

describe("orlib", () => {
  const ORLIB = { format: "orlib" };

  test("is minimised, goes by tokens and not lines, and keeps the cheaper of two equal columns", async () => {
    const text = "3 4 9 2\n1 2 5 2 2\n1 7 1 3 13 3 1\n2 3";
    expect(await gameIn(text, ORLIB)).toEqual(["a1·a2=9", "a1·a2=5", "a3=7", "a1·a2·a3=13"]);
    expect(await best(text, ORLIB)).toBe(12);
  });

  test.each([
    ["2 2\n5 1 1\n5 1 3", /line 3: a row must be a whole number from 1 to 2, but is 3/],
    ["2 1\n5 2 1 1", /line 2: row 1 is in the coalition twice/],
    ["2 2\n5 1 1\n5 2 1", /cut short: it has 1 of its 2 columns/],
    ["2 1\n5 1 1\n5 1 2", /line 3: the file goes on after the 1 columns/],
    ["2", /ends before them/],
  ])("refuses %j", (text, message) => expectRefused(text, ORLIB, message));
});

describe("cats", () => {
  const auction = (...bids) => `% An auction\ngoods 3\nbids 2\ndummy 1\n${bids.join("\n")}`;

  test("goods may stay unsold, and a dummy lets only one of its bids win", async () => {
    expect(await best(auction("0\t10\t0\t3\t#", "1\t8\t1\t3\t#"))).toBe(10);
    expect(await best(auction("0\t10\t0\t3\t#", "1\t8\t1\t#"))).toBe(18);
  });

  test("the header's count of bids may be wrong", async () => {
    expect(await gameIn(auction("0 1 0 #", "1 2 1 #", "2 3 2 #"))).toHaveLength(3);
    expect(await gameIn(auction("0 1 0 #"), {}, /states 2 bids, but the file has 1/)).toEqual(["good0=1"]);
  });

  test.each([
    [auction("0 1 0 #", "1 2 4 #"), /line 6: a good must be a whole number from 0 to 3, but is 4/],
    [auction("0 1 0 #", "1 free 1 #"), /line 6: expected a number, but found "free"/],
    [auction("0 1 #"), /line 5: expected a bid like/],
    [auction("0 1 0 #", "1 2 1"), /cut short/],
    [auction(), /found no bids/],
  ])("refuses %j", (text, message) => expectRefused(text, {}, message));
});

describe("mps", () => {
  const MODEL = `* Two flights
NAME  crews
ROWS
 N  cost
 E  f1
 E  f2
COLUMNS
    M1  'MARKER'  'INTORG'
    x  cost  3  f1  1
    y  cost  4  f2  1.0
    z  cost  9.5  f1  1
    z  f2  1
    M2  'MARKER'  'INTEND'
RHS
    rhs  f1  1  f2  1
BOUNDS
 UP bnd  x  1
ENDATA`;
  const PACKING = MODEL.replaceAll(" E ", " L ");

  test("partitioning is minimised unless the model says otherwise", async () => {
    expect(await gameIn(MODEL)).toEqual(["f1=3", "f2=4", "f1·f2=9.5"]);
    expect(await best(MODEL)).toBe(7);
    for (const sense of ["OBJSENSE\n  MAX", "OBJSENSE MAXIMIZE", "*SENSE:Maximize"]) expect(await best(MODEL.replace("ROWS", `${sense}\nROWS`))).toBe(9.5);
  });

  test("packing leaves rows uncovered", async () => {
    expect(await best(PACKING.replace("cost  3", "cost  -3"))).toBe(-3);
    await gameIn(PACKING, {}, /minimised unless it says otherwise/);
  });

  test("bounds can make columns binary, and sets of bounds and right-hand sides need no name", async () => {
    const text = MODEL.replace(/.*MARKER.*\n/g, "").replace("rhs  ", "").replace(" UP bnd  x  1", " BV x\n BV bnd y\n UI bnd z 1");
    expect(await best(text)).toBe(7);
  });

  test.each([
    [" E  f2", " G  f2", /line 6: row "f2" is of type G .*neither set partitioning nor set packing/],
    [" E  f2", " L  f2", /line 6: row "f2" is of type L, but the rows before it are of type E/],
    ["f2  1.0", "f2  2", /line 10: column "y" has the coefficient 2 in row "f2"/],
    ["f1  1  f2  1", "f1  1  f2  3", /line 15: row "f2" has the right-hand side 3/],
    ["f1  1  f2  1", "f1  1", /row "f2" has the right-hand side 0/],
    ["f1  1  f2  1", "f1  1  f2  1  cost  5", /the objective row "cost" has a constant/],
    ["RHS\n", "    s  f1  1\nRHS\n", /column "s" is continuous/],
    ["    z  f2  1\n", "    z  f2  1\n    w  cost  -1\n", /column "w" is in no row/],
    ["    z  f2  1\n", "    x  f2  1\n", /line 12: the entries of column "x" are not together/],
    [" UP bnd  x  1", " FX bnd  x  1", /line 17: column "x" has the bound "FX 1"/],
    ["BOUNDS", "RANGES\n  r  f1  1\nBOUNDS", /line 17: row "f1" has a range/],
    ["ENDATA", "QUADOBJ\n x x 1\nENDATA", /QUADOBJ section/],
    ["ENDATA", "", /cut short/],
  ])("refuses %j changed to %j", (from, to, message) => expectRefused(MODEL.replace(from, to), {}, message));
});

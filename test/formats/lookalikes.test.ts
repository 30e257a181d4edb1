// Sheets that hold no game are refused as what they are, and lists that only resemble them are still read.
import { expect, test } from "vitest";
import { seeded } from "../games.js";
import { expectRefused, gameIn, read } from "./inputs.js";

const CSV = { name: "game.csv" };
const FIRST = ["Ann", "Bob", "Cy", "Dee", "Eve", "Fay", "Gus", "Hal", "Ivy", "Jo", "Max", "Zoë", "Thomas"];
const LAST = ["Lee", "Ray", "Fox", "Kim", "Orr", "O'Neil", "Smith-Jones", "Thomas"];

/** Each letter of a layout is a column. */
test.each([
  ["Name|Mark", "nm"], ["Student|Score", "nm"], ["", "nm"], ["Schüler|Punkte", "nm"], ["Players|Score", "nm"], ["Mark|Name", "mn"],
  ["Name|Grade", "rm"], ["First name|Last name|Score", "flm"], ["First|Last|Mark", "flm"], ["Nom|Prénom|Note", "lfm"],
  ["ID|Name|Score", "inm"], ["Student ID|Mark", "im"], ["id|score", "im"], ["Name|Email|Year", "nem"], ["Email|Score", "em"],
  ["Name|Class|Mark", "ncm"], ["Name|Team|Score", "ncm"], ["Pupil|Group|Age", "ngm"], ["Student|Level|Mark", "igm"], ["Student|Test 1|Test 2", "igg"],
  ["Name|Maths|English|Art|PE", "nmmmm"], ["Schüler|Mathe|Deutsch|Kunst|Sport", "nmmmm"], ["Name|Q1|Q2|Q3|Score", "nbbbg"],
  ["Timestamp|Email Address|Score|Your name", "temn"], ["Name|Friends|Score", "nwg"], ["Name|Preferred partner|Skill", "npg"],
])("a list of people headed %j", async (header, layout) => {
  for (const [seed, count] of [4, 7, 16, 30].entries()) {
    const random = seeded(seed);
    const people = Array.from({ length: count }, (_, i) => [FIRST[(5 * i) % FIRST.length], LAST[i % LAST.length]]).filter(([first, last]) => first !== last);
    const rows = people.map(([first, last], i) => {
      const cells = {
        n: `${first} ${last}`, r: `${last}, ${first}`, f: first, l: last, i: i + 1, e: `${first}.${last}@example.org`, t: `2026/01/12 9:${10 + i}:00`,
        c: random.pick(["7A", "7B"]), p: people[(i + 1) % people.length].join(" "), w: `${FIRST[i % 3]}, ${FIRST[1 + (i % 3)]}`,
      };
      return [...layout].map((kind) => cells[kind] ?? { m: random.int(40, 99), g: random.int(1, 3), b: random.int(0, 1) }[kind]);
    });
    for (const delimiter of [";", "\t"]) {
      await expectRefused([...(header ? [header.split("|")] : []), ...rows].map((row) => row.join(delimiter)).join("\n"), CSV, /looks like a list of people/);
    }
  }
});

test.each([
  ["Ann\nBob\nCy\nDee", /a list of people/],
  ["student,project,rank\nAnn,Robot,1\nAnn,Garden,2\nBob,Garden,1\nBob,Robot,2", /a list of people/],
  ["Student,First choice,Second choice\n1,2,3\n2,1,4\n3,4,1\n4,3,1", /a list of people/],
  ["Student,Choice 1,Choice 2,Choice 3,Choice 4\n1,2,3,4,\n2,1,4,3,\n3,4,1,2,\n4,3,2,1,", /a list of people/],
  ["Student,Choice 1,Choice 2,Choice 3\n1,2,3,4\n2,1,4,3\n3,4,1,2\n4,3,2,1", /a list of people/],
  ["101,12,80\n102,12,75\n103,11,60", /a list of people/],
  ["Group,Robot,Garden,Website,Bridge\n0,2,1,3,4\n1,1,3,2,4\n2,3,1,4,2\n3,4,2,1,3", /a list of people.*--format matrix/],
  ["Guest\tPartner\tGroup\nAnn Adams\tBob Adams\tCircle 0\nBob Adams\tAnn Adams\tCircle 0", /a list of people/],
  ["Team,Score\nLeeds United,3\nMan United,4\nMan City,2\nHull City,1", /a list of people or things.*--format csv/],
  ["state,votes\nNorth Vale,4\nSouth Vale,4\nEast Moor,4\nLakeside,2\nUpland,2\nIsle,1", /voters and their weights.*--format csv/],
  ["State,Population,Seats\nVirginia,86,13\nWest Virginia,18,4\nOhio,118,17", /voters and their weights/],
  ["4,4,4,2,2,1,1,1", /voters and their weights.*--format vector/],
  ["DE,FR,IT,NL\n4,2,4,1", /voters and their weights/],
  ["Name,Ann,Bob,Cy\nAnn,-1,great,poor\nBob,great,-1,fine\nCy,poor,fine,-1", /words in place of scores/],
  ["Guest 1,Guest 2,Relation\nAnn,Bob,together\nBob,Cy,apart", /words in place of scores/],
])("%j is no game", (text, message) => expectRefused(text, CSV, message));

test.each([
  ["coalition,value\nAnn Bob,5\nCy,1", {}, ["Ann·Bob=5", "Cy=1"]],
  ["Members,Value\nAnn Bob,5\nCy,1", {}, ["Ann·Bob=5", "Cy=1"]],
  ["Ann + Bob,5\nCy,1", {}, ["Ann·Bob=5", "Cy=1"]],
  ["Name,Mark\nAnn Bob,5\nCy,1", { format: "csv" }, ["Ann·Bob=5", "Cy=1"]],
  ["Player,Score\nAnn,3\nBob,4\nAnn Bob,9", {}, ["Ann=3", "Bob=4", "Ann·Bob=9"]],
  ["Party,Votes\nA,3\nB,4\nAB,7", {}, ["A=3", "B=4", "A·B=7"]],
  ["Ann Bob,5\nBob Cy,4\nCy Di,3", {}, ["Ann·Bob=5", "Bob·Cy=4", "Cy·Di=3"]],
  ["Worker,Machine,Fit\nAnn,Saw,2\nAnn,Drill,-1\nBob,Saw,3", {}, ["Ann·Saw=2", "Ann·Drill=-1", "Saw·Bob=3"]],
  ["Name,Class,Mark\nAnn,7A,2\nBob,7A,1", { format: "edges" }, ["Ann·7A=2", "7A·Bob=1"]],
])("%j shows what it is, or is said to be", async (text, options, expected) => expect(await gameIn(text, { ...CSV, ...options })).toEqual(expected));

test("numbers that count the rows are agents in a file that is said to be csv", async () => {
  for (const count of [3, 4, 7]) {
    const text = `coalition,value\n${Array.from({ length: count }, (_, i) => `${i + 1},5`).join("\n")}`;
    expect((await read(text, { format: "csv" })).game.agents).toBe(count);
  }
});

test("a rank that gives the values of coalitions gets a warning", async () => {
  expect(await gameIn("coalition,rank\nAnn,2\nBob,3\nAnn Bob,1", CSV, /"rank" does not look like scores/)).toHaveLength(3);
});

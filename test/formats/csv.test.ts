import { describe, expect, test } from "vitest";
import { solve } from "../../src/index.js";
import { seeded } from "../games.js";
import { bits, optimum } from "../oracle.js";
import { expectRefused, gameIn, read } from "./inputs.js";

const CSV = { name: "game.csv" };
const ANN_BOB = ["Ann=3", "Bob=4", "Ann·Bob=9.5"];
const sheet = (...rows) => `coalition,value\n${rows.join("\n")}\n`;

describe("members", () => {
  test.each([
    "Ann Bob", "Ann  Bob", "Ann,Bob", '"Ann,Bob"', '"Ann, Bob"', "Ann+Bob", "Ann + Bob", "Ann;Bob", "Ann|Bob", "Bob | Ann",
    "{Ann Bob}", "{Ann,Bob}", '"{Ann, Bob}"', `"['Ann', 'Bob']"`, `"frozenset({'Ann', 'Bob'})"`, '"v({Ann, Bob})"',
    "Ann & Bob", "Ann and Bob", "Ann-Bob", "Ann - Bob", "Ann_Bob", '"c(Ann, Bob)"', '"Ann\nBob"', '"Ann +\nBob"', "Ann、Bob",
  ])("%j", async (cell) => {
    expect(await gameIn(sheet("Ann,3", "Bob,4", `${cell},9.5`), CSV)).toEqual(ANN_BOB);
  });

  test.each([
    ["letters run together", ["A,3", "B,4", "BA,9"], ["A=3", "B=4", "A·B=9"]],
    ["digits run together", ["2,4", "1,3", "12,9"], ["2=4", "1=3", "1·2=9"]],
    ["numbers, in numeric order", ["10,3", "9,4", "10,9,7"], ["10=3", "9=4", "9·10=7"]],
    ["spaces in names", ["Ann Lee,3", "Bob,4", "Ann Lee + Bob,9"], ["Ann Lee=3", "Bob=4", "Ann Lee·Bob=9"]],
    ["prose", ["A1,1", "B1,2", "C1,3", '"A1, B1, and C1",9'], ["A1=1", "B1=2", "C1=3", "A1·B1·C1=9"]],
    ["& in a name", ["Lee & Sons,3", "Bob,4", '"Lee & Sons, Bob",9'], ["Lee & Sons=3", "Bob=4", "Lee & Sons·Bob=9"]],
    ["names that only case tells apart", ["a,3", "A,4", "a A,9"], ["a=3", "A=4", "a·A=9"]],
    ["composed and decomposed accents", ["Zo\u00eb,3", "Bob,4", "Zoe\u0308 Bob,9"], ["Zoë=3", "Bob=4", "Zoë·Bob=9"]],
    ["names of Object's properties", ["__proto__,3", "constructor,4", "__proto__ constructor,9"], ["__proto__=3", "constructor=4", "__proto__·constructor=9"]],
    ["the empty coalition", ["{},0", ",0", "Ann,3", "Bob,4", "Ann Bob,9.5"], ANN_BOB],
    ["hyphens between names with underscores", ["P_1,3", "P_2,4", "P_1-P_2,9"], ["P_1=3", "P_2=4", "P_1·P_2=9"]],
    ["hyphens and underscores in names", ["Jo-Ann,3", "team_1,4", "Jo-Ann team_1,9"], ["Jo-Ann=3", "team_1=4", "Jo-Ann·team_1=9"]],
    ["a name in quotes that starts like a comment", ['"# 1",3', "Bob,4", '"# 1 + Bob",9'], ["# 1=3", "Bob=4", "# 1·Bob=9"]],
    ...["EMPTY_SET", "empty set", "None", "Ø", "set()", "-", "0"].map((word) => [`${word} for the empty coalition`, [`${word},0`, "A,3", "B,4", "AB,9"], ["A=3", "B=4", "A·B=9"]]),
    ["an agent named None", ["None,0", "Bob,4", "None Bob,9"], ["None=0", "Bob=4", "None·Bob=9"]],
    ["an agent named Total", ["Total Bob,9", "Bob,4", "Total,3"], ["Total·Bob=9", "Bob=4", "Total=3"]],
  ])("%s", async (_, rows, expected) => {
    expect(await gameIn(sheet(...rows), CSV)).toEqual(expected);
  });
});

test.each([
  ["no header", "Ann,3\nBob,4\nAnn Bob,9.5"],
  ["a header in another language", "Gruppe;Wert\nAnn;3\nBob;4\nAnn Bob;9,5"],
  ["the value first", "VALUE,COALITION\n3,Ann\n4,Bob\n9.5,Ann Bob"],
  ["semicolons both between and inside cells", 'coalition;value\nAnn;3\nBob;4\n"Ann;Bob";9,5'],
  ["a sep line", "sep=|\ncoalition|value\nAnn|3\nBob|4\nAnn,Bob|9.5"],
  ["blank rows and comments", ",\ncoalition,value\nAnn,3\n,\n# later\nBob,4\nAnn Bob,9.5"],
  ["a table that starts at B2", ",,\n,Team,Value\n,Ann,3\n,Bob,4\n,Ann Bob,9.5"],
  ["a note in the margin", "Team,Value\nAnn,3\nBob,4,,check this\nAnn Bob,9.5"],
  ["an index column", ",coalition,value\n0,Ann,3\n1,Bob,4\n2,Ann Bob,9.5"],
  ["labels and notes", 'Team,Members,Value,Notes\nRed,Ann,3,\nBlue,Bob,4,"a, b"\nGreen,"Ann, Bob",9.5,best'],
  ["an unknown heading before another number", "Team,Ertrag,Size\nAnn,3,1\nBob,4,1\nAnn Bob,9.5,2"],
  ["# at the start of a line inside quotes", 'Team,Value,Note\nAnn,3,"first\n# second"\n# a "stray quote\nBob,4,\nAnn Bob,9.5,"x, ""y"""'],
  ["pandas's headings for columns with no names", ",0,1\n0,Ann,3\n1,Bob,4\n2,Ann Bob,9.5"],
  ["a column for each member", "Team,Member 1,Member 2,Value\nRed,Ann,,3\nBlue,Bob,,4\nGreen,Ann,Bob,9.5"],
  ["columns headed Agent 1 and Agent 2", "Agent 1,Agent 2,Value\nAnn,,3\nBob,,4\nAnn,Bob,9.5"],
  ["a merged heading", "Members,,Value\nAnn,,3\nBob,,4\nAnn,Bob,9.5"],
  ["0/1 columns", "Ann,Bob,value\n0,0,0\n1,0,3\n0,1,4\n1,1,9.5"],
  ["ticks", "value,Ann,Bob\n3,x,\n4,,✓\n9.5,TRUE,yes"],
  ["0/1 columns after a label", "Route,Ann,Bob,value\nnorth,1,0,3\nsouth,0,1,4\nboth,1,1,9.5"],
  ["two files joined", "coalition,value\nAnn,3\n\ufeffcoalition,value\nBob,4\nAnn Bob,9.5"],
])("layout: %s", async (_, text) => {
  expect(await gameIn(text, CSV)).toEqual(ANN_BOB);
});

test.each([
  ['"$1,200.50"', 1200.5], ['"1.200,50 €"', 1200.5], ["1 200.5", 1200.5], ["1'200.5", 1200.5], ['"1,200,000"', 1.2e6],
  ['"1 200,50 kr"', 1200.5], ["CHF 5", 5], ["(5.25)", -5.25], ["5.25-", -5.25], ["−5", -5], ["１．５", 1.5], ["1.23E+11", 1.23e11], ["1.200", 1.2], ["-inf", -Infinity],
])("the value %s", async (cell, value) => {
  expect(await gameIn(sheet(`Ann,${cell}`), CSV)).toEqual([`Ann=${value}`]);
});

describe("coalitions without names", () => {
  const TWO = ["a1=3", "a2=4", "a1·a2=9"];

  test.each([["10", "01", "11"], ["10", "1", "11"], ["0b10", "0b01", "0b11"], ['"(1, 0)"', '"(0, 1)"', '"(1, 1)"'], ["[ True False]", "[False  True]", "[ True  True]"]])(
    "the bits %s, %s and %s",
    async (a, b, both) => expect(await gameIn(sheet(`${a},3`, `${b},4`, `${both},9`), CSV, /first digit for agent a1/)).toEqual(TWO),
  );

  test("masks, under that heading or where they are all there", async () => {
    expect(await gameIn("mask,size,value\n1,1,3\n6,2,4", CSV)).toEqual(["a1=3", "a2·a3=4"]);
    expect(await gameIn(sheet("3,9", "1,3", "2,4"), CSV, /read as masks/)).toEqual([TWO[2], TWO[0], TWO[1]]);
  });

  test("a vector with its row numbers needs an order like any other", async () => {
    const saved = `"","x"\n${[3, 4, 2, 9, 6, 5, 10].map((value, i) => `"${i + 1}",${value}`).join("\n")}`;
    await expectRefused(saved, CSV, /--order binary[^]*--order size/);
    expect(await gameIn(saved, { ...CSV, order: "size" })).toEqual([0, 3, 4, 9, 2, 6, 5, 10]);
    expect(await gameIn(",0\n0,0\n1,3\n2,4\n3,9", CSV)).toEqual([0, 3, 4, 9]);
    await expectRefused(sheet("Ann,3"), { ...CSV, order: "size" }, /--order applies to values without their coalitions/);
  });
});

test("agents named Source and Target do not make a graph", async () => {
  expect(await gameIn("Source,Target,value\n1,0,3\n0,1,4\n1,1,9", CSV)).toEqual(["Source=3", "Target=4", "Source·Target=9"]);
});

test("other numbers settle what a comma or a point means", async () => {
  expect(await gameIn("coalition;value\nA;1.200\nB;2,5\nAB;1", CSV)).toEqual(["A=1200", "B=2.5", "A·B=1"]);
  expect(await gameIn(sheet('A,"1,200"', "B,2.5", "AB,1"), CSV)).toEqual(["A=1200", "B=2.5", "A·B=1"]);
});

describe("warnings", () => {
  test("costs that are maximised", async () => {
    const text = "coalition,Total Cost\nAnn,3\nBob,4\nAnn Bob,9.5";
    expect(await gameIn(text, CSV, /^game\.csv: .*"Total Cost".*--minimize/)).toEqual(ANN_BOB);
    expect(await gameIn(text, { ...CSV, minimize: true })).toEqual(ANN_BOB);
    expect(await gameIn(text.replace("Total Cost", "Cost savings"), CSV)).toEqual(ANN_BOB);
  });

  test.each([[false, 9], [true, 2]])("of a repeated coalition the best value counts (minimize: %s)", async (minimize, best) => {
    const { game, warnings } = await read(sheet("A B,5", "B A,9", "A B,2"), { ...CSV, minimize });
    expect(warnings).toContainEqual(expect.stringMatching(/line 3: the coalition \{A, B\} is listed again, and there are 2 repeats/));
    expect((await solve(game, { minimize })).value).toBe(best);
  });

  test.each([
    [`Budget,2024\n${sheet("Ann,3", "Bob,4", "Ann Bob,9.5")}`, /line 1: "Budget 2024" is taken for a title/],
    ["Team,Feasible,Agreed,Value\nAnn,yes,yes,3\nBob,yes,no,4\nAnn Bob,yes,no,9.5", /line 1: the columns "Feasible", "Agreed" are ignored/],
    [sheet("(),50", "Ann,3", "Bob,4", "Ann Bob,9.5"), /line 2: the value 50 is the empty coalition's/],
    ["Ann,Bob,value\n0,0,50\n1,0,3\n0,1,4\n1,1,9.5", /line 2: the value 50 is the empty coalition's/],
    [sheet("Ann,3", "Bob,4", "ann BOB,9.5"), /differ only in letter case/],
    [sheet("Ann,3", "Bob,4", "Ann Bob,9.5", "Total,16.5"), /line 5: .*"Total".*left out/],
    [",Team,Value\n,Ann,3\n,Bob,4\n,Ann Bob,9.5\n,Sum,16.5", /line 5: .*"Sum".*left out/],
  ])("%j is put right", async (text, warning) => {
    expect(await gameIn(text, CSV, warning)).toEqual(ANN_BOB);
  });

  test.each([
    [sheet("Ann,3", "Bob,4", "Ann Bob,9", "Ann Bbo,9"), /line 5: "Bbo" is in no other row/],
    [sheet("New York,3", "Boston,4", "New York Boston,9"), /line 2: "New" and "York" are never apart/],
    [sheet("A,3", "B,4", "A B,9", "AB,9"), /"AB" is read as one agent/],
    [sheet("1,3", "2,4", "5,9"), /every coalition has one member.*"mask"/],
    ["0,1,1,0\n1,0,1,0\n1,1,0,1", /the last column could be an agent's/],
    [sheet('"Lee, Ann",3', "Bob,4", '"Lee, Ann; Bob",9'), /line 4: .*";" separates members, and "," is part of a name/],
    ["Ann Bob,x\nAnn,3\nBob,4\nBob Ann,5", /line 1 .*could be data/],
    ["Ann,Bob,2\nBob,Cy,3\nAnn,Cy,-1", /--format edges/],
    ["Ann,Bob,Cy\n1,0,0\n0,1,0\n1,1,1\n0,0,0", /line 1: the column "Cy" could be an agent's/],
  ])("%j is read as it stands", (text, warning) => gameIn(text, CSV, warning));
});

test.each([
  [sheet("A,3", "AB,9"), /line 3: "AB" could be one agent, or one-letter names run together, but "B" has no row/],
  [sheet("Ann,3", "Bob,4", "Ann/Bob,9"), /line 4: "Ann\/Bob" could be one agent or 2/],
  [sheet("Ann,3", "Bob,4", "Ann : Bob,9"), /line 4: expected a name, but found ":"/],
  [sheet("Ann,3", "#REF!,4"), /line 3: .*"#REF!"/],
  [sheet("Ann,3", 'Bob,"1,200"'), /line 3: "1,200" could be 1200 or 1.2/],
  ["coalition;value\nAnn;3\nBob;1.200", /line 3: "1.200" could be 1.2 or 1200/],
  [sheet("Ann,3", "Bob,21,95"), /line 3: "21" could be a member, or part of the value "21,95"/],
  [sheet("Ann,3", "Bob,"), /line 3: expected a coalition and its value, but found only "Bob"/],
  [sheet("Ann,3", ",7"), /line 3: the value 7 has no coalition/],
  [sheet("Ann,3", "Bob,NaN"), /line 3: .*"NaN".*-Infinity/],
  [sheet("Ann,3", "Bob,#DIV/0!"), /line 3: .*"#DIV\/0!"/],
  [sheet("Ann,3", "Bob,1e999"), /line 3: "1e999" is too large/],
  [sheet('"Ann\nBob",3', "", "Bob,30%"), /line 5: expected a number, but found "30%"/],
  [sheet("Ann,3", "Bob Ann Bob,4"), /line 3: "Bob" is in the coalition twice/],
  [sheet("Ann,3", "{Ann Bob,4"), /line 3: the braces/],
  [sheet("Ann,3", '"Bob,4', "Cy,5"), /line 3: a quote is not closed/],
  [sheet("Ann,3", "Bob,\x1b[2J"), /line 3: .*"\\u001b\[2J"/],
  [sheet(), /found no coalitions/],
  ["Ann,Bob,value\n1,0,3\n0,1,4\n1,2,9", /line 4: expected 0 or 1 for "Bob", but found "2"/],
  ["Ann,Bob,value\n1,0,three\n0,1,4\n1,1,9", /line 2: expected a number, but found "three"/],
  ["Ann;Bob;Cost\nx;;3 k\n;x;4 k", /line 2: expected a number, but found "3 k"/],
  ["Ann,Ann,value\n1,0,3\n0,1,4", /line 1: Two agents are named "Ann"/],
  ["Team,Revenue,Cost\nAnn,3,1", /line 1: both "Revenue" and "Cost" could hold the values/],
  ["Ertrag,Team,Stunden\n3,Ann,7\n4,Bob,8", /line 1: both "Ertrag" and "Stunden"/],
  ["Driver,Mate,Value\nAnn,,3\nAnn,Bob,9", /line 1: cannot tell which column holds the members/],
  [sheet("Ann,3", "#REF!"), /line 3: .*"#REF!"/],
])("refuses %j", (text, message) => expectRefused(text, CSV, message));

test("seeded sheets in every style give the optimum of their values", async () => {
  for (let seed = 0; seed < 300; seed++) {
    const random = seeded(seed);
    const names = random.pick([["Ann", "Bob", "Zoë", "Dan", "Eve"], [..."ABCDV"], [..."12345"]]).slice(0, random.int(2, 5));
    const values = Array.from({ length: 2 ** names.length }, (_, mask) => (mask === 0 ? 0 : random.int(-400, 4000) / 4));
    const delimiter = random.pick([",", ";", "\t"]);
    const separator = random.pick([" ", ",", ", ", "+", " + ", ";", "|", ...(names[0].length === 1 ? [""] : [])]);
    const [flags, braces, comma, quoted] = [0.2, 0.3, 0.5, 0.3].map((chance) => random() < chance);
    const line = (cells) => cells.map((cell) => (quoted || cell.includes(delimiter) ? `"${cell}"` : cell)).join(delimiter);
    const rows = values.slice(1).map((value, i) => {
      const members = bits(i + 1).map((agent) => names[agent]).join(separator);
      const cells = flags ? names.map((_, agent) => `${((i + 1) >> agent) & 1}`) : [braces ? `{${members}}` : members];
      return line([...cells, comma ? `${value}`.replace(".", ",") : `${value}`]);
    });
    const text = [line([...(flags ? names : ["coalition"]), "value"]), ...rows].join("\n");
    const { game, warnings } = await read(text, { name: random.pick(["game.csv", "game.txt"]) });
    expect([game.names, warnings, (await solve(game)).value], text).toEqual([names, [], optimum(values)]);
  }
});

// Which numbers of a graph's file are its weights, and what they are worth.
import { describe, expect, test } from "vitest";
import { expectRefused, gameIn, read } from "./inputs.js";

const CSV = { name: "game.csv" };

/** A path of three nodes in each format, with these two weights. */
const PATHS = {
  edges: (x, y) => `1\t2\t${x}\n2\t3\t${y}`,
  matrix: (x, y) => `\t1\t2\t3\n1\t\t${x}\t\n2\t${x}\t\t${y}\n3\t\t${y}\t`,
  gml: (x, y) => `graph [\nnode [ id 1 x 0.5 ] node [ id 2 ] node [ id 3 ]\nedge [ source 1 target 2 weight ${x} ]\nedge [ source 2 target 3 weight ${y}]\n]`,
  graphml: (x, y) =>
    `<graphml><graph><node id="1"><data key="x">0.5</data></node><node id="2"/><node id="3"/><edge source="1" target="2" weight="${x}"/>` +
    `<edge source="2" target="3"><data key="weight">${y}</data></edge></graph></graphml>`,
  pajek: (x, y) => `*Vertices 3\n1 "1" 0.5 0.5\n*Edges\n1 2 ${x}\n2 3 ${y}`,
  mtx: (x, y) => `%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 ${x}\n3 2 ${y}`,
};

describe.each(Object.keys(PATHS))("%s", (format) => {
  test("the other weights settle what a comma means", async () => {
    expect(await gameIn(PATHS[format]("1,125", "2,5"), { format })).toEqual(["1·2=1.125", "2·3=2.5"]);
    expect(await gameIn(PATHS[format]("1,125", "2.5"), { format })).toEqual(["1·2=1125", "2·3=2.5"]);
    await expectRefused(PATHS[format]("1,125", "2"), { format }, /"1,125" could be 1125 or 1.125/);
  });

  test("a threshold is taken off each listed weight, also a 0", async () => {
    expect(await gameIn(PATHS[format]("0.75", "0"), { format, threshold: 0.5 })).toEqual(["1·2=0.25", "2·3=-0.5"]);
  });
});

test.each([
  ["mps", (x, y) => `ROWS\n N c\n E a\nCOLUMNS\n x c ${x} a 1\n y c ${y} a 1\nRHS\n r a 1\nBOUNDS\n BV b x\n BV b y\nENDATA`, (x, y) => [`a=${x}`, `a=${y}`]],
  ["majan", (x, y) => `Number of agents -> 2\nCoalitions -> {1, ${x}} | {2, ${y}} | {3, 1}`, (x, y) => [0, x, y, 1]],
])("commas in %s follow the same rule", async (_, text, game) => {
  expect(await gameIn(text("1,125", "2,5"))).toEqual(game(1.125, 2.5));
  expect(await gameIn(text("1,125", "2.5"))).toEqual(game(1125, 2.5));
  await expectRefused(text("1,125", "2"), {}, /"1,125" could be 1125 or 1.125/);
});

test.each(["year", "Rank", "timestamp", "start_date", "createdAt", "edge id"])("a column headed %s is no weight until it is asked for", async (heading) => {
  const text = `source,target,${heading}\nA,B,2019`;
  expect(await gameIn(text, CSV, `"${heading}" is ignored and every edge weighs 1.*--weight`)).toEqual(["A·B=1"]);
  expect(await gameIn(text, { ...CSV, weight: heading.toUpperCase() })).toEqual(["A·B=2019"]);
});

test.each([
  "from,to,weight,km\nA,B,1,7",
  "Town,Next town,Opened,km\nA,B,1990,7\nB,C,1995,0",
  "# from to km\nA B 7",
  "A B {'weight': 1, 'km': 7}",
  'graph [ node [ id A ] node [ id B ] edge [ source A target B weight 1 km 7 ] ]',
  '<graphml><key id="k" attr.name="KM"/><graph><node id="A"/><node id="B"/><edge source="A" target="B"><data key="k">7</data></edge></graph></graphml>',
])("the weight option chooses in %j", async (text) => {
  expect(await gameIn(text, { weight: "km" })).toEqual(["A·B=7"]);
  await expectRefused(text, { weight: "miles" }, /"miles", for --weight/);
});

test.each([
  ["a b 1", { format: "edges", weight: "w" }, /--weight names a column by its heading, but the file has no header/],
  [PATHS.pajek(1, 2), { weight: "w" }, /--weight does not apply to the pajek format/],
  ["coalition,value\nAnn,1", { threshold: 0 }, /--threshold does not apply to the csv format/],
  ["from,to\na,b", { threshold: 0.5 }, /the edges have none/],
  ["match_weight,match_probability,id_l,id_r\n5,0.9,1,2", {}, /Use --weight with one of "match_weight", "match_probability"/],
])("refuses %j with %j", (text, options, message) => expectRefused(text, options, message));

test("a threshold is a finite number, and not for modularity", async () => {
  await expect(read("a b 1", { threshold: NaN })).rejects.toThrow("threshold must be a finite number");
  await expect(read("a b 1", { threshold: 1, modularity: true })).rejects.toThrow("cannot go with --modularity");
});

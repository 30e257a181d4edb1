import { expect, test } from "vitest";
import { seeded } from "../games.js";
import { expectRefused, gameIn, read, shown } from "./inputs.js";

const CSV = { name: "game.csv" };
const WEIGHTS = [5, -2, 1.5, 1, -3, 4];
const pairsOf = (names) => names.flatMap((b, j) => names.slice(0, j).map((a) => `${a}·${b}`)).map((pair, i) => `${pair}=${WEIGHTS[i]}`);
const [LETTERS, UNNAMED] = [[..."ABCD"], ["a1", "a2", "a3", "a4"]];

test.each([
  ["rows in another order", "Name,A,B,C,D\nC,-2,1.5,-,4\nA,-,5,-2,1\nD,1,-3,4,x\nB,5,-,1.5,-3", LETTERS],
  ["an index before the names", ",index,A,B,C,D\n0,A,0,5,-2,1\n1,B,5,0,1.5,-3\n2,C,-2,1.5,0,4\n3,D,1,-3,4,0", LETTERS],
  ["R's names and NA", '"","A.1","X2","C","D"\n"A 1",NA,5,-2,1\n"2",NA,NA,1.5,-3\n"C",NA,NA,NA,4\n"D",NA,NA,NA,NA', ["A 1", "2", "C", "D"]],
  ["R's write.table", '"V1" "V2" "V3" "V4"\n"1" 0 5 -2 1\n"2" 5 0 1.5 -3\n"3" -2 1.5 0 4\n"4" 1 -3 4 0', ["V1", "V2", "V3", "V4"]],
  ["R's distances", "    A   B   C\nB 5\nC -2 1.5\nD 1 -3 4", LETTERS],
  ["a triangle without its empty row and column", ",B,C,D\nA,5,-2,1\nB,,1.5,-3\nC,,,4", LETTERS],
  ["a count above a lower triangle", "4\nA\nB 5\nC -2 1.5\nD 1 -3 4", LETTERS],
  ["a count above the rows", "4\n0 5 -2 1\n5 0 1.5 -3\n-2 1.5 0 4\n1 -3 4 0", UNNAMED],
  ["an upper triangle with nothing before its rows", "0 5 -2 1\n0 1.5 -3\n0 4\n0", UNNAMED],
  ["an upper triangle that starts at B2", ",,,,\n,,5,-2,1\n,,,1.5,-3\n,,,,4", UNNAMED],
  ["NumPy's savetxt", "0 5 -2 1\n5 0 1.5 -3\n-2 1.5 0 4\n1 -3 4 0".replace(/\S+/g, (cell) => Number(cell).toExponential(18)), UNNAMED],
  ["ones on the diagonal", "1,5,-2,1\n5,1,1.5,-3\n-2,1.5,1,4\n1,-3,4,1", UNNAMED],
  ["names that could head edges", ",Node 1,Node 2,Node 3,Node 4\nNode 1,0,5,-2,1\nNode 2,5,0,1.5,-3\nNode 3,-2,1.5,0,4\nNode 4,1,-3,4,0", ["Node 1", "Node 2", "Node 3", "Node 4"]],
  ["names that could head values", ",Price,Cost,C,D\nPrice,0,5,-2,1\nCost,5,0,1.5,-3\nC,-2,1.5,0,4\nD,1,-3,4,0", ["Price", "Cost", "C", "D"]],
])("%s", async (_, text, names) => {
  for (const options of [CSV, {}, { format: "matrix" }]) expect(await gameIn(text, options)).toEqual(pairsOf(names));
});

test("seeded matrices in every shape are detected, and give their weights", async () => {
  for (let seed = 0; seed < 250; seed++) {
    const random = seeded(seed);
    const size = seed % 100 === 0 ? 150 : random.int(4, 9);
    const delimiter = random.pick([",", ";", "\t", " "]);
    const shape = random.pick(delimiter === " " ? ["whole", "lower"] : ["whole", "lower", "upper"]);
    const [header, labels, numbered] = [0.6, 0.6, 0.3].map((chance) => random() < chance);
    const diagonal = delimiter === " " ? "0" : random.pick(["0", "", "-"]);
    const names = Array.from({ length: size }, (_, i) => (numbered && header && labels ? `${i + 1}` : `${header || labels ? "P" : "a"}${i + 1}`));
    const weights = names.map((_, i) => names.slice(0, i).map(() => random.pick([1, -1]) * random.int(1, 40) / 4));
    const cell = (i, j) => (i === j ? diagonal : shape === (i < j ? "lower" : "upper") ? "" : `${weights[Math.max(i, j)][Math.min(i, j)]}`);
    const rows = names.map((name, i) => [...(labels ? [name] : []), ...names.map((_, j) => cell(i, j))]);
    const text = [...(header ? [[...(labels ? [random.pick(["", "id"])] : []), ...names]] : []), ...rows].map((row) => row.join(delimiter)).join("\n");
    const { game, format } = await read(text, { name: random.pick(["game.csv", "game.txt"]) }).catch((error) => expect.fail(`${error}\n${text.slice(0, 500)}`));
    const expected = weights.flatMap((row, i) => row.map((weight, j) => `${names[j]}·${names[i]}=${weight}`));
    expect([format, shown(game).join()], text.slice(0, 500)).toEqual(["matrix", expected.join()]);
  }
});

test("ticks are 1", async () => expect(await gameIn(",A,B,C\nA,,x,\nB,x,,TRUE\nC,no,✓,", CSV)).toEqual(["A·B=1", "B·C=1"]));

test("a blank row is a node with no weights", async () => {
  expect(await gameIn("A,B,C,D\n,,2,3\n,,,\n2,,,4\n3,,4,", CSV)).toEqual(["A·C=2", "A·D=3", "C·D=4"]);
});

test.each([
  [",A,B,C\nA,0,4,1\nB,2,0,\nC,1,3,0", /the two directions differ for 2 pairs, such as "A" and "B"\. Each pair gets their mean/, ["A·B=3", "A·C=1", "B·C=1.5"]],
  [",A,B,C\nA,0,4,1\nB,0,0,2\nC,0,0,0", /all cells below the diagonal are 0/, ["A·B=4", "A·C=1", "B·C=2"]],
  [",A,B\nA,7,4\nB,4,9", /the diagonal holds values, but is ignored/, ["A·B=4"]],
  [",A,B,Total\nA,0,4,4\nB,4,0,4", /the last column, "Total", is taken for a sum/, ["A·B=4"]],
  [",A,B\nA,0,4\nB,4,0\n\nAsked in May", /line 5: "Asked in May" is taken for a note/, ["A·B=4"]],
  [",A,B,Remarks\nA,0,4,new\nB,4,0,", /the last column, "Remarks", is taken for notes/, ["A·B=4"]],
  ["Cost,A,B\nA,0,4\nB,4,0", /headed "Cost"/, ["A·B=4"]],
  ["5\n-2 1\n1 -3 4", /read without a diagonal, as 4 nodes/, ["a1·a2=5", "a1·a3=-2", "a2·a3=1", "a1·a4=1", "a2·a4=-3", "a3·a4=4"]],
])("warns of %j", async (text, warning, expected) => expect(await gameIn(text, CSV, warning)).toEqual(expected));

test.each([
  [",Ann,Bob,Cy\nAnn,0,1,2\nBbo,1,0,3\nCy,2,3,0", /line 3: no column is headed "Bbo"/],
  [",A,B,C\nA,0,1,2\nB,1,0,3", /"C" has a column but no row/],
  [",A,B,C\nA,0,1,2\nB,1,0,3\nC,2", /line 4: expected 3 cells, one for each node, but found 1/],
  [",A,B,C\nA,0,1,2\nB,1,0,3,9\nC,2,3,0", /line 3: the row has more cells/],
  [",A,B,C\nA,0,1,2\nB,1,0,lots\nC,2,3,0", /line 3: expected a weight for "B" and "C", but found "lots"/],
  [",A,B,C\nA,0,1,2\nB,1,0,NA\nC,2,3,0", /line 3: the weight for "B" and "C" is "NA"/],
  [",A,B\nA,0,-inf\nB,1,0", /line 2: a weight must be finite.*--apart/],
  ["0,5,-2,1\n5,0,1,-3\n-2,1,0,4", /square, but this has 3 rows and 4 columns/],
])("refuses %j", (text, message) => expectRefused(text, CSV, message));

test("a table that is not square is refused, even when a matrix is asked for", async () => {
  await expectRefused("1,2,5\n2,3,1\n1,3,2\n3,4,1\n1,4,7", { format: "matrix" }, /square, but this has 5 rows and 3 columns/);
});

import { describe, expect, test } from "vitest";
import { solve } from "../../src/index.js";
import { expectRefused, gameIn, read } from "./inputs.js";

const EDGES = { format: "edges" };
const CPLIB = { format: "cplib" };

describe("edges", () => {
  test.each([
    "Ann Bob 2.5\nBob Cy",
    "Ann\tBob\t2,5\nBob\tCy\t1",
    "# friends\nAnn Bob 2.5 # old ones\nBob Cy 1",
    "Source,Target,Weight\nAnn,Bob,2.5\nBob,Cy,1",
    "Weight,Target,Source\n2.5,Bob,Ann\n1,Cy,Bob",
    "Source,Target,Type,Id,Timeset,Weight\nAnn,Bob,Undirected,0,,2.5\nBob,Cy,Undirected,1,,1",
    ",from,to,km,Remarks\n0,Ann,Bob,2.5,long\n1,Bob,Cy,1,",
    "Ann Bob {'colour': 'red', 'weight': 2.5}\nBob Cy {'weight': 1}",
    "Ann,Bob,{'at': {'weight': 'x'}, 'note': 'a, b}', 'weight': np.float64(2.5)}\nBob,Cy,{'weight': np.int64(1)}",
    "Student,Friend,Score\nAnn,Bob,2.5\nBob,Cy,1",
    ",0,1,2\n0,Ann,Bob,2.5\n1,Bob,Cy,1",
    '"from" "to" "weight"\n"1" "Ann" "Bob" 2.5\n"2" "Bob" "Cy" 1',
  ])("%j", async (text) => expect(await gameIn(text, EDGES)).toEqual(["Ann·Bob=2.5", "Bob·Cy=1"]));

  test.each(["source,target\nAnn,Bob", "From;To;Cost savings\nAnn;Bob;1", "Agent 1,Agent 2,Weight\nAnn,Bob,1", "u,v,w\n1,2,5\n2,3,1", "Player,Partner,Score\nAnn,Bob,5\nBob,Cy,1", "a b {}\nb c {}"])("the header of %j tells the format", async (text) => {
    expect((await read(text, { name: "game.csv" })).game.kind).toBe("graph");
  });

  test.each([
    ["10 9\n2 10\n7", ["2", "7", "9", "10"]],
    ["(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}", ["(0, 0)", "(0, 1)", "(1, 1)"]],
    ["6 3\n1 2 5\n2 3 1\n1 4 2", ["1", "2", "3", "4", "5", "6"]],
    ['"Ann Lee" Bob\nBob Cy', ["Ann Lee", "Bob", "Cy"]],
    ["Ann\tRoom 101\nBob\tRoom 101", ["Ann", "Room 101", "Bob"]],
    ["Room 101\t7\nRoom 102\t7", ["Room 101", "7", "Room 102"]],
    ["Room 1;Room 2\nRoom 2;Room 3\nRoom 4", ["Room 1", "Room 2", "Room 3", "Room 4"]],
    ["1 2\t5\n2 3\t1", ["1", "2", "3"]],
    ["0,0 0,1\n0,1 1,1\n1,1 0,0", ["0,0", "0,1", "1,1"]],
    ["node1 node2 5\nnode2 node3 1", ["node1", "node2", "node3"]],
    ["Ann Lee,Bob\nBob,Cy Young\nAnn Lee,Cy Young", ["Ann Lee", "Bob", "Cy Young"]],
  ])("the nodes of %j", async (text, names) => expect((await read(text, EDGES)).game.names).toEqual(names));

  test("two triangles and a bridge have a modularity of 5/14", async () => {
    const { game } = await read("1 2\n2 3\n1 3\n3 4\n4 5\n5 6\n4 6", { ...EDGES, modularity: true });
    expect((await solve(game)).value).toBeCloseTo(5 / 14, 12);
  });

  test("a low resolution joins them", async () => {
    const { game } = await read("1 2\n2 3\n1 3\n3 4\n4 5\n5 6\n4 6", { ...EDGES, modularity: true, resolution: 0.25 });
    expect((await solve(game)).value).toBeCloseTo(0.75, 12);
    await expect(read("1 2", { ...EDGES, resolution: 2 })).rejects.toThrow("Use --resolution only with --modularity.");
  });

  test.each([
    ["Ann Bob 2\nBob Ann 3", /line 2: .*listed again\. Repeated edges add up/, ["Ann·Bob=5"]],
    ["Ann Bob 2\nBob ann 3", /"Ann" and "ann" look alike/, ["Ann·Bob=2", "Bob·ann=3"]],
    ["Ann Bob 2\nBob Ann. 3", /"Ann" and "Ann\." look alike/, ["Ann·Bob=2", "Bob·Ann.=3"]],
    ["Poppy Hall,Zoë,2\nPoppy,Zoe,3", /"Poppy" and "Poppy Hall" look alike.*"Zoë" and "Zoe"/, ["Poppy Hall·Zoë=2", "Poppy·Zoe=3"]],
    ["# src dst timestamp\n1 2 1200000000", /"timestamp" is ignored/, ["1·2=1"]],
    ["% bip unweighted\n1 2", /two sides/, ["1·2=1"]],
    ["from,to,cost\nAnn,Bob,2", /headed "cost"/, ["Ann·Bob=2"]],
    ["from,to,km,hours\nAnn,Bob,2,3", /line 1: no column is headed "weight"/, ["Ann·Bob=1"]],
    ["from,to,weight,sign\nAnn,Bob,2,-1", /line 1: beside the weights, "sign" is ignored/, ["Ann·Bob=2"]],
    ["a b {'cost': 3}\nb c {'cost': 1}", /line 1: the edge attribute "cost" is ignored, and every edge weighs 1/, ["a·b=1", "b·c=1"]],
    ["3 2\n0 1\n1 2", /line 1: "3 2" is taken for the numbers of nodes and edges/, ["0·1=1", "1·2=1"]],
    ["3 3 2\n1 2 4\n2 3 5", /line 1: "3 3 2" is taken for the numbers/, ["1·2=4", "2·3=5"]],
    ["3 2\n1 2\n1 3", /line 1: "3 2" is read as an edge, but could be the counts/, ["1·2=1", "1·3=1", "2·3=1"]],
    ["Student,Friend\nAnn,Bob\nBob,Cy", /line 1: "Student Friend" is taken for a title or header/, ["Ann·Bob=1", "Bob·Cy=1"]],
    ["Wer,Wen\na,b\nb,c\na,c", /line 1: "Wer" and "Wen" are in no other row/, ["Wer·Wen=1", "a·b=1", "a·c=1", "b·c=1"]],
    ["Trips from Rome to Oslo\nfrom,to\nAnn,Bob", /line 1: "Trips from Rome to Oslo" is taken for a title/, ["Ann·Bob=1"]],
    ["Student,Friend,Score\nAnn,Bob,2\nCy,,\nTotal,,2", /line 4: the last row, "Total", is taken for a sum/, ["Ann·Bob=2"]],
    ["My graph\n1 2\n2 3", /line 1: "My graph" is taken for a title/, ["1·2=1", "2·3=1"]],
  ])("warns of %j", async (text, warning, expected) => expect(await gameIn(text, EDGES, warning)).toEqual(expected));

  test.each([
    ["a b 1\nb c x", {}, /line 2: expected a weight, but found "x"/],
    ["source,target,weight\na,b,\nb,c,1", {}, /line 2: expected a weight, but found nothing/],
    ["Student,Friend,Score\nAnn,Bob,\nBob,Cy,1\nAnn,Cy,2", {}, /line 2: expected a weight, but found nothing/],
    ["a b 1\n---\nb c 1", {}, /line 2: expected a name, but found "---"/],
    ["a b 1\nb c 1 2", {}, /line 2: expected two nodes and an optional weight/],
    ["a b 1\nb c -inf", {}, /line 2: a weight must be finite.*--apart/],
    ["a b 1\nb c -1", { modularity: true }, /line 2: modularity needs weights of 0 or more/],
    ["1 2 1 900\n2 3 1\n1 3 1", {}, /line 1: expected two nodes and an optional weight/],
    ["Ann Lee Bob 5\nBob Cy 1", {}, /line 1: expected two nodes and an optional weight/],
    ["Ann Lee Bob {}\nCy Di {}", {}, /line 1: expected two nodes/],
    ["source,target", {}, /found no edges/],
  ])("refuses %j", (text, options, message) => expectRefused(text, { ...EDGES, ...options }, message));
});

describe("cplib", () => {
  test("the upper triangle goes row by row, however its lines are wrapped", async () => {
    expect(await gameIn("4 1 2\n3 4 5\n6", CPLIB)).toEqual(["a1·a2=1", "a1·a3=2", "a2·a3=4", "a1·a4=3", "a2·a4=5", "a3·a4=6"]);
  });

  test.each([
    ["3\n1 2", /cut short: 3 nodes have 3 weights in the upper triangle, but it has 2/],
    ["3\n0 1 2\n1 0 3\n2 3 0", /line 3: 3 nodes have 3 weights in the upper triangle, but the file has more/],
    ["2.5\n1", /line 1: the number of nodes must be a whole number/],
  ])("refuses %j", (text, message) => expectRefused(text, CPLIB, message));
});

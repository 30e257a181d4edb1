// The formats gml, graphml, pajek and mtx.
import { describe, expect, test } from "vitest";
import { expectRefused, gameIn, read } from "./inputs.js";

const namesIn = async (text) => (await read(text)).game.names;

describe("gml", () => {
  const NODES = 'node [ id 1 label "Ann" ] node [ id 2 label "Bob" ]';

  test("labels, entities, isolated nodes, and edges before their nodes", async () => {
    const text = `Creator "igraph"\nVersion 1\ngraph\n[\n# made up\nedge [ source 7 target 3 value 2 ]\nnode [ id 3 name "Zo&#235; &amp;\n[Co]" graphics [ x 1 label "no" ] ]\nnode [ id 7 ]\nnode [ id 9 name "Lone" ]\n]`;
    expect(await namesIn(text)).toEqual(["Zoë & [Co]", "7", "Lone"]);
    expect(await gameIn(text)).toEqual(["Zoë & [Co]·7=2"]);
  });

  test.each([
    [`graph [ directed 1 ${NODES} edge [ source 1 target 2 ] ]`, /directions, which are ignored/, ["Ann·Bob=1"]],
    [`graph [ ${NODES} edge [ source 1 target 2 sign -1 ] ]`, /attribute "sign" is ignored, and every edge weighs 1/, ["Ann·Bob=1"]],
    [`graph [ ${NODES.replace("Bob", "Ann")} edge [ source 1 target 2 ] ]`, /several nodes have the label "Ann"/, ["Ann (1)·Ann (2)=1"]],
    [`graph [ ${NODES} node [ id 3 isGroup 1 ] edge [ source 1 target 2 ] ]`, /groups of the drawing are ignored/, ["Ann·Bob=1"]],
    [`graph [ ${NODES} egde [ source 1 target 2 ] ]`, /line 1: "egde" is neither a node nor an edge/, []],
  ])("warns of %s", async (text, warning, expected) => expect(await gameIn(text, {}, warning)).toEqual(expected));

  test.each([
    [`graph [ ${NODES}\nedge [ source 1 target 3 ] ]`, /line 2: an edge ends at "3", but no node has that id/],
    [`graph [ ${NODES} node [ id 2 ] ]`, /two nodes have the id "2"/],
    [`graph [ ${NODES} edge [ source 1 ] ]`, /the target of an edge is missing/],
    [`graph [ ${NODES} edge [ source 1 target 2 weight NAN ] ]`, /expected a weight, but found "NAN"/],
    [`graph [ ${NODES} ] edge [ source 1 target 2 ]`, /not directly inside the graph/],
    [`graph [ ${NODES} ]\ngraph [ ]`, /line 2: .*second graph/],
    [`graph [ ${NODES}`, /cut short/],
  ])("refuses %s", (text, message) => expectRefused(text, {}, message));
});

describe("graphml", () => {
  const graphml = (keys, body) => `<?xml version="1.0"?>\n<graphml xmlns="http://graphml.graphdrawing.org/xmlns">${keys}\n<graph edgedefault="undirected">\n${body}</graph></graphml>`;

  test("attributes go by the names of their keys", async () => {
    const keys = '<key id="d0" for="node" attr.name="name"/><key id="d1" for="edge" attr.name="Weight"/><key id="weight" for="node" attr.name="size"/>';
    const body = '<node id="n0"><data key="d0">A &amp; B</data></node><node id="n1"><data key="d0"><![CDATA[<C>]]></data></node><node id="n2"/><edge source="n0" target="n1"><data key="d1">3</data></edge>';
    expect(await namesIn(graphml(keys, body))).toEqual(["A & B", "<C>", "n2"]);
    expect(await gameIn(graphml(keys, body))).toEqual(["A & B·<C>=3"]);
  });

  test("a drawing from yEd names nodes by their text, also inside a group", async () => {
    const node = (id, label, inner = "") => `<node id="${id}"><data key="d6"><y:ShapeNode><y:NodeLabel>${label}<y:LabelModel/></y:NodeLabel></y:ShapeNode></data>${inner}</node>`;
    const body = `${node("n0", "Ann")}${node("n1", "Box", `<graph>${node("n1::n0", "Bob")}</graph>`)}<edge source="n0" target="n1::n0"/>`;
    expect(await gameIn(graphml('<key id="d6" for="node" yfiles.type="nodegraphics"/>', body), {}, /groups of the drawing/)).toEqual(["Ann·Bob=1"]);
  });

  test("lines are counted across chunks, and one line may be of any length", async () => {
    const edges = '<edge source="a" target="b"/>';
    await expectRefused(graphml("", `<node id="a"/><node id="b"/>${`${edges}\n`.repeat(10000)}<edge source="a"/>`), {}, /line 10004: the target of an edge is missing/);
    expect(await gameIn(graphml("", `<node id="a"/><node id="b"/>${edges.repeat(50000)}`), {}, /listed again/)).toEqual(["a·b=50000"]);
  });

  test("entities that the file declares are not expanded", async () => {
    expect(await namesIn(`<!DOCTYPE graphml [<!ENTITY e "long">]><graphml><graph><node id="&e;"/></graph></graphml>`)).toEqual(["&e;"]);
  });

  test.each([
    [graphml("", '<node id="a"/><hyperedge/>'), /line 4: a hyperedge/],
    [graphml("", '<node id="a"><node id="b"/>'), /line 4: this node is not directly inside a graph/],
    [graphml("", '<node id="a"/>').slice(0, -10), /cut short/],
  ])("refuses %#", (text, message) => expectRefused(text, {}, message));
});

describe("pajek", () => {
  const VERTICES = '*Network friends\n*Vertices 4\n1 "Ann Lee" 0.1 0.2 ic Red\n2 Bob\n% a comment\n3 "Cy"\n';

  test.each(["*Arcs\n*Edges\n1 2 1 c Blue\n1 3 c Red", "*Edgeslist\n1 2 3", '*edges :1 "likes"\n"Ann Lee" Bob\n3 1', "*Matrix\n0 1 1 0\n1 0 0 0\n1 0\n0 0\n0 0 0 0"])("%j", async (edges) => {
    expect(await namesIn(VERTICES + edges)).toEqual(["Ann Lee", "Bob", "Cy", "4"]);
    expect(await gameIn(VERTICES + edges)).toEqual(["Ann Lee·Bob=1", "Ann Lee·Cy=1"]);
  });

  test("a two-mode matrix joins the modes", async () => expect(await gameIn("*Vertices 3 1\n*Matrix\n4 5")).toEqual(["1·2=4", "1·3=5"]));

  test.each([
    ["*Arcs\n1 2 3", /directions, which are ignored/],
    ["*Edges\n1 2 3\n*Partition sex\n*Vertices 4\n1\n2\n1\n2", /line 9: "\*Partition" is no part of the network/],
  ])("warns of %j", async (edges, warning) => expect(await gameIn(VERTICES + edges, {}, warning)).toEqual(["Ann Lee·Bob=3"]));

  test.each([
    ["*Edges\n1 5", /line 8: a vertex must be a whole number from 1 to 4, but is 5/],
    ["*Edges\n1 2 lots", /line 8: expected a weight, but found "lots"/],
    ["1 2", /line 7: vertex 1 is listed twice/],
    ["*Matrix\n0 1", /cut short: its matrix has 2 of 16 cells/],
    ["*Edges\n1 2\n*Vertices 2", /second network/],
    ["", /found no edges/],
  ])("refuses %j", (edges, message) => expectRefused(VERTICES + edges, {}, message));
});

describe("mtx", () => {
  const mtx = (kind, body) => `%%MatrixMarket matrix ${kind}\n% a comment\n${body}`;

  test.each([
    ["coordinate real symmetric", "4 4 2\n2 1 5\n2 3 -1.5"],
    ["coordinate real general", "4 4 4\n2 1 5\n1 2 5\n2 3 -1.5\n3 2 -1.5"],
    ["coordinate real general", "4 4 2\n1 2 5\n2 3 -1.5"],
    ["array real symmetric", "4 4\n0\n5\n0\n0\n0\n-1.5\n0\n0\n0\n0"],
    ["array real general", "4 4\n0 5 0 0\n5 0 -1.5 0\n0 -1.5 0 0\n0 0 0 0"],
  ])("%s %j", async (kind, body) => {
    expect(await namesIn(mtx(kind, body))).toEqual(["1", "2", "3", "4"]);
    expect(await gameIn(mtx(kind, body))).toEqual(["1·2=5", "2·3=-1.5"]);
  });

  test.each([
    ["2 2 2\n1 2 4\n2 1 2", /Each pair gets their mean/],
    ["2 2 2\n1 2 3\n2 2 9", /the diagonal holds a value, but is ignored/],
  ])("warns of %j", async (body, warning) => expect(await gameIn(mtx("coordinate integer general", body), {}, warning)).toEqual(["1·2=3"]));

  test.each([
    ["coordinate complex hermitian", "", /"matrix coordinate complex hermitian"/],
    ["coordinate real general", "2 3 1\n1 2 1", /line 3: the matrix of a graph is square/],
    ["coordinate pattern general", "2 2 1\n1 2 7", /line 4: .*the header says pattern/],
    ["coordinate pattern general", "2 2 1\n0 1", /line 4: a row must be a whole number from 1 to 2/],
    ["coordinate pattern general", "2 2 2\n1 2", /cut short: it has 1 of its 2 entries/],
    ["coordinate pattern general", "2 2 1\n1 2\n2 1", /line 5: the file goes on/],
  ])("refuses %s %j", (kind, body, message) => expectRefused(mtx(kind, body), {}, message));
});

test("gml reads the entities of HTML", async () => {
  const text = 'graph [ node [ id 1 label "M&uuml;ller &amp; Jos&#233;" ] node [ id 2 label "&notit; &own;" ] edge [ source 1 target 2 ] ]';
  expect((await read(text)).game.names).toEqual(["Müller & José", "&notit; &own;"]);
});

test("a pajek label between tabs keeps its spaces", async () => {
  expect((await read("*Vertices 2\n1\tRoom 101\t0.5\t0.5\n2\tAnn 0.5 0.5\n*Edges\n1 2")).game.names).toEqual(["Room 101", "Ann"]);
});

// A small file of each text format: the format, a name, the text, and the game in it.
const TRIANGLE = ["Zoë·Bob=2.5", "Zoë·Cy=4", "Bob·Cy=-1.5"];

export const SAMPLES = [
  ["vector", "game.txt", "0\n1.5\n-2.25\n1200.5\n", [0, 1.5, -2.25, 1200.5]],
  ["majan", "game.txt", "Number of agents -> 2\n// Structure: {ID, value}\nCoalitions -> {0, 0} | {1, 1.5} | {2, -2.25} | {3, 7}\n", [0, 1.5, -2.25, 7]],
  ["csv", "game.txt", "coalition,value\nZoë,1.5\nBob,-2.25\nZoë + Bob,7\n", ["Zoë=1.5", "Bob=-2.25", "Zoë·Bob=7"]],
  ["json", "game.txt", '{\n"version": 1,\n"coalitions": [\n{ "members": ["Zoë", "Bob"], "value": 1.5 }\n]\n}\n', ["Zoë·Bob=1.5"]],
  ["orlib", "game.txt", "3 2\n5.5 2 1 2\n7 1 3\n", ["a1·a2=5.5", "a3=7"]],
  ["cats", "game.txt", "goods 2\nbids 2\ndummy 1\n0 10.5 0 2 #\n1 3 1 #\n", ["good0·dummy2=10.5", "good1=3"]],
  ["cplib", "game.txt", "3\n1.5 -2\n4\n", ["a1·a2=1.5", "a1·a3=-2", "a2·a3=4"]],
  ["edges", "game.edges", "Zoë Bob 2.5\nBob Cy -1.5\nCy Zoë 4\n", TRIANGLE],
  ["matrix", "game.txt", ",Zoë,Bob,Cy\nZoë,0,2.5,4\nBob,2.5,0,-1.5\nCy,4,-1.5,0\n", TRIANGLE],
  [
    "gml",
    "game.txt",
    'graph [\nnode [ id 0 label "Zoë" ]\nnode [ id 1 label "Bob" ]\nnode [ id 2 label "Cy" ]\nedge [ source 0 target 1 weight 2.5 ]\nedge [ source 2 target 0 weight 4 ]\nedge [\nsource 1\ntarget 2\nweight -1.5\n]\n]\n',
    TRIANGLE,
  ],
  [
    "graphml",
    "game.txt",
    '<graphml>\n<key id="w" for="edge" attr.name="weight"><default>4</default></key>\n<graph edgedefault="undirected">\n<node id="Zoë"/><node id="Bob"/><node id="Cy"/>\n' +
      '<edge source="Zoë" target="Bob"><data key="w">2.5</data></edge>\n<edge source="Zoë" target="Cy"/>\n<edge source="Bob" target="Cy"><data key="w">-1.5</data></edge>\n</graph>\n</graphml>\n',
    TRIANGLE,
  ],
  ["pajek", "game.txt", '*Vertices 3\n1 "Zoë"\n2 "Bob"\n3 "Cy"\n*Edges\n1 2 2.5\n1 3 4\n2 3 -1.5\n', TRIANGLE],
  ["mtx", "game.txt", "%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 2.5\n3 2 -1.5\n", ["1·2=2.5", "2·3=-1.5"]],
  [
    "mps",
    "game.txt",
    "NAME\nROWS\n N c\n E Zoë\n E Bob\nCOLUMNS\n x c 1.5 Zoë 1\n x Bob 1\n y c 7 Bob 1\nRHS\n b Zoë 1 Bob 1\nBOUNDS\n BV b x\n BV b y\nENDATA\n",
    ["Zoë·Bob=1.5", "Bob=7"],
  ],
];

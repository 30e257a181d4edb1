// The rules for imports that `npm run lint` holds, with dependency-cruiser. Dynamic imports and those of types count.

/** The layers of docs/architecture.md, lowest first. A folder of src/ may import only from the rows before its own. */
const LAYERS = [
  ["errors"],
  ["numeric"],
  ["wasm"],
  ["files"],
  ["game"],
  ["dcvc", "formats"],
  ["solver"],
  ["payoff", "milp", "baselines", "cluster"],
  ["node"],
  ["cli"],
];

/** The same for the folders of src/solver/. Only its own files, which are the way in, may import from all of them. */
const SOLVER_LAYERS = [
  ["run"],
  ["bounds", "rules", "tree", "values"],
  ["priced", "dp", "aipa"],
  ["scan", "list"],
  ["graph", "function"],
];

const within = (layers, root = "src") => `^${root}/(${layers.join("|")})(/|\\.ts$)`;
const rule = (name, from, to) => ({ name, severity: "error", from, to });

function layerRules(root, rows) {
  const importsOnlyLower = (layer, lower) => rule(`${layer}-imports-only-lower-layers`, { path: within([layer], root) }, { path: `^${root}/`, pathNot: within([layer, ...lower], root) });
  return [
    ...rows.flatMap((row, rank) => row.map((layer) => importsOnlyLower(layer, rows.slice(0, rank).flat()))),
    rule("every-folder-has-a-layer", { path: `^${root}/[^/]+/`, pathNot: within(rows.flat(), root) }, {}),
  ];
}

export default {
  forbidden: [
    rule("no-import-circles", {}, { circular: true }),
    ...layerRules("src", LAYERS),
    ...layerRules("src/solver", SOLVER_LAYERS),
    rule(
      "a-method-is-given-the-solver-that-it-hands-over-to",
      { path: within(["list", "graph", "function"], "src/solver") },
      { path: "^src/solver/(priced|dp|scan)/" },
    ),
    rule("only-types-come-from-the-list-solver", { path: within(["graph", "function"], "src/solver") }, { path: "^src/solver/list/", dependencyTypesNot: ["type-only"] }),
    rule("only-the-command-imports-cli", { path: "^src/", pathNot: within(["cli"]) }, { path: within(["cli"]) }),
    rule("the-solver-knows-no-file-format", { path: within(["solver"]) }, { path: within(["formats"]) }),
    rule("the-solver-knows-no-node-api", { path: within(["solver"]) }, { dependencyTypes: ["core"] }),
  ],
  options: {
    tsPreCompilationDeps: true,
    exclude: "^(build|playground/dist)/",
    doNotFollow: "node_modules",
  },
};

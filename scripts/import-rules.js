// The rules for imports that `npm run lint` holds, with dependency-cruiser. Dynamic imports and those of types count.

/** The layers of docs/architecture.md, lowest first. A folder of src/ may import only from the rows before its own. */
const LAYERS = [
  ["errors", "sum"],
  ["wasm"],
  ["files"],
  ["game"],
  ["dcvc", "formats"],
  ["solver"],
  ["payoff", "milp", "baselines", "cluster"],
  ["node"],
  ["cli"],
];

const within = (layers) => `^src/(${layers.join("|")})(/|\\.ts$)`;
const rule = (name, from, to) => ({ name, severity: "error", from, to });

const layerRules = LAYERS.flatMap((row, rank) =>
  row.map((layer) => rule(`${layer}-imports-only-lower-layers`, { path: within([layer]) }, { path: "^src/", pathNot: within([layer, ...LAYERS.slice(0, rank).flat()]) })),
);

export default {
  forbidden: [
    rule("no-import-circles", {}, { circular: true }),
    ...layerRules,
    rule("every-folder-has-a-layer", { path: "^src/[^/]+/", pathNot: within(LAYERS.flat()) }, {}),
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

import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { solve } from "../../src/index.js";
import { read } from "./inputs.js";

const OPTIMA = { csv: 9.5, json: 9.5, vector: 9.5, majan: 9.5, orlib: 12, cats: 10.5, cplib: 2, edges: 2, matrix: 5, gml: 2.5, graphml: 2.5, pajek: 2, mtx: 2, mps: 7 };
const sections = ["formats-coalitions", "formats-graphs"].flatMap((page) => readFileSync(new URL(`../../docs/${page}.md`, import.meta.url), "utf8").split(/^## /m));

test.each(Object.entries(OPTIMA))("the manual's examples of %s are detected and solved", async (format, optimum) => {
  const examples = [...sections.find((section) => section.split(/\s/)[0] === format).matchAll(/```\w+\s([^`]*)```/g)];
  expect(examples).not.toEqual([]);
  for (const [, text] of examples) {
    const { game, minimize, warnings } = await read(text, { name: format === "edges" ? "game.edges" : "game.txt" });
    expect([(await solve(game, { minimize })).value, warnings]).toEqual([optimum, []]);
  }
});

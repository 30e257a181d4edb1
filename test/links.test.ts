// The manual's links, both as Markdown and as the playground renders it.
import { existsSync, readFileSync } from "node:fs";
import { Marked } from "marked";
import { gfmHeadingId } from "marked-gfm-heading-id";
import { expect, test } from "vitest";
import { renderManual } from "../playground/manual.js";
import { MANUAL } from "./manual.js";

const CHECKOUT = new URL("..", import.meta.url);
const markdown = new Marked(gfmHeadingId());

/** What a file holds, as HTML if it is a page, or undefined if it is missing. */
type Site = (file: URL) => string | undefined;

function linksOf(page: URL, site: Site): URL[] {
  const links = Array.from(site(page)!.matchAll(/<(?:a|img|link) [^>]*?(?:href|src)="([^"]*)"/g), (match) => new URL(match[1], page));
  return links.filter(({ protocol }) => protocol === "file:");
}

function brokenLinks(page: URL, site: Site): string[] {
  const isBroken = (link: URL) => {
    const target = site(new URL(link.pathname, link));
    return target === undefined || (link.hash !== "" && !target.includes(` id="${decodeURIComponent(link.hash.slice(1))}"`));
  };
  return linksOf(page, site).filter(isBroken).map((link) => `${page.pathname} links to ${link.pathname}${link.hash}`);
}

const checkout: Site = (file) => {
  if (!existsSync(file)) return undefined;
  return file.pathname.endsWith(".md") ? markdown.parse(readFileSync(file, "utf8"), { async: false }) : "";
};

test("every relative link and anchor resolves", () => {
  expect(MANUAL.flatMap((page) => brokenLinks(new URL(page, CHECKOUT), checkout))).toEqual([]);
});

test("the README's contents, which are also the playground's menu, list every page", () => {
  const contents = readFileSync(new URL("README.md", CHECKOUT), "utf8").split(/^## Manual\s/m)[1];
  expect(MANUAL.filter((page) => !contents.includes(`](${page})`))).toEqual(["README.md"]);
});

test("every link resolves in the playground's manual", () => {
  const files = new Map([["/", ""], ["/icon.svg", ""]]);
  for (const [path, contents] of renderManual()) files.set(`/manual/${path}`, String(contents));
  const pages = [...files.keys()].filter((path) => path.endsWith(".html"));
  expect(pages).toHaveLength(MANUAL.length - 1);
  expect(pages.flatMap((page) => brokenLinks(new URL(`file://${page}`), ({ pathname }) => files.get(pathname)))).toEqual([]);
  expect(files.get("/manual/internals/graphs.html")).toContain('<a href="../graphs.html">graph</a>');
});

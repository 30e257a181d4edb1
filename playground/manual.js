// A Vite plugin that renders docs/ as manual/ beside the page, so that the manual is there wherever the page is hosted.
import { readdirSync, readFileSync } from "node:fs";
import { extname, join, posix, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { Marked } from "marked";
import { gfmHeadingId } from "marked-gfm-heading-id";

const here = fileURLToPath(new URL(".", import.meta.url));
const docs = join(here, "../docs");

const TYPES = { ".html": "text/html", ".css": "text/css", ".svg": "image/svg+xml", ".png": "image/png" };

const toHtml = (href) => href.replace(/\.md(?=#|$)/, ".html");

/** A parser for the page at this path under docs/. */
function markdownAt(path) {
  return new Marked(gfmHeadingId(), {
    renderer: {
      // Source files are not published with the page, so a link to one is left as text.
      link({ href, tokens }) {
        return posix.join(posix.dirname(path), href).startsWith("../") ? this.parser.parseInline(tokens) : false;
      },
    },
    walkTokens(token) {
      if (token.type === "link" && !token.href.includes(":")) token.href = toHtml(token.href);
    },
  });
}

/** The README's lists of pages, one for each kind of reader. */
function readContents() {
  const [, ...sections] = readFileSync(join(here, "../README.md"), "utf8").split(/^## Manual\s/m)[1].split(/^### /m);
  return sections.map((text) => ({ heading: /.*/.exec(text)[0], paths: Array.from(text.matchAll(/\(docs\/(.*?\.md)\)/g), (match) => match[1]) }));
}

function renderPage(path, pages, contents) {
  const { title, text } = pages.get(path);
  const root = "../".repeat(path.split("/").length - 1);
  const link = (to) => `<a href="${root}${toHtml(to)}"${to === path ? ' aria-current="page"' : ""}>${pages.get(to).title}</a>`;
  const menu = contents.map(({ heading, paths }) => `<strong>${heading}</strong>${paths.map(link).join("")}`);
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>${title} · Coalition solver</title>
<link rel="icon" href="${root}../icon.svg">
<link rel="stylesheet" href="${root}manual.css">
<main>${markdownAt(path).parse(text)}</main>
<nav aria-label="Manual"><a href="${root}../">← Back to the solver</a>${menu.join("")}</nav>
</html>`;
}

/** The contents of each file, by its path under manual/. */
export function renderManual() {
  const paths = readdirSync(docs, { recursive: true }).map((path) => path.replaceAll(sep, "/"));
  const pages = new Map(paths.filter((path) => path.endsWith(".md")).map((path) => {
    const text = readFileSync(join(docs, path), "utf8");
    return [path, { title: markdownAt(path).parseInline(/^# (.*)/m.exec(text)?.[1] ?? path), text }];
  }));
  const contents = readContents();
  return new Map([
    ...Array.from(pages.keys(), (path) => [toHtml(path), renderPage(path, pages, contents)]),
    ...paths.filter((path) => extname(path) in TYPES).map((path) => [path, readFileSync(join(docs, path))]),
    ["manual.css", ["theme.css", "manual.css"].map((name) => readFileSync(join(here, "styles", name), "utf8")).join("\n")],
  ]);
}

export function manual() {
  return {
    name: "manual",
    configureServer(server) {
      server.middlewares.use("/manual/", (request, response, next) => {
        const path = request.url.slice(1);
        const contents = renderManual().get(path);
        if (!contents) return next();
        response.writeHead(200, { "Content-Type": TYPES[extname(path)] }).end(contents);
      });
    },
    generateBundle() {
      for (const [path, source] of renderManual()) this.emitFile({ type: "asset", fileName: `manual/${path}`, source });
    },
  };
}

// A Vite plugin that renders docs/ as manual/ beside the page, so that the manual is there wherever the page is hosted.
import { readdirSync, readFileSync } from "node:fs";
import { extname, join, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { Marked } from "marked";
import { gfmHeadingId } from "marked-gfm-heading-id";

const here = fileURLToPath(new URL(".", import.meta.url));
const docs = join(here, "../docs");

const TYPES = { ".html": "text/html", ".css": "text/css", ".svg": "image/svg+xml", ".png": "image/png" };

const markdown = new Marked(gfmHeadingId(), {
  renderer: {
    // Source files are not published with the page, so a link to one is left as text.
    link({ href, tokens }) {
      return href.startsWith("../") ? this.parser.parseInline(tokens) : false;
    },
  },
  walkTokens(token) {
    if (token.type === "link" && !token.href.includes(":")) token.href = token.href.replace(/\.md(?=#|$)/, ".html");
  },
});

function renderPage({ title, text }, pages) {
  const links = pages.map((page) => `<a href="${page.name}"${page.title === title ? ' aria-current="page"' : ""}>${page.title}</a>`);
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>${title} · Coalition solver</title>
<link rel="icon" href="../icon.svg">
<link rel="stylesheet" href="manual.css">
<main>${markdown.parse(text)}</main>
<nav aria-label="Manual"><a href="../">← Back to the solver</a>${links.join("")}</nav>
</html>`;
}

/** The contents of each file, by its path under manual/. */
function renderManual() {
  const paths = readdirSync(docs, { recursive: true }).map((path) => path.replaceAll(sep, "/"));
  const pages = paths.filter((path) => path.endsWith(".md")).map((path) => {
    const text = readFileSync(join(docs, path), "utf8");
    return { name: path.replace(/md$/, "html"), title: markdown.parseInline(/^# (.*)/m.exec(text)?.[1] ?? path), text };
  });
  return new Map([
    ...pages.map((page) => [page.name, renderPage(page, pages)]),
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

import { defineConfig } from "vite";
import { manual } from "./manual.js";

// These give the page threads. On a host that cannot send them, it runs on one.
const headers = { "Cross-Origin-Opener-Policy": "same-origin", "Cross-Origin-Embedder-Policy": "require-corp" };

export default defineConfig({
  // Relative URLs let the build be served from any path.
  base: "./",
  plugins: [manual()],
  server: { headers },
  preview: { headers },
});

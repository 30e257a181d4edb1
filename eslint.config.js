import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

// The layers and the ban on import circles are in scripts/import-rules.js.
export default defineConfig(
  { ignores: ["build", "results", "playground/dist"] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  {
    files: ["src/**", "assembly/**"],
    rules: { "@typescript-eslint/explicit-module-boundary-types": "error" },
  },
  {
    // AssemblyScript has 64-bit integer literals.
    files: ["assembly/**"],
    rules: { "no-loss-of-precision": "off" },
  },
);

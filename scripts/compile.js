// Compiles src/ with TypeScript and bundles the worker's entries and the browser's modules, into dist/.

import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

rmSync("dist", { recursive: true, force: true });
const { status } = spawnSync(process.execPath, ["node_modules/typescript/bin/tsc"], { stdio: "inherit" });
if (status !== 0) process.exit(1);

await build({
  entryPoints: {
    "theme/script": "src/browser/script.ts",
    "theme/editor": "src/browser/editor.ts",
    "theme/search-box": "src/browser/search-box.ts",
    "theme/diagrams": "src/browser/diagrams.ts",
    search: "src/browser/static-search.ts",
    toolbar: "src/browser/toolbar.ts",
  },
  outdir: "dist/browser",
  bundle: true,
  format: "esm",
  // The theme's scripts load these by address, so a wiki's `_theme/` can replace each one.
  external: ["./search-box.js", "./diagrams.js", "./mermaid.js"],
  logLevel: "warning",
});
cpSync("node_modules/mermaid/dist/mermaid.min.js", "dist/browser/theme/mermaid.js");

/** The modules that worker/modules.d.ts declares. */
const declaredModules = {
  name: "gatefold",
  setup(bundle) {
    bundle.onResolve({ filter: /^gatefold:manifest$/ }, () => ({ path: "./manifest.json", external: true }));
    bundle.onResolve({ filter: /^gatefold:toolbar$/ }, () => ({ path: "dist/browser/toolbar.js", namespace: "text" }));
    bundle.onLoad({ filter: /./, namespace: "text" }, ({ path }) => ({ contents: readFileSync(path), loader: "text" }));
  },
};

const workerOptions = {
  outdir: "dist/worker",
  bundle: true,
  format: "esm",
  target: "es2023",
  conditions: ["workerd", "worker"],
  external: ["cloudflare:workers"],
  plugins: [declaredModules],
  logLevel: "warning",
};

await build({
  ...workerOptions,
  entryPoints: { cloudflare: "worker/cloudflare.ts", local: "worker/local/entry.ts", export: "worker/export.ts" },
  alias: { "gatefold:editor": "./worker/objects/no-editor.ts" },
});

await build({
  ...workerOptions,
  entryPoints: { "cloudflare-editing": "worker/cloudflare.ts" },
  alias: { "gatefold:editor": "./src/editor/cloud.ts" },
  // gray-matter's `---js`, which no page reaches.
  logOverride: { "direct-eval": "silent" },
});

// A build's cache is good only for the code that wrote it.
const stamp = createHash("sha256");
for (const path of readdirSync("dist", { recursive: true }).sort())
  if (path.endsWith(".js")) stamp.update(readFileSync(`dist/${path}`));
writeFileSync("dist/stamp", stamp.digest("hex"));

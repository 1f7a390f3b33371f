// Compiles src/ with TypeScript and bundles the worker's entries and the browser's modules, into dist/.

import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

rmSync("dist", { recursive: true, force: true });
const { status } = spawnSync(process.execPath, ["node_modules/typescript/bin/tsc"], { stdio: "inherit" });
if (status !== 0) process.exit(1);

/** The modules that worker/modules.d.ts declares. */
const declaredModules = {
  name: "gatefold",
  setup(bundle) {
    bundle.onResolve({ filter: /^gatefold:manifest$/ }, () => ({ path: "./manifest.json", external: true }));
    bundle.onResolve({ filter: /^gatefold:toolbar$/ }, () => ({ path: "worker/local/toolbar.js", namespace: "text" }));
    bundle.onLoad({ filter: /./, namespace: "text" }, ({ path }) => ({ contents: readFileSync(path), loader: "text" }));
  },
};

await build({
  entryPoints: { cloudflare: "worker/cloudflare.ts", local: "worker/local/entry.ts", export: "worker/export.ts" },
  outdir: "dist/worker",
  bundle: true,
  format: "esm",
  target: "es2023",
  conditions: ["workerd", "worker"],
  external: ["cloudflare:workers"],
  plugins: [declaredModules],
  logLevel: "warning",
});

await build({
  entryPoints: { search: "src/search/static.ts" },
  outdir: "dist/browser",
  bundle: true,
  format: "esm",
  logLevel: "warning",
});
cpSync("node_modules/mermaid/dist/mermaid.min.js", "dist/browser/mermaid.js");

// A build's cache is good only for the code that wrote it.
const stamp = createHash("sha256");
for (const path of readdirSync("dist", { recursive: true }).sort())
  if (path.endsWith(".js")) stamp.update(readFileSync(`dist/${path}`));
writeFileSync("dist/stamp", stamp.digest("hex"));

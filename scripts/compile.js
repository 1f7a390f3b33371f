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
    toolbar: "src/browser/toolbar.ts",
  },
  outdir: "dist/browser",
  bundle: true,
  format: "esm",
  // The theme's scripts load these by address, so a wiki's `_theme/` can replace each one.
  external: ["./search-box.js", "./diagrams.js", "./mermaid.js", "./writing.js"],
  logLevel: "warning",
});
// CodeMirror and what reads the clipboard, for the edit form alone.
const { metafile } = await build({
  metafile: true,
  entryPoints: { "theme/writing": "src/browser/writing.ts" },
  outdir: "dist/browser",
  bundle: true,
  format: "esm",
  minify: true,
  plugins: [
    {
      name: "diagrams",
      setup: (bundle) =>
        bundle.onResolve({ filter: /\/diagrams\.js$/ }, () => ({ path: "./diagrams.js", external: true })),
    },
  ],
  logLevel: "warning",
});
const libraries = new Set(
  Object.keys(metafile.inputs).flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []),
);
const licences = [...libraries].sort().flatMap((folder) =>
  readdirSync(folder)
    .filter((name) => /^licen[cs]e/i.test(name))
    .map((name) => `${folder}\n\n${readFileSync(`${folder}/${name}`)}`),
);
writeFileSync("dist/browser/writing-LICENSES", licences.join("\n"));
// A plain script, so that it runs before the page is first drawn.
await build({ entryPoints: { "theme/scheme": "src/browser/scheme.ts" }, outdir: "dist/browser", bundle: true });
// It holds every language's stemmer, which would take twice the bytes if it were laid out.
await build({
  entryPoints: { search: "src/browser/static-search.ts" },
  outdir: "dist/browser",
  bundle: true,
  format: "esm",
  minify: true,
  charset: "utf8",
  logLevel: "warning",
});
cpSync("node_modules/mermaid/dist/mermaid.min.js", "dist/browser/theme/mermaid.js");
const mathsFont = "node_modules/@fontsource/stix-two-math";
cpSync(`${mathsFont}/files/stix-two-math-latin-400-normal.woff2`, "dist/browser/theme/maths.woff2");
cpSync(`${mathsFont}/LICENSE`, "dist/browser/maths-font-LICENSE");
cpSync("node_modules/temml/dist/Temml.woff2", "dist/browser/theme/Temml.woff2");
await build({
  entryPoints: { temml: "node_modules/temml/dist/Temml-Local.css" },
  outdir: "dist/browser",
  minify: true,
});

const octicons = "node_modules/@primer/octicons";
const stylesIn = (folder) =>
  readdirSync(folder)
    .sort()
    .map((name) => readFileSync(`${folder}/${name}`, "utf8"))
    .join("");

/** Defines each `var(--icon-NAME)` of these styles as the Octicon of that name. */
function iconsFor(styles) {
  const icons = [...new Set(styles.match(/(?<=var\(--icon-)[\w-]+/g))].sort().map((name) => {
    const svg = readFileSync(`${octicons}/build/svg/${name}-16.svg`, "utf8").replaceAll('"', "'");
    return `  --icon-${name}: url("data:image/svg+xml,${svg}");\n`;
  });
  const credit = `/*! Octicons. ${readFileSync(`${octicons}/LICENSE`, "utf8").match(/^Copyright.*/m)}. MIT licence. */`;
  return `${credit}\n:root {\n${icons.join("")}}\n`;
}
writeFileSync("dist/browser/icons.css", iconsFor(stylesIn("templates/css")));
// The edit form's styles are a file of their own, so that no other page pays for them.
const writingStyles = stylesIn("templates/writing");
writeFileSync("dist/browser/theme/writing.css", iconsFor(writingStyles) + writingStyles);
cpSync(`${octicons}/LICENSE`, "dist/browser/icons-LICENSE");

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
  // The OAuth library advises, as it loads, turning on a feature that is off on purpose. The worker itself never warns.
  pure: ["console.warn"],
  minifySyntax: true,
  logLevel: "warning",
};

/**
 * Each has a bundle for Cloudflare, which also holds those before it. One that a wiki does not use is never imported.
 * From mail on they need `nodejs_compat`.
 */
const FEATURES = {
  mcp: ["gatefold:mcp", "./worker/mcp/on-demand.ts", "./worker/mcp/left-out.ts"],
  mail: ["gatefold:smtp", "./src/system/smtp.ts", "./worker/objects/no-smtp.ts"],
  editing: ["gatefold:editor", "./src/editor/cloud.ts", "./worker/objects/no-editor.ts"],
};
const bundles = [
  ["cloudflare", "worker/cloudflare.ts", []],
  ...Object.keys(FEATURES).map((last, index, all) => [
    `cloudflare-${last}`,
    "worker/cloudflare.ts",
    all.slice(0, index + 1),
  ]),
  ["export", "worker/export.ts", []],
  // It serves any wiki. The editor and SMTP run in Node.
  ["local", "worker/local/entry.ts", ["mcp"]],
];
for (const [name, entry, features] of bundles) {
  const alias = Object.fromEntries(
    Object.entries(FEATURES).map(([feature, [module, on, off]]) => [module, features.includes(feature) ? on : off]),
  );
  const external = [...workerOptions.external, ...(features.includes("mail") ? ["node:*"] : [])];
  // The `eval` is that of gray-matter's `---js`, which no page reaches.
  const logOverride = { "direct-eval": "silent" };
  await build({ ...workerOptions, entryPoints: { [name]: entry }, alias, external, logOverride });
}

// A build's cache is good only for the code that wrote it.
const stamp = createHash("sha256");
for (const path of readdirSync("dist", { recursive: true }).sort())
  if (path.endsWith(".js")) stamp.update(readFileSync(`dist/${path}`));
writeFileSync("dist/stamp", stamp.digest("hex"));

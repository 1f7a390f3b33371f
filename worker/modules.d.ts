// The bundles leave this import open. Wrangler and `serve` each supply the build's own manifest.
declare module "gatefold:manifest" {
  const manifest: import("../src/build/manifest.js").Manifest;
  export default manifest;
}

// The text of local/toolbar.js, which runs in the browser.
declare module "gatefold:toolbar" {
  const script: string;
  export default script;
}

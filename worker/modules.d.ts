// The bundles leave this import open. Wrangler and `serve` each supply the build's own manifest.
declare module "gatefold:manifest" {
  const manifest: import("../src/format/manifest.js").Manifest;
  export default manifest;
}

// The text of src/browser/toolbar.ts, bundled.
declare module "gatefold:toolbar" {
  const script: string;
  export default script;
}

// The editor, in the bundle for wikis that name a `repo`. The other bundles get objects/no-editor.ts.
declare module "gatefold:editor" {
  export const openEditor: import("../src/format/editor-protocol.js").OpenEditor;
}

// All that needs the libraries for MCP and OAuth. The smallest bundle gets mcp/left-out.ts.
declare module "gatefold:mcp" {
  export const answerMcp: typeof import("./mcp/on-demand.js").answerMcp;
  export const OAuthServer: typeof import("./mcp/on-demand.js").OAuthServer;
}

// src/system/smtp.ts, in the bundles for wikis with `mail` or a `repo`. The others get objects/no-smtp.ts.
declare module "gatefold:smtp" {
  export const sendMail: import("../src/format/mail.js").SendMail;
}

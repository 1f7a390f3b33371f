export type { Right } from "./acl/rights.js";
export { type PublicDiagnostic as Diagnostic, WikiError } from "./base/diagnostic.js";
export { loadWiki, type Visitor, type Wiki } from "./library.js";
export { default as eleventyPlugin, type PluginOptions } from "./publish/plugin.js";

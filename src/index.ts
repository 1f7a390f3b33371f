export type { Right } from "./acl/rights.js";
export { WikiError } from "./base/diagnostic.js";
export { loadWiki, type PublicDiagnostic as Diagnostic, type Visitor, type Wiki } from "./library.js";
export { default as eleventyPlugin, type PluginOptions } from "./publish/plugin.js";

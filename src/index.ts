export type { Right } from "./acl/rights.js";
export { type Diagnostic, WikiError } from "./base/diagnostic.js";
export { loadWiki, type Wiki } from "./library.js";
export type { Visitor } from "./model/directory.js";
export { default as eleventyPlugin, type PluginOptions } from "./publish/plugin.js";

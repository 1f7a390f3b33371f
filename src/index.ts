export type { Right } from "./acl/rights.js";
export { default as eleventyPlugin, type PluginOptions } from "./build/plugin.js";
export { loadWiki, type Wiki } from "./library.js";
export { type Diagnostic, WikiError } from "./wiki/diagnostic.js";
export type { Visitor } from "./wiki/directory.js";

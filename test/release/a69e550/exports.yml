# Recorded from a69e550 by record.js. Do not edit.

- about: the library loads a wiki, and rejects a broken one
  run: node library.mjs
  in: .
  write:
    broken/Typo.md: |
      ---
      acl: [crwe]
      ---
    library.mjs: >
      import { createRequire } from "node:module";

      import * as library from "gatefold";

      import * as plugin from "gatefold/eleventy";


      const typesIn = (module) => Object.fromEntries(Object.entries(module).map(([name, value]) => [name, typeof
      value]));

      const { name, bin } = createRequire(import.meta.url)("gatefold/package.json");

      const wiki = await library.loadWiki("wiki");

      const error = await library.loadWiki("broken").catch((thrown) => thrown);

      const rights = (page, visitor) => wiki.rights(page, visitor).join(" ");

      console.log(JSON.stringify({
        package: { name, commands: Object.keys(bin) },
        library: typesIn(library),
        plugin: typesIn(plugin),
        isOnePlugin: library.eleventyPlugin === plugin.default,
        pages: wiki.pages,
        warnings: wiki.warnings,
        rights: [rights("Home", null), rights("crew/Plan", { name: "ana" }), rights("crew/New", { name: "bot", trusted: true })],
        error: { isWikiError: error instanceof library.WikiError, diagnostics: error.diagnostics },
      }));
  gives:
    status: 0
    json:
      package: { name: gatefold, commands: [gatefold] }
      library: { WikiError: function, eleventyPlugin: function, loadWiki: function }
      plugin: { default: function }
      isOnePlugin: true
      pages: [Home, crew/Plan, docs/Guide]
      warnings: []
      rights: [read, read write create upload comment delete rename revert history, ""]
      error:
        isWikiError: true
        diagnostics:
          - file: Typo.md
            line: 2
            severity: error
            code: unknown-principal
            cause: <any string>
            fix: <any string>
- about: the exported types fit their uses
  run: tsc --noEmit --strict --skipLibCheck --module nodenext --target es2022 types.mts
  in: .
  write:
    types.mts: >
      import { type Diagnostic, eleventyPlugin, loadWiki, type PluginOptions, type Right, type Visitor, type Wiki,
      WikiError } from "gatefold";

      import plugin, { type PluginOptions as SameOptions } from "gatefold/eleventy";


      const wiki: Wiki = await loadWiki("wiki" as string);

      const visitors: (Visitor | null)[] = [null, { name: "ana" }, { name: "bot", trusted: true }];

      export const rights: Right[][] = visitors.map((visitor) => wiki.rights("Home" as string, visitor));

      export const all: Right[] = ["read", "write", "create", "upload", "comment", "delete", "rename", "revert",
      "history", "admin"];

      export const pages: readonly string[] = wiki.pages;

      export const hasHome: boolean = wiki.pages.includes("Home" as string);

      export const own: Diagnostic = { file: "Home.md" as string, line: 1, severity: "error", code: "bad-template",
      cause: "", fix: "" };

      export const error: Error = new WikiError([own]);

      export const diagnosticsOf = (error: unknown): readonly Diagnostic[] => (error instanceof WikiError ?
      error.diagnostics : wiki.warnings);

      export const options: PluginOptions & SameOptions = { input: "wiki", output: "out", state: "state" };

      export const same: typeof plugin = eleventyPlugin;
  gives: { status: 0 }
- about: the plugin builds a wiki whose templates use the project's filters and global data
  run: eleventy --quiet
  in: .
  write:
    pages/index.md: A page outside the gate.
    small/Home.md: Welcome.
    small/_theme/page.liquid: "{{ motto | shout }} {{ slot.content }}"
    eleventy.config.mjs: |
      import gatefold from "gatefold/eleventy";

      export default function (eleventyConfig) {
        eleventyConfig.addGlobalData("motto", "onwards");
        eleventyConfig.addFilter("shout", (text) => {
          console.log(`shouted ${text}`);
          return text.toUpperCase();
        });
        eleventyConfig.addPlugin(gatefold, { input: "small", output: "out", state: "own-state" });
        return { dir: { input: "pages" } };
      }
  shows: [shouted onwards]
  makes: [_site/index.html, out/manifest.json, out/worker.js, own-state/secret]
  gives: { status: 0 }

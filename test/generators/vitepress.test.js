import { test } from "uvu";
import { testSites, textFiles } from "../support/other-sites.js";

const CONFIG = ".vitepress/config.mts";
const config = (settings, before = "") => ({ [CONFIG]: `${before}export default defineConfig({${settings}});` });

testSites(
  "vitepress",
  { ...config(""), "a.md": "Text." },
  {
    "an underscore hides nothing, and dist, node_modules, dot folders and templates are not published": [
      textFiles("_b.md", "dist/c.md", "x/node_modules/d.md", ".notes/e.md", "[pkg].md", "f.mdx", "public/logo.png"),
      { published: ["_b", "a"], attachments: ["logo.png"] },
    ],
    "GitBook's folder of pictures holds attachments, and no pages": [
      textFiles(".gitbook/assets/b.png", ".gitbook/assets/c.md", ".gitbook/d.png", "dist/.gitbook/assets/e.png"),
      { published: ["a"], attachments: [".gitbook/assets/b.png"] },
    ],
    "`srcDir` and `srcExclude`": [
      {
        ...config('srcDir: "src", srcExclude: ["**/TODO.md", "plans", "./x.md"]'),
        ...textFiles("src/b.md", "src/c/TODO.md", "src/plans/d.md", "src/x.md"),
      },
      { published: ["b"] },
    ],
    "`srcExclude` from a file that the settings import": [
      {
        ...config("...shared", 'import {shared} from "./shared.js";\n'),
        ".vitepress/shared.ts": 'export const shared = defineConfig({srcExclude: ["b.md"]});',
        "b.md": "Text.",
      },
      { published: ["a"] },
    ],
    "a computed `srcExclude` is an error": [
      config("srcExclude: hidden()"),
      { diagnostics: [`${CONFIG}:1 error computed-setting`] },
    ],
    "so is one in settings that cannot be read": [
      { [CONFIG]: 'export default merge(base,\n{srcExclude: ["a.md"]});' },
      { diagnostics: [`${CONFIG}:1 warning program-not-run`, `${CONFIG}:2 error computed-setting`] },
    ],
    "a function around the settings gets a warning, and they are read": [
      { [CONFIG]: 'export default withMermaid({srcExclude: ["b.md"]});', "b.md": "Text." },
      { published: ["a"], diagnostics: [`${CONFIG}:1 warning program-not-run`] },
    ],
    "`rewrites` give the addresses, which the sidebar names": [
      {
        ...config('rewrites: {"en/:rest*": ":rest*"}, themeConfig: {sidebar: [{text: "Tea", link: "/tea/"}]}'),
        ...textFiles("en/tea/index.md"),
      },
      { addresses: { a: "/a", "en/tea/index": "/tea/" }, menu: ["Tea: en/tea/index.md"] },
    ],
    "a sidebar for each part, in the order of the bar": [
      config(
        `themeConfig: {
        nav: [{text: "Guide", link: "/guide/start"}, {text: "Reference", link: "/api/"}, {text: "About", link: "/a"}],
        sidebar: {"/api/": {base: "/api/", items: [{text: "Top", link: "index.md"}]}, "/guide/": guide()}}`,
        'function guide() { return [{text: "<b>Start</b>", link: "/guide/start.html#x"}, {text: "More", items: [{text: "Shop", link: "https://example.com"}]}]; }\n',
      ),
      {
        menu: [
          "Guide",
          "  Start: guide/start.md",
          "  More",
          "    Shop: https://example.com",
          "Reference",
          "  Top: api/index.md",
          "About: a.md",
        ],
      },
    ],
    "a sidebar that several parts share is shown once": [
      config(
        'themeConfig: {sidebar: {"/guide/": all, "/api/": all, "/": all}}',
        'const all = [{text: "A", link: "/a"}];\n',
      ),
      { menu: ["A: a.md"] },
    ],
    "a computed part lists its folder": [
      config('themeConfig: {sidebar: {"/": [{text: "A", link: "/a"}], "/blog/": posts()}}'),
      { menu: ["A: a.md", "blog", "  blog/*"], diagnostics: [`${CONFIG}:1 warning computed-menu`] },
    ],
    "the bar does not stand in for a computed sidebar": [
      config('themeConfig: {nav: [{text: "A", link: "/a"}], sidebar: {"/": isNew() ? one : other}}'),
      { menu: undefined, diagnostics: [`${CONFIG}:1 warning computed-menu`] },
    ],
    "a computed sidebar gives the folders": [
      config("themeConfig: {sidebar: generate('.')}"),
      { menu: undefined, diagnostics: [`${CONFIG}:1 warning computed-menu`] },
    ],
  },
);

test.run();

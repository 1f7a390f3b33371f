// A sample of what each tool hides, through every route that shows text. All of it holds "quince".
import { test } from "uvu";
import * as assert from "uvu/assert";
import { callTool, makeToken } from "../support/assistant.js";
import { pastOf, visitor } from "../support/editor.js";
import { page } from "../support/files.js";
import { commit, repository } from "../support/git.js";
import { serve } from "../support/server.js";
import { siteFor } from "../support/tool-sites.js";
import { ownFiles } from "../support/written-for.js";

const PLAIN = "# Quince\n\nquince\n";
const withKeys = (keys) => page(keys, PLAIN);

/** By tool: text that is hidden within the page `Home`, pages that are hidden whole, and the settings that both need. */
const SAMPLES = {
  mkdocs: [
    ["{# quince #}", "{% if staff %}quince{% endif %}", "```\n{# quince #}\n```"],
    { _a: PLAIN, b: PLAIN, c: withKeys("draft: true"), "d/e": PLAIN },
    { "mkdocs.yml": "plugins: [macros]\nexclude_docs: _*.md\ndraft_docs: b.md\n", "docs/d/.meta.yml": "draft: true\n" },
  ],
  docusaurus: [
    ["{/* quince */}", "{staff && <p>quince</p>}", 'export const a = "quince";'],
    { _a: PLAIN, "_b/c": PLAIN, d: withKeys("draft: true") },
  ],
  vitepress: [['<p v-if="staff">quince</p>', '<script setup>\nconst a = "quince";\n</script>'], { _a: PLAIN }],
  gitbook: [
    [
      "{% if visitor.claims.staff %}\nquince\n{% endif %}",
      "<table><thead><tr><th>A</th><th data-hidden>quince</th></tr></thead><tbody><tr><td>a</td><td>quince</td></tr></tbody></table>",
    ],
    { _a: PLAIN, b: withKeys("if: visitor.claims.staff") },
  ],
  jekyll: [
    ["{% capture a %}quince{% endcapture %}", "{::comment}\nquince\n{:/}"],
    { "_drafts/a": PLAIN, b: withKeys("published: false"), "_posts/2999-01-01-c": withKeys("title: Quince") },
  ],
  mdbook: [["{{#include ../part.txt:1:1}}"], { _a: PLAIN }, { "part.txt": "barn\nquince\n" }],
  hugo: [
    ["<div>quince</div>", "{{< comment >}}quince{{< /comment >}}"],
    {
      a: withKeys("date: 2999-01-01"),
      b: withKeys("expiryDate: 2020-01-01"),
      c: withKeys("build: {render: never}"),
      "d/e": PLAIN,
      "f/g": PLAIN,
    },
    { "docs/d/index.md": "Text.\n", "docs/f/_index.md": page("draft: false\ncascade: {draft: true}") },
  ],
  "azure-devops": [["<!-- quince -->"], {}],
};

const folder = repository({ "gatefold.yml": "acl: public\n" });
let [server, lastFiles] = [undefined, {}];
test.after(() => server?.stop());

for (const [tool, [parts, pages, settings]] of Object.entries(SAMPLES)) {
  test(`what ${tool} hides is in no page, source, search, history or form, and no assistant gets it`, async () => {
    const home = (word) => ({ "docs/Home.md": `${word}\n\n${parts.join("\n\n")}\n` });
    const written = Object.fromEntries(Object.entries(pages).map(([name, text]) => [`docs/${name}.md`, text]));
    const rules =
      "admins: [root]\nacl: {read: everyone, write: signed-in}\nediting: true\nmcp: true\nurl: http://wiki.example\n";
    const files = { ...ownFiles(tool), ...siteFor(tool, { ...home("apple"), ...written }, rules), ...settings };
    commit(folder, { ...Object.fromEntries(Object.keys(lastFiles).map((path) => [path, null])), ...files });
    commit(folder, home("apple pear"));
    lastFiles = files;
    if (server) {
      const { status, stderr } = await server.rebuild();
      assert.is(status, 0, stderr);
    } else server = await serve(folder);

    const token = await makeToken(server, { as: "ben" });
    const get = async (path) => (await server.request(path, { as: "ben" })).text;
    const call = async (...request) => JSON.stringify(await callTool(server, token, ...request));
    const viewsOf = (name) => [...[`/${name}`, `/${name}.md`, `/-/edit/${name}`].map(get), call("fetch", { id: name })];
    const ofHome = await Promise.all([
      ...viewsOf("Home"),
      pastOf(visitor(server, "ben"), "Home"),
      get("/-/search?q=apple"),
      call("search", { query: "apple" }),
    ]);
    for (const text of ofHome) assert.match(text, "pear");
    const others = await Promise.all([
      ...Object.keys(pages).flatMap((name) => [...viewsOf(name), get(`/-/history/${name}`)]),
      ...["/-/recent", "/-/pages", "/llms.txt", "/feed.xml", "/-/search?q=quinc"].map(get),
      call("list", {}),
    ]);
    for (const text of [...ofHome, ...others]) assert.not.match(text, /quince/i);
    assert.not.match(await get("/-/search?q=quince"), "pear");
    assert.not.match(await call("search", { query: "quince" }), "pear");
  });
}

test.run();

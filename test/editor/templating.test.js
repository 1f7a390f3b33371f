// Other tools' comments, includes and values, through a served site and its editor.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { EDITED_WIKI, pastOf, visitor } from "../support/editor.js";
import { crewOnly, page } from "../support/files.js";
import { commit, repository } from "../support/git.js";
import { serve } from "../support/server.js";
import { siteFor } from "../support/tool-sites.js";

const HIDDEN = [
  "{% comment %}\nquince one\n{% endcomment %}",
  "{% if site.staff %}quince two{% endif %}",
  "{::comment}quince three{:/}",
];
const HOME = page(
  "title: Home",
  `apple\n\n${HIDDEN[0]}\n\nbarn ${HIDDEN[1]} cider${HIDDEN[2]}\n\n{% include outer.md %}`,
);

const { "Home.md": _, ...PEOPLE } = EDITED_WIKI;
const SITE = {
  ...PEOPLE,
  ...siteFor(
    "jekyll",
    {
      "_config.yml": "source: docs\ntitle: Boats\ntoken: quince\n",
      "docs/Home.md": HOME,
      "docs/Pay.md": crewOnly("quince four"),
      "docs/Tea.md": page("title: Tea", "hedge"),
      "docs/_includes/outer.md": "{% include inner.md %}\n",
      "docs/_includes/inner.md": "orchard\n",
      "docs/_includes/unused.md": "quince five\n",
    },
    `${EDITED_WIKI["gatefold.yml"]}url: http://wiki.example\n`,
  ),
};

const test = suite("templating");

test.before(async (context) => {
  context.server = await serve(repository(SITE));
  context.ben = visitor(context.server, "ben");
});

test.after(({ server }) => server.stop());

test("what the tool hides reaches no route, and what it includes is found", async ({ server, ben }) => {
  for (const path of ["/", "/Home.md", "/feed.xml", "/llms.txt", "/-/recent", "/-/search?q=apple", "/-/edit/Home"]) {
    const { status, text } = await server.request(path, { as: "ben" });
    assert.equal([status, text.includes("quince")], [200, false], path);
  }
  assert.not.match((await server.request("/-/search?q=quince")).text, "barn");
  assert.match((await server.request("/-/search?q=orchard")).text, "barn");
  assert.not.match(await pastOf(ben, "Home"), "quince");
});

test("a writer's edit keeps what they were not shown, and cannot uncover it", async ({ server, ben }) => {
  assert.is((await ben.edit("Home", (text) => text.replace("apple", "pear").replace("barn", "shed"))).status, 303);
  await ben.edit("Home", (text) => text.replace("pear", "{% raw %}\npear").replace("cider", "cider\n{% endraw %}"));
  const stored = readFileSync(join(server.input, "docs/Home.md"), "utf8");
  for (const text of HIDDEN) assert.ok(stored.includes(text), stored);
  assert.not.match((await server.request("/Home.md")).text, "quince");
});

test("the preview and the save treat what a writer may not read as missing", async ({ ben, server }) => {
  const answers = async (typed) => {
    const text = page("title: Home", `${typed}\n\n{% include outer.md %}\n\n{% include_relative Tea.md %}`);
    const [previewed, saved] = [
      await ben.submit("/-/edit/Home", { text, do: "preview" }),
      await ben.edit("Home", text),
    ];
    return { preview: previewed.preview, status: saved.status, problem: saved.problem };
  };
  const missing = await answers("{% include_relative None.md %}");
  assert.match(missing.preview, /orchard.*hedge/s);
  assert.is(missing.status, 403);
  for (const typed of [
    "{% include_relative Pay.md %}",
    "{% include unused.md %}",
    "{% include_relative ../_config.yml %}",
  ]) {
    assert.equal(await answers(typed), missing, typed);
  }
  assert.is(
    JSON.stringify(await answers("{{ site.token }}")).replaceAll("token", "other"),
    JSON.stringify(await answers("{{ site.other }}")),
  );
  const text = "{% include unused.md %}";
  assert.match((await visitor(server, "root").submit("/-/edit/Home", { text, do: "preview" })).preview, "quince five");
});

test("a save reads a newly included attachment, and judges what that includes", async ({ server, ben }) => {
  const files = { "a.tpl": "{% include unused.md %}\n", "b.tpl": "sorrel\n", "c.bin": Buffer.from([0xff, 0, 0xfe]) };
  assert.is((await ben.edit("Tea", (text) => text, files)).status, 303);
  const including = (name) => ben.edit("Tea", (text) => `${text}\n{% include_relative Tea/${name} %}\n`);
  assert.is((await including("a.tpl")).status, 403);
  assert.is((await including("b.tpl")).status, 303);
  assert.match((await server.request("/Tea")).text, "sorrel");
  assert.is((await including("c.bin")).status, 303);
  assert.is((await ben.open("/-/edit/Tea")).status, 200);
});

test("a build notices that an included file has changed", async ({ server }) => {
  commit(server.input, { "docs/_includes/inner.md": "meadow\n" });
  assert.is((await server.rebuild()).status, 0);
  assert.match((await server.request("/")).text, "meadow");
  assert.match((await server.request("/-/search?q=meadow")).text, "cider");
});

test.run();

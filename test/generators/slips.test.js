// What was meant to hide a page, in a spelling that its tool may pass over. Each hides the page or stops the build.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { page, readFiles, temporaryFolder, writeFiles } from "../support/files.js";
import { inProcess } from "../support/in-process.js";
import { siteFor } from "../support/tool-sites.js";

const [HIDDEN, SHOWN] = ["hidden", "shown"];
const SECRET = { "docs/plans/pay.md": "quince\n" };

const secret = (keys) => ({ "docs/plans/pay.md": page(keys, "quince") });
const saying = (text) => ({ "docs/plans/pay.md": text });
const mkdocs = (text) => ({ "mkdocs.yml": text });
const jekyll = (text) => ({ "_config.yml": `source: docs\n${text}` });
const defaults = (text) => jekyll(`defaults:\n- scope: {path: plans}\n  ${text}`);
const hugo = (text) => ({ "hugo.toml": `contentDir = "docs"\n${text}` });
const vitepress = (keys, before = "") => ({
  ".vitepress/config.js": `${before}\nexport default {srcDir: "docs", ${keys}};`,
});
const docusaurus = (options, before = "") => ({
  "docusaurus.config.js": `${before}\nexport default {presets: [["classic", {${options}}]]};`,
});
const summary = (text) => ({ "docs/SUMMARY.md": `- [Home](Home.md)${text}\n` });
const linking = (text) => ({
  "docs/Home.md": "[Bonus](plans/bonus.html)",
  "docs/plans/bonus.html": text,
  ...saying(""),
});
const NO_SUMMARY = { "docs/SUMMARY.md": null };
const ENTRY = "- [Pay](plans/pay.md)";

/** By tool: the files, and what becomes of the word "quince", or the code of the error. */
const SLIPS = {
  mkdocs: [
    [mkdocs("exclude_doc: plans/"), "near-miss-key"],
    [saying("Code:\n\n    :::html\n    <!-- quince -->\n    <div hidden>{# a #}</div>\n"), SHOWN],
    [saying("Code:\n\n    ::: private\n    quince\n    :::\n"), "bad-section"],
    [mkdocs("exclude: [plans/]"), "near-miss-key"],
    [mkdocs("INHERT: base.yml"), "near-miss-key"],
    [mkdocs("acl: signed-in"), "near-miss-key"],
    [mkdocs("theme:\n  draft_docs: plans/"), "near-miss-key"],
    [mkdocs("x: &a {exclude_docs: plans/}\n<<: *a"), HIDDEN],
    [mkdocs("exclude_docs: plans/\nexclude_docs: old/"), "idle-pattern"],
    [mkdocs("exclude_docs: old/\nexclude_docs: older/"), SHOWN],
    ...["Plans/", "docs/plans/", "./plans/*", "plans\\pay.md", ">\n  old/\n  plans/", '|\n  - "plans/"'].map((text) => [
      mkdocs(`exclude_docs: ${text}`),
      "idle-pattern",
    ]),
    [mkdocs("exclude_docs: |\n  plans/\n  !plans/pay.md"), SHOWN],
    [mkdocs("plugins:\n- exclude: {globs: [plans/*]}"), "near-miss-key"],
    [mkdocs("plugins:\n- exlude: {glob: [plans/*]}"), "near-miss-key"],
    [mkdocs("plugins:\n- encryptcontent:\n  global_password: x"), "near-miss-key"],
    [mkdocs("plugins:\n- macros: {j2_comment_start_string: '[#'}"), "hiding-program"],
    [{ "docs/plans/.meta.yaml": "draft: true" }, HIDDEN],
    [{ "docs/plans/.meta.yml": "darft: true" }, "near-miss-key"],
    [{ ...mkdocs("plugins: [awesome-pages]"), "docs/plans/.pages": "acl: signed-in" }, "near-miss-key"],
    [{ ...mkdocs("plugins: [literate-nav]"), ...saying(""), "docs/plans/SUMMARY.md": "- [quince](pay.md)" }, HIDDEN],
    [{ ...saying('--8<-- "part.md"'), "part.md": "Title: A\nDraft: true\n\nquince\n" }, "restricted-partial"],
    [
      { ...mkdocs("plugins: [macros]"), ...saying("```\n{% include 'a.sh' %}\n```"), "docs/a.sh": "{# quince #}" },
      HIDDEN,
    ],
  ],
  jekyll: [
    [jekyll("destination: docs/plans"), HIDDEN],
    [jekyll("excludes: [plans]"), "near-miss-key"],
    [jekyll("exclude: old, plans"), "idle-pattern"],
    [{ ...jekyll("exclude: ['!old', CHANGELOG.md]"), "docs/changelog.md": "Text." }, SHOWN],
    [jekyll("exclude: [PLANS]"), "idle-pattern"],
    [defaults("values: {published: flase}"), "wrong-type"],
    [defaults("values: {publised: false}"), "near-miss-key"],
    [defaults("value: {published: false}"), "near-miss-key"],
    [defaults("values:\n  published: false"), "near-miss-key"],
    [defaults("values: {published: false}\ndefaults: []"), "near-miss-key"],
    [linking(page("published: false", "quince")), "stray-copy"],
    [linking(page("title: A", "{% comment %}quince{% endcomment %}")), "stray-copy"],
    [{ ...linking(page("title: A", "quince")), ...defaults("values: {published: false}") }, HIDDEN],
    [
      { ...saying("```\n{% include a.sh %}\n```"), "docs/_includes/a.sh": "{% comment %}quince{% endcomment %}" },
      HIDDEN,
    ],
    [saying("{% coment %}quince{% endcoment %}"), "stray-block"],
    [saying("{:: comment}\nquince\n{:/}"), HIDDEN],
  ],
  hugo: [
    [hugo("ignoreFile = ['plans']"), "near-miss-key"],
    [hugo("[params]\nignoreFiles = ['plans']"), "near-miss-key"],
    [hugo("[[cascade]]\ndarft = true"), "near-miss-key"],
    [hugo("[[cascade]]\nbuild.rendr = 'never'"), "near-miss-key"],
    [hugo("[[module.mounts]]\nsource = 'docs'\ntarget = 'content'\nexcludeFile = 'plans'"), "near-miss-key"],
    ...["headles: true", "expiryDat: 2020-01-01", "buld: {render: never}", "build: never"].map((keys) => [
      secret(keys),
      "near-miss-key",
    ]),
    [secret("built: 2020"), SHOWN],
    [secret("outputs: []"), "near-miss-key"],
    [secret("outputs: [json]"), HIDDEN],
    [secret("outputs: [HTML, rss]"), SHOWN],
    [secret("daet: 2999-01-01"), "near-miss-key"],
    [secret("data: 2020-01-01"), SHOWN],
    [secret("date: 2999-01-01 10:00:00 +0100 CET"), HIDDEN],
    [secret("date: 2026-01-01 10:00:00.5 +0300 +03"), SHOWN],
    ...[
      "path = 'plans/**'",
      "path = '/plans/'",
      "path = '/plans/pay.md'",
      "path = '/content/plans/**'",
      "kind = 'pages'",
    ].map((condition) => [hugo(`[[cascade]]\ndraft = true\ntarget.${condition}`), "idle-pattern"]),
    [hugo("[[cascade]]\ndraft = true\ntarget.path = '{/plans,/plans/**}'"), HIDDEN],
    [hugo("[[cascade]]\ntype = 'docs'\ntarget.path = 'plans/**'"), SHOWN],
    [
      { ...hugo("[languages.en]\n[languages.de]"), ...secret("acl: [signed-in]"), "docs/plans/pay.de.md": "quince" },
      "stray-copy",
    ],
    [
      {
        ...hugo("[languages.en]\n[languages.de]\ncontentDir = 'de'"),
        "docs/plans/_acl.yml": "read: signed-in",
        "de/plans/pay.md": "quince",
      },
      "stray-copy",
    ],
    [
      {
        ...saying("{{< a/b >}}quince{{< /a/b >}}"),
        "layouts/shortcodes/a/b.html": "{{ if .Page.Params.staff }}{{ .Inner }}{{ end }}",
      },
      HIDDEN,
    ],
  ],
  gitbook: [
    [{ ...NO_SUMMARY, "docs/plans/README.md": page("if: visitor.claims.staff") }, HIDDEN],
    [{ ...NO_SUMMARY, "docs/SUMARY.md": "" }, "near-miss-file"],
    [{ ...NO_SUMMARY, ".gitbook.yaml": null, "gitbook.yaml": "root: other" }, "near-miss-file"],
    [{ ...summary(""), ".gitbook.yaml": null, "book.json": '{"root": "docs"}' }, HIDDEN],
    [{ ".gitbook.yaml": "root: docs\nstructure: {sumary: toc.md}" }, "near-miss-key"],
    [summary(`\n\n{% if visitor.claims.staff %}\n${ENTRY}\n{% endif %}`), HIDDEN],
    [secret("iff: visitor.claims.staff"), "near-miss-key"],
    [
      { ...saying('{% include "../_a.md" %}'), "docs/_a.md": page("if: visitor.claims.a", "quince") },
      "restricted-partial",
    ],
  ],
  mdbook: [
    [summary(` <!--\n${ENTRY}\n-->`), HIDDEN],
    [summary(`\n  <!--\n${ENTRY}\n  -->`), HIDDEN],
    [summary(`\n  <!-- - [Old](old.md) -->\n  ${ENTRY}`), SHOWN],
    [summary(`\n\n[Home](Home.md)\n[//]: # (${ENTRY})`), HIDDEN],
    [summary(`\n\n::: only signed-in\n${ENTRY}\n:::`), "stray-block"],
    [summary(`\n\n// ${ENTRY}`), "stray-block"],
    [summary(`\n\n<!- ${ENTRY} -->`), "stray-block"],
    [{ "docs/SUMMARY.md": page("acl: signed-in", ENTRY) }, "near-miss-key"],
  ],
  vitepress: [
    [vitepress("srcExlude: ['plans']"), "near-miss-key"],
    [vitepress("srcExclude: ['docs/plans/**']"), "idle-pattern"],
    [vitepress("srcExclude: ['old/**', '!old/a.md']"), SHOWN],
    [vitepress("srcExclude: ['(a+)+b']"), "bad-glob"],
    [vitepress("themeConfig: {srcExclude: ['plans']}"), "computed-setting"],
    [vitepress("extends: base", "const base = {srcExclude: ['plans']};"), "computed-setting"],
    [vitepress("srcExclude: a.list", "const a = {list: []}; a.list.push('plans');"), "computed-setting"],
    [vitepress("srcExclude: list", "const list = []; list[0] = 'plans';"), "computed-setting"],
    ...["fill(list)", "const n = await fill(list)", "[].push.apply(list, a)", "const b = list; b.push('plans')"].map(
      (use) => [vitepress("srcExclude: list", `const list = []; ${use};`), "computed-setting"],
    ),
    [
      vitepress("srcExclude: f()", "function f() { const a = []; const n = a.push('plans'); return a; }"),
      "computed-setting",
    ],
    [vitepress("...a", "const a = {srcExclude: []}; fill(a);"), "computed-setting"],
    [vitepress("srcExclude: [a, ...b]", "const a = 'plans', b = []; mkdir(a); console.log(b);"), HIDDEN],
  ],
  docusaurus: [
    [docusaurus("docs: {exlude: ['plans']}"), "near-miss-key"],
    [docusaurus("docs: {includeCurentVersion: false}"), "near-miss-key"],
    [docusaurus("docs: process.env.STAFF ? {} : false"), "computed-setting"],
    [docusaurus("docs: {exclude}", "const exclude = []; fill(exclude);"), "computed-setting"],
    ...["{* quince *}", "{*\nquince\n*}", "{/_ quince _/}", "{/ quince /}"].map((text) => [
      saying(text),
      "unread-comment",
    ]),
    [saying("quince $a^{*b*}$ {*} `{* a *}`"), SHOWN],
    [docusaurus("docs: {}, exclude: ['plans']"), "near-miss-key"],
    [docusaurus("docs: {exclude: ['docs/plans/**']}"), "idle-pattern"],
    [{ "docs/plans/_category_.json": '{"draft": true}' }, "near-miss-key"],
  ],
};

async function exported(tool, files) {
  const site = Object.entries(siteFor(tool, { "docs/Home.md": "Text.\n", ...SECRET, ...files }));
  const [cwd, output] = [writeFiles(Object.fromEntries(site.filter(([, text]) => text !== null))), temporaryFolder()];
  const { status, stderr } = await inProcess(["export", "--as", "anonymous", "--output", output], { cwd });
  const outcome = /quince/.test(Object.values(readFiles(output)).join()) ? SHOWN : HIDDEN;
  return { outcome: status === 0 ? outcome : /: error: .* \[([\w-]+)\]$/m.exec(stderr)?.[1], stderr };
}

for (const [tool, slips] of Object.entries(SLIPS)) {
  for (const [files, expected] of [[{}, SHOWN], ...slips]) {
    test(`${tool}: ${JSON.stringify(files)} is ${expected}`, async () => {
      const { outcome, stderr } = await exported(tool, files);
      assert.is(outcome, expected, stderr);
    });
  }
}

test("a pattern that is one letter from a page gets a warning", async () => {
  const { stderr } = await exported("mkdocs", mkdocs("exclude_docs: plans/pai.md"));
  assert.match(stderr, 'warning: the pattern "plans/pai.md" does not match "plans/pay.md", which is published');
});

test.run();

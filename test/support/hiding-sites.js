// For MkDocs, mdBook and Hugo, a site that uses each way of hiding that the tool can be asked about. `served` is what
// the real tool published of it: test/generators/compare.js checks that again.
import { page } from "./files.js";

const textFiles = (folder, paths) =>
  Object.fromEntries(paths.split(/\s+/).map((path) => [`${folder}/${path}`, `# About ${path}\n`]));

const mkdocs = {
  served: [
    "/",
    "/Zebra/",
    "/blog/",
    "/blog/2020/03/04/out-at-last/",
    "/blog/2020/03/05/let-go/",
    "/blog/2999/01/01/soon/",
    "/drafts/ready/",
    "/guide/",
    "/guide/private/b/",
    "/guide/templates/i/",
    "/lines/",
    "/loose/",
    "/no_heading-here/",
    "/notes/deep/e/",
    "/notes/open/",
    "/vault/f/",
  ],
  files: {
    "base.yml": `site_name: Base
draft_docs: |
  drafts/
  !drafts/ready.md
  *_wip.md
`,
    "mkdocs.yml": `INHERIT: base.yml
site_name: !ENV [NAME, Handbook]
theme: {name: material}
exclude_docs: |
  # Not for readers
  /private
  notes/*.md
  !notes/open.md
  vault/**/pay*.md
  !vault/b/
not_in_nav: /loose.md
markdown_extensions:
  - pymdownx.emoji:
      emoji_index: !!python/name:material.extensions.emoji.twemoji
plugins:
  - meta
  - blog: {draft_if_future_date: true, archive: false, categories: false}
`,
    ...textFiles(
      "docs",
      `index.md README.md loose.md Zebra.md private/a.md guide/private/b.md guide/README.md guide/c_wip.md notes/d.md
      notes/open.md notes/deep/e.md vault/b/payroll.md vault/f.md drafts/g.md drafts/ready.md templates/h.md
      guide/templates/i.md .j.md .k/l.md blog/index.md`,
    ),
    "docs/no_heading-here.md": "Text.\n",
    "docs/lines.md": "Title: From key lines\nSummary: Two\n    lines\n\nText.\n",
    "docs/blog/posts/out.md": page("date: 2020-03-04", "# Out, at last!"),
    "docs/blog/posts/draft.md": page("date: 2020-03-04\ndraft: true", "# Draft"),
    "docs/blog/posts/next.md": page("date: {created: 2999-01-01}", "# Next"),
    "docs/blog/posts/early.md": page("date: 2999-01-01\ndraft: false\nslug: soon", "# Early"),
    "docs/blog/posts/held/.meta.yml": "draft: true\n",
    "docs/blog/posts/held/a.md": page("date: 2020-03-04", "# Held"),
    "docs/blog/posts/held/b.md": page("date: 2020-03-05\ndraft: false", "# Let go"),
  },
};

const mdbook = {
  served: ["/guide/green tea.html", "/guide/index.html", "/later.html", "/preface.html", "/thanks.html"],
  files: {
    "book.toml": '[book]\ntitle = "Handbook"\nsrc = "text"\n',
    "text/SUMMARY.md": `# Summary

[Preface](preface.md)

# Guide

- [*Tea* and \`cake\`](./guide/README.md)
    - [Green tea](guide/green%20tea.md)
    <!-- - [Pay](guide/pay.md) -->
- [Later]()
  - [Below later](later.md)
<!--
- [Plans](plans.md)

- [More plans](more.md)
-->

---

[Thanks](thanks.md)
`,
    ...textFiles("text", "preface.md guide/README.md guide/pay.md later.md plans.md more.md thanks.md notes.md"),
    "text/guide/green tea.md": "Text.\n",
  },
};

const titled = (pages) =>
  Object.fromEntries(
    Object.entries(pages).map(([path, keys]) => [path, page(`title: On ${path.split("/").at(-1)}\n${keys}`)]),
  );

const hugo = {
  served: [
    "/",
    "/2020/03/on-first.md/",
    "/bundle/",
    "/de/held/a/",
    "/de/tea/",
    "/elsewhere/page.html",
    "/expiring/",
    "/future-event/",
    "/held/free/",
    "/more/open/a/",
    "/other-name/",
    "/shut/child/",
    "/some/",
    "/some/open/",
    "/tea--cake/",
    "/toml/",
    "/unlisted/",
    "/v1.2/",
  ],
  files: {
    "hugo.toml": `baseURL = "https://example.org/handbook/"
disableLanguages = ["fr"]
ignoreFiles = ['\\.hr\\.md$', '(?i)/SCRATCH$']
[languages.en]
weight = 1
[languages.de]
weight = 2
[languages.fr]
weight = 3
[languages.es]
disabled = true
[frontmatter]
publishDate = [":filename", "embargo", ":default"]
[permalinks.page]
news = "/:year/:month/:slug/"
[[module.mounts]]
source = "content"
target = "content"
files = ["! vault/**", "! **.bak.md"]
[[module.mounts]]
source = "extra"
target = "content/more"
includeFiles = "open/*"
`,
    "config/_default/hugo.json": '{"title": "Handbook"}',
    "config/production/hugo.yaml": "cascade:\n- {target: {path: /staging/**}, build: {render: never}}\n",
    "config/development/hugo.yaml": "buildDrafts: true\n",
    "content/toml.md": '+++\ntitle = "In TOML"\naliases = ["/old/toml", "older"]\n+++\nText.\n',
    "content/toml-draft.md": "+++\nDraft = true # not yet\n+++\nText.\n",
    "content/json.md": '{\n\t"title": "In {JSON}",\n\t"slug": "Other Name"\n}\nText.\n',
    "content/json-expired.md": '{"expiryDate": "2020-01-01"}\nText.\n',
    ...titled({
      "content/_index.md": "",
      "content/Tea & Cake.md": "",
      "content/tea.de.md": "",
      "content/tea.fr.md": "",
      "content/tea.es.md": "",
      "content/v1.2.md": "",
      "content/moved.md": "url: /elsewhere/page.html",
      "content/draft.md": "draft: true",
      "content/future.md": "PublishDate: 2999-01-01",
      "content/future-pubdate.md": "pubdate: 2999-01-01T09:00:00+01:00",
      "content/future-published.md": "published: 2999-01-01",
      "content/future-date.md": "date: 2999-01-01",
      "content/future-event.md": "date: 2999-01-01\npublishDate: 2020-01-01",
      "content/future-own-key.md": "embargo: 2999-01-01",
      "content/2999-01-01-future-name.md": "",
      "content/expired.md": "unpublishdate: 2026-01-01",
      "content/expiring.md": "expiryDate: 2999-01-01",
      "content/never.md": "build: {render: never}",
      "content/link.md": "build: {render: link}",
      "content/unlisted.md": "build: {list: never}",
      "content/headless/index.md": "headless: true",
      "content/bundle/index.md": "",
      "content/bundle/part.md": "",
      "content/bundle/deep/_index.md": "",
      "content/bundle/deep/index.md": "",
      "content/shut/_index.md": "draft: true",
      "content/shut/child.md": "",
      "content/held/_index.md": "cascade: {draft: true}",
      "content/held/a.md": "",
      "content/held/a.de.md": "",
      "content/held/deep/b.md": "",
      "content/held/free.md": "draft: false",
      "content/some/_index.md":
        "cascade:\n- {target: {path: '/some/**-pay', kind: page}, params: {draft: true}}\n- {target: {environment: development}, draft: true}",
      "content/some/deep/ann-pay.md": "",
      "content/some/open.md": "",
      "content/staging/a.md": "",
      "content/news/first.md": "date: 2020-03-04",
      "content/a.hr.md": "",
      "content/scratch/a.md": "",
      "content/#a.md": "",
      "content/vault/a.md": "",
      "content/some/a.bak.md": "",
      "extra/open/a.md": "",
      "extra/shut/a.md": "",
    }),
  },
};

export const HIDING_SITES = { mkdocs, mdbook, hugo };

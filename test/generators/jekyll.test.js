import { test } from "uvu";
import { page } from "../support/files.js";
import { testSites, textFiles } from "../support/other-sites.js";

const config = (text) => ({ "_config.yml": text });
const POSTS = textFiles("_posts/2020-01-02-old.md", "_posts/2021-01-02-new.md", "_posts/2999-01-02-next.md");

testSites(
  "jekyll",
  { ...config(""), "a.md": "Text." },
  {
    "a README stands for its folder only if that has no index": [
      textFiles("b/index.md", "b/README.md", "c/README.md"),
      { addresses: { a: "/a.html", "b/README": "/b/README.html", "b/index": "/b/", "c/README": "/c/" } },
    ],
    "`published: false`": [{ "b.md": page("published: false") }, { published: ["a"] }],
    "`published: false` from `defaults`, by path, glob and type, unless a nearer one undoes it": [
      {
        ...config(`collections: {notes: {output: true}}
defaults:
  - {scope: {path: "team/open"}, values: {published: true}}
  - {scope: {path: "team"}, values: {published: false}}
  - {scope: {path: "x/*/plans"}, values: {published: false}}
  - {scope: {path: "", type: notes}, values: {published: false}}`),
        ...textFiles("team/b.md", "team/open/c.md", "x/y/plans/d.md", "_notes/e.md"),
        "_notes/f.md": page("published: true"),
      },
      { published: ["a", "notes/f", "team/open/c"] },
    ],
    "an `acl` in `defaults` is an error": [
      config("defaults:\n  - values: {acl: signed-in}"),
      { diagnostics: ["_config.yml:2 error near-miss-key"] },
    ],
    "drafts, special names and vendored gems": [
      textFiles(
        "_drafts/b.md",
        "_c.md",
        "#d.md",
        "~e/f.md",
        "vendor/bundle/g.md",
        "node_modules/h.md",
        "_posts/undated.md",
      ),
      { published: ["a"] },
    ],
    "`include` brings some back": [
      { ...config("include: [_pages]"), ...textFiles("_pages/b.md", "_pages/_c.md") },
      { published: ["_pages/b", "a"] },
    ],
    "`exclude` takes globs and the starts of paths": [
      {
        ...config('exclude: [plan, "*.wip.md", "x/"]'),
        ...textFiles("planning/b.md", "c/d.wip.md", "x/e.md", "xy.md"),
      },
      { published: ["a", "xy"] },
    ],
    "a glob of `include` does not reach into an excluded folder": [
      { ...config('exclude: [x]\ninclude: ["*.md", x/c.md]'), ...textFiles("x/b.md", "x/c.md") },
      { published: ["a", "x/c"] },
    ],
    "a collection needs `output`": [
      {
        ...config("collections_dir: all\ncollections:\n  tea: {output: true}\n  staff:\n"),
        ...textFiles("all/_tea/b.md", "all/_staff/c.md", "_tea/d.md"),
      },
      { addresses: { a: "/a.html", "tea/b": "/tea/b.html" } },
    ],
    "a date to come, in a name or a key, waits": [
      {
        ...POSTS,
        "_posts/2020-01-03-moved.md": page("date: 2999-01-01 10:00:00 +0100"),
        "b.md": page("date: 2999-01-01"),
        "news/_posts/2999-01-01-c.md": "Text.",
      },
      {
        published: ["a", "b", "posts/2020-01-02-old", "posts/2021-01-02-new"],
        diagnostics: ["b.md:2 warning stray-key"],
      },
    ],
    "`future` and `limit_posts`": [
      { ...config("future: true\nlimit_posts: 2"), ...POSTS },
      { published: ["a", "posts/2021-01-02-new", "posts/2999-01-02-next"] },
    ],
    "unknown plugins get one warning": [
      { ...config("plugins: [jekyll-feed, hide-things]"), "_plugins/x.rb": "" },
      { diagnostics: ["_config.yml:1 warning program-not-run"] },
    ],
    permalinks: [
      {
        ...config('permalink: pretty\ncollections: {tea: {output: true, permalink: "/:name/"}}'),
        "_posts/2020-01-02-old.md": page("categories: News Tea"),
        "b.md": page("permalink: /bee.html"),
        ...textFiles("c/index.md", "_tea/x/Green_Tea.md"),
      },
      {
        addresses: {
          a: "/a/",
          b: "/bee.html",
          "c/index": "/c/",
          "posts/2020-01-02-old": "/news/tea/2020/01/02/old/",
          "tea/x/Green_Tea": "/green-tea/",
        },
      },
    ],
    "the menu of Just the Docs goes by titles, not by folders": [
      {
        ...config(
          "theme: just-the-docs\ncollections: {tea: {output: true}}\njust_the_docs: {collections: {tea: {name: Teas}}}",
        ),
        "b.md": page("title: B\nnav_order: 10"),
        "c.md": page("title: C\nnav_order: 2"),
        "d.md": page("title: D\nnav_order: last"),
        "e.md": page("title: A"),
        "x/f.md": page("title: F\nparent: B"),
        "g.md": page("title: F\nparent: C"),
        "h.md": page("title: H\nparent: F\ngrand_parent: B"),
        "i.md": page("title: I\nnav_exclude: true"),
        "j.md": page("title: J\nparent: I"),
        "_tea/k.md": page("title: K"),
      },
      { menu: ["c.md", "  g.md", "b.md", "  x/f.md", "    h.md", "d.md", "e.md", "Teas", "  _tea/k.md"] },
    ],
  },
);

test.run();

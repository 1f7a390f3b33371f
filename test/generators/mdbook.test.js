import { test } from "uvu";
import * as assert from "uvu/assert";
import { HIDING_SITES } from "../support/hiding-sites.js";
import { readSite, testSites, textFiles } from "../support/other-sites.js";
import { diagnose } from "../support/wiki.js";

test("mdbook: publishes what mdBook does of a book that hides in every way", () => {
  const { files, served } = HIDING_SITES.mdbook;
  const { published, addresses, facts, menu } = readSite("mdbook", files);
  assert.equal(published.map((name) => addresses[name]).sort(), served);
  assert.equal(facts.preface.addresses, ["/preface.html", "/", "/index.html"]);
  assert.is(facts["guide/README"].title, "Tea and cake");
  assert.equal(menu, [
    "Preface: text/preface.md",
    "Guide",
    "  Tea and cake: text/guide/README.md",
    "    Green tea: text/guide/green tea.md",
    "  Later",
    "    Below later: text/later.md",
    "Thanks: text/thanks.md",
  ]);
});

testSites(
  "mdbook",
  { "book.toml": "", "src/SUMMARY.md": "- [Ant](a.md)\n", ...textFiles("src/a.md") },
  {
    "files that are no Markdown are published, and nothing outside `src`": [
      textFiles("src/b.png", "src/c.md", "README.md", "d.png"),
      { published: ["a"], attachments: ["b.png"] },
    ],
    "a chapter outside `src`": [
      { "src/SUMMARY.md": "[Top](../README.md)\n- [Ant](a.md)\n", ...textFiles("README.md") },
      { published: ["a"], diagnostics: ["src/SUMMARY.md:1 warning outside-pages"] },
    ],
    "without SUMMARY.md nothing is published": [
      { "book.toml": '[book]\nsrc = "text"', ...textFiles("text/b.md") },
      { published: [], diagnostics: ["text/SUMMARY.md:1 error unreadable"] },
    ],
    "settings that do not parse": [
      { "book.toml": "[book]\nsrc = text" },
      { diagnostics: ["book.toml:2 error bad-toml"] },
    ],
    "preprocessors: known, unknown and hiding": [
      { "book.toml": "[preprocessor.mermaid]\n[preprocessor.quince]\n[preprocessor.medlar]\n[preprocessor.private]" },
      { diagnostics: ["book.toml:2 warning program-not-run", "book.toml:4 error hiding-program"] },
    ],
    redirects: [
      { "book.toml": '[output.html.redirect]\n"/x/old.html" = "../a.html"\n"gone.html" = "https://example.org/"' },
      { redirects: ["/x/old.html /a.html", "/gone.html https://example.org/"] },
    ],
  },
);

test("mdbook: the innermost path says whether a chapter is searched", () => {
  const { facts } = readSite("mdbook", {
    "book.toml": '[output.html.search.chapter]\n"x" = { enable = false }\n"x/b.md" = { enable = true }',
    "src/SUMMARY.md": "- [A](x/a.md)\n- [B](x/b.md)\n",
    ...textFiles("src/x/a.md", "src/x/b.md"),
  });
  assert.equal([facts["x/a"].leftOutOf, facts["x/b"].leftOutOf], [["search"], []]);
});

test("mdbook: a path given to a preprocessor is no restriction", async () => {
  const book = { "gatefold.yml": "written_for: mdbook\n", "book.toml": "", "src/SUMMARY.md": "- [Ant](a.md)\n" };
  const errorsOf = async (text) => {
    const diagnostics = await diagnose({ ...book, "src/a.md": text });
    return diagnostics.filter(({ severity }) => severity === "error").map(({ code }) => code);
  };
  assert.equal(await errorsOf("{{#code ./private/main.go}}\n"), []);
  assert.equal(await errorsOf("{{#code private main.go}}\n"), ["stray-block"]);
});

test.run();

import { test } from "uvu";
import { page } from "../support/files.js";
import { testSites, textFiles } from "../support/other-sites.js";

const IF = page("if: visitor.claims.staff");
const space = (directory, more = "") =>
  `{type: space, title: ${directory}, path: ${directory}, content: {directory: ./${directory}}${more}}`;

testSites("gitbook", textFiles("README.md", "a.md"), {
  "with no SUMMARY.md all is published, but for includes": [
    textFiles(".gitbook/includes/x.md", "b/c.md"),
    { published: ["README", "a", "b/c"] },
  ],
  "what SUMMARY.md leaves out or comments out is not": [
    { "SUMMARY.md": "# Contents\n\n* [A](a.md)\n<!-- * [B](b.md) -->\n", ...textFiles("b.md", "c.md") },
    { published: ["README", "a"] },
  ],
  "`root` and `structure`, with zero-width spaces": [
    {
      ".gitbook.yaml":
        "root: ./docs/\n\n\u200bstructure:  \n    readme: start.md\n    summary: toc/SUMMARY.md\u200b\nredirects:\n  old/b: b.md\n",
      "docs/toc/SUMMARY.md": "* [B](b.md)\n",
      ...textFiles("docs/start.md", "docs/b.md", "docs/c.md"),
    },
    { addresses: { b: "/b", start: "/" }, redirects: ["/old/b docs/b.md"] },
  ],
  "a summary that is named and missing is an error": [
    { ".gitbook.yaml": "structure: {summary: toc.md}" },
    { diagnostics: ["toc.md:1 error unreadable"] },
  ],
  ".bookignore": [
    { ".bookignore": "plans/\n*.md\n!README.md\n!a.md\n", ...textFiles("plans/b.md", "c.md") },
    { published: ["README", "a"] },
  ],
  "`if` makes a draft of its page, and of those below it in the menu": [
    {
      "SUMMARY.md": "* [A](a.md)\n* [B](b/README.md)\n  * [C](c.md)\n    * [D](d.md)\n",
      "b/README.md": IF,
      ...textFiles("c.md", "d.md"),
    },
    { published: ["README", "a"], diagnostics: ["b/README.md:2 warning condition"] },
  ],
  "on any other parent it is an error": [
    { "SUMMARY.md": "* [B](b.md)\n  * [A](a.md)\n", "b.md": IF },
    { diagnostics: ["b.md:2 error condition"] },
  ],
  "`hidden` only leaves the menu": [
    { "a.md": page("hidden: true\nnoIndex: true\nnoRobotsIndex: true") },
    { published: ["README", "a"] },
  ],
  "an address follows the menu": [
    {
      "SUMMARY.md":
        '## First steps\n\n* [A](a.md)\n  * [B](x/README.md)\n\n## More <a id="rest"></a>\n\n* [C](y/c.md)\n',
      ...textFiles("x/README.md", "y/c.md"),
    },
    { addresses: { README: "/", a: "/first-steps/a", "x/README": "/first-steps/a/x", "y/c": "/rest/c" } },
  ],
  "docs.yaml publishes its spaces, but for drafts": [
    {
      "docs.yaml": `site:\n  structure:\n  - ${space("help", ", default: true")}\n  - ${space("api", ", hidden: true")}\n  - {type: section, draft: true, children: [${space("next")}]}\n`,
      "help/SUMMARY.md": "* [B](b.md)\n",
      ...textFiles("help/b.md", "help/c.md", "api/d.md", "next/e.md", "other/f.md"),
    },
    { addresses: { "api/d": "/api/d", "help/b": "/b" }, menu: ["help", "  B: help/b.md"] },
  ],
});

test.run();

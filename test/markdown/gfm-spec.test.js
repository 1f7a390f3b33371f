import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parseFragment } from "parse5";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { linesOf } from "../../dist/markdown/lines.js";
import { readBody } from "../../dist/markdown/read-body.js";
import { Renderer } from "../../dist/markdown/render.js";
import { corpus, needsCorpus } from "../support/needs.js";

/** Examples that come out otherwise on purpose, by their number in the specification. */
const DIFFERENCES = {
  "sanitising: an element that is not on the allow-list gives way to its content": [
    120, 133, 170, 500, 532, 544, 632, 633, 634, 636,
  ],
  "sanitising: an attribute or a class that is not on the allow-list is dropped": [122, 123, 124, 134, 139, 635],
  "sanitising: scripts and styles are dropped, or shown as text if they are never closed": [140, 141, 142, 145, 147],
  "sanitising: a link with an unknown scheme leads nowhere, as on GitHub": [606, 609],
  "links into the wiki: as in a browser, a backslash is a slash and a line break is nothing": [
    171, 317, 510, 651, 663, 664,
  ],
  "wiki links: [[…]] is a link and ![[…]] an include": [556, 567, 598],
  "autolinks: these examples are written for a parser without GitHub's autolink extension": [610, 616, 619, 620],
  "autolinks: linkify-it ends a bare address at another character in these rare cases": [625, 626, 630],
  "comments: what a browser takes for one is never published, as in later versions of CommonMark": [645, 646],
};

const plain = { basePath: "", oldUrls: [], strings: {}, highlight: () => null, typeset: () => null };
const renderer = new Renderer({ style: "github", ...plain });

function examples() {
  const spec = readFileSync(join(corpus("gfm-spec"), "spec.txt"), "utf8").replaceAll("→", "\t");
  return Array.from(
    spec.matchAll(/^`{32} example.*\n([\s\S]*?)^\.\n([\s\S]*?)^`{32}$/gm),
    ([, markdown, html], index) => ({
      number: index + 1,
      markdown,
      html,
    }),
  );
}

/** Links into the wiki are written as they were typed, since there is no wiki to find them in. */
function render(markdown) {
  const { pieces } = renderer.render(readBody(linesOf(markdown, 1), { links: "github", generator: null }).passage);
  const write = ({ reference: { attribute, target, query = "", fragment } }) =>
    ` ${attribute}="${`${target}${query}${fragment && `#${fragment}`}`.replaceAll("&", "&amp;").replaceAll('"', "&quot;")}"`;
  return pieces.map((piece) => (typeof piece === "string" ? piece : write(piece))).join("");
}

/** What we add everywhere: heading anchors, keyboard focus for what scrolls, and a task's class and label. */
const isAdded = ({ tagName }, { name, value }) =>
  (name === "id" && /^h\d$/.test(tagName)) || name === "tabindex" || name === "aria-label" || value === "task";

function decoded(url) {
  try {
    return decodeURIComponent(url);
  } catch {
    return url;
  }
}

const SPACE_AT_BLOCKS =
  /(?:\\n| )*(⟨\/?(?:p|pre|ul|ol|li|h\d|hr|blockquote|div|table)\b[^⟩]*⟩)(?:\\n)*|^(?:\\n)+|(?:\\n)+$/g;

/** The tree that a browser would make, without comments, which are never published. */
function treeOf(node) {
  if (node.nodeName === "#text") return JSON.stringify(node.value).slice(1, -1);
  if (node.nodeName === "#comment") return "";
  const attributes = (node.attrs ?? [])
    .filter((attribute) => !isAdded(node, attribute) && !(attribute.name === "alt" && attribute.value === ""))
    .map(({ name, value }) => ` ${name}=${JSON.stringify(/href|src/.test(name) ? decoded(value) : value)}`);
  const inside = node.childNodes.map(treeOf).join("");
  const tidy = /^(pre|code)$/.test(node.nodeName) ? inside : inside.replace(SPACE_AT_BLOCKS, "$1");
  return `⟨${node.nodeName}${attributes.sort().join("")}⟩${tidy}⟨/${node.nodeName}⟩`;
}

needsCorpus(test, "gfm-spec")("the specification's examples pass, but for the differences that are listed", () => {
  const all = examples();
  assert.is(all.length, 673);
  const differing = all.filter(
    ({ markdown, html }) => treeOf(parseFragment(render(markdown))) !== treeOf(parseFragment(html)),
  );
  assert.equal(
    differing.map(({ number }) => number),
    Object.values(DIFFERENCES)
      .flat()
      .sort((a, b) => a - b),
  );
});

test.run();

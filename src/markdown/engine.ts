import MarkdownIt, { type MarkdownIt as Engine } from "markdown-it";
import { full as emoji } from "markdown-it-emoji";
import footnotes from "markdown-it-footnote";
import highlights from "markdown-it-mark";
import type { LinkStyle } from "../base/url.js";
import { callouts } from "./syntax/callouts.js";
import { includes } from "./syntax/includes.js";
import { maths } from "./syntax/maths.js";
import { blockIds, tags } from "./syntax/obsidian.js";
import { tasks } from "./syntax/tasks.js";
import { wikiLinks } from "./syntax/wiki-links.js";

/** Of lists and quotes; a list item takes two. */
export const MAX_NESTING = 100;

export type RenderOptions = {
  readonly style: LinkStyle;
  readonly basePath: string;
  /** The wiki's old addresses, in the form of `bareUrl` and in lower case. */
  readonly oldUrls: readonly string[];
  readonly strings: Readonly<Record<string, string>>;
  /** Each returns safe HTML, or null if it cannot. They are passed in because they are too large for the worker. */
  highlight(code: string, language: string): string | null;
  typeset(tex: string, displayed: boolean): string | null;
};

/** The syntax that Gatefold reads, in one table. */
export function createEngine({ style, strings }: RenderOptions): Engine {
  const isVault = style === "obsidian";
  const markdown = new MarkdownIt({ html: true, linkify: true, breaks: isVault, maxNesting: MAX_NESTING });
  markdown.use(wikiLinks, style).use(includes).use(footnotes).use(emoji, { shortcuts: {} }).use(maths).use(tasks);
  markdown.use(callouts, style, (kind: string) => strings[`callout_${kind}`]);
  if (isVault) markdown.use(highlights).use(tags).use(blockIds);
  else markdown.inline.ruler.disable("footnote_inline");
  linkAsGithubDoes(markdown);
  return markdown;
}

/** `www.example.com` is a link, and neither `setup.py` nor `//example.com` is. */
function linkAsGithubDoes({ linkify }: Engine): void {
  linkify.set({ fuzzyLink: false }).add("//", null);
  linkify.add("www.", {
    validate: (text, position) =>
      Math.max(0, linkify.testSchemaAt(`http://${text.slice(position, position + 2000)}`, "http:", 5) - "//".length),
    normalize(match) {
      match.url = `http://${match.url}`;
    },
  });
  // The full test is a tenth of the time that a page takes. An address with `://` has been linked before it runs.
  const test = linkify.test.bind(linkify);
  linkify.test = (text) => /(?<!:\/\/)www\.|@/i.test(text) && test(text);
}

import MarkdownIt, { type MarkdownIt as Parser } from "markdown-it";
import type { GeneratorName } from "../base/generator-names.js";
import type { LinkStyle } from "../base/url.js";
import type { RenderOptions } from "./options.js";
import { attributes } from "./syntax/attributes.js";
import { autolinks } from "./syntax/autolinks.js";
import { bases } from "./syntax/bases.js";
import { blockIds } from "./syntax/block-ids.js";
import { blocks } from "./syntax/blocks.js";
import { callouts } from "./syntax/callouts.js";
import { contents } from "./syntax/contents.js";
import { definitionComments } from "./syntax/definition-comments.js";
import { definitionLists } from "./syntax/definition-lists.js";
import { diagrams } from "./syntax/diagrams.js";
import { drawings } from "./syntax/drawings.js";
import { embeds } from "./syntax/embeds.js";
import { emoji } from "./syntax/emoji.js";
import { fenceOptions } from "./syntax/fence-options.js";
import { headlessTables } from "./syntax/headless-tables.js";
import { includes } from "./syntax/includes.js";
import { abbreviations, footnotes, highlights } from "./syntax/libraries.js";
import { markdownInHtml } from "./syntax/markdown-in-html.js";
import { maths } from "./syntax/maths.js";
import { mdx } from "./syntax/mdx.js";
import { mentions } from "./syntax/mentions.js";
import { mkdocsInlines } from "./syntax/mkdocs.js";
import { spacedAddresses } from "./syntax/spaced-addresses.js";
import { tableBars } from "./syntax/table-bars.js";
import { tabs } from "./syntax/tabs.js";
import { tags } from "./syntax/tags.js";
import { tasks } from "./syntax/tasks.js";
import { tightHeadings } from "./syntax/tight-headings.js";
import { wikiLinks } from "./syntax/wiki-links.js";
import type { FenceWriter, Syntax, TokenWriter } from "./syntax.js";

/**
 * All that Gatefold reads beyond CommonMark, tables and strikethrough, in the order in which it is installed. Of two
 * rules that are put `after` the same one, the later runs first. Sections and other comments are not here: they are
 * cut out of the text before it is parsed. `only` names the styles and tools that have a syntax, if not all do.
 */
const SYNTAXES: readonly { readonly syntax: Syntax; readonly only?: readonly (LinkStyle | GeneratorName)[] }[] = [
  { syntax: definitionComments },
  { syntax: wikiLinks },
  { syntax: embeds },
  { syntax: includes },
  { syntax: footnotes },
  { syntax: emoji },
  { syntax: maths },
  { syntax: diagrams },
  { syntax: blocks },
  { syntax: attributes },
  { syntax: tabs },
  { syntax: fenceOptions },
  { syntax: contents },
  { syntax: tasks },
  { syntax: callouts },
  { syntax: mdx, only: ["docusaurus"] },
  { syntax: markdownInHtml, only: ["docusaurus", "mkdocs", "jekyll"] },
  { syntax: definitionLists, only: ["mkdocs", "jekyll", "hugo", "mdbook"] },
  { syntax: abbreviations, only: ["mkdocs", "jekyll"] },
  { syntax: mkdocsInlines, only: ["mkdocs"] },
  { syntax: spacedAddresses, only: ["mkdocs", "jekyll", "gitbook"] },
  { syntax: headlessTables, only: ["jekyll"] },
  { syntax: mentions, only: ["gitbook"] },
  { syntax: tightHeadings, only: ["azure-devops", "mkdocs"] },
  { syntax: highlights, only: ["obsidian", "mkdocs"] },
  { syntax: tags, only: ["obsidian"] },
  { syntax: blockIds, only: ["obsidian"] },
  { syntax: bases, only: ["obsidian"] },
  { syntax: drawings, only: ["obsidian"] },
  { syntax: autolinks },
  // Last, so that the bars are back before any other rule sees the blocks.
  { syntax: tableBars },
];

/** How deep lists and quotes may nest. A list takes two levels, one for itself and one for its item. */
export const MAX_NESTING = 100;

/** A parser with the syntaxes of one style and tool installed, and their writers. */
export type MarkdownEngine = {
  readonly markdown: Parser;
  readonly tokenWriters: ReadonlyMap<string, TokenWriter>;
  readonly fenceWriters: ReadonlyMap<string, FenceWriter>;
};

export function createEngine(options: RenderOptions): MarkdownEngine {
  const { style, generator } = options;
  const breaks = style === "obsidian" || options.breaks === true;
  const markdown = new MarkdownIt({ html: true, linkify: true, breaks, maxNesting: MAX_NESTING });
  const syntaxes = SYNTAXES.filter(
    ({ only }) => only?.some((name) => name === style || name === generator) ?? true,
  ).map(({ syntax }) => syntax);
  for (const syntax of syntaxes) syntax.install?.(markdown, options);
  return {
    markdown,
    tokenWriters: new Map(syntaxes.flatMap(({ tokens = {} }) => Object.entries(tokens))),
    fenceWriters: new Map(syntaxes.flatMap(({ fences = {} }) => Object.entries(fences))),
  };
}

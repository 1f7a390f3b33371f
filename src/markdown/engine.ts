import MarkdownIt, { type MarkdownIt as Parser } from "markdown-it";
import type { LinkStyle } from "../base/url.js";
import type { RenderOptions } from "./options.js";
import { autolinks } from "./syntax/autolinks.js";
import { bases } from "./syntax/bases.js";
import { blockIds } from "./syntax/block-ids.js";
import { callouts } from "./syntax/callouts.js";
import { definitionComments } from "./syntax/definition-comments.js";
import { diagrams } from "./syntax/diagrams.js";
import { drawings } from "./syntax/drawings.js";
import { embeds } from "./syntax/embeds.js";
import { emoji } from "./syntax/emoji.js";
import { includes } from "./syntax/includes.js";
import { footnotes, highlights } from "./syntax/libraries.js";
import { maths } from "./syntax/maths.js";
import { tableBars } from "./syntax/table-bars.js";
import { tags } from "./syntax/tags.js";
import { tasks } from "./syntax/tasks.js";
import { wikiLinks } from "./syntax/wiki-links.js";
import type { FenceWriter, Syntax, TokenWriter } from "./syntax.js";

/**
 * All that Gatefold reads beyond CommonMark, tables and strikethrough, in the order in which it is installed. Of two
 * rules that are put `after` the same one, the later runs first. Sections and other comments are not here: they are
 * cut out of the text before it is parsed.
 */
const SYNTAXES: readonly { readonly syntax: Syntax; readonly only?: LinkStyle }[] = [
  { syntax: definitionComments },
  { syntax: wikiLinks },
  { syntax: includes },
  { syntax: embeds },
  { syntax: footnotes },
  { syntax: emoji },
  { syntax: maths },
  { syntax: diagrams },
  { syntax: tasks },
  { syntax: callouts },
  { syntax: highlights, only: "obsidian" },
  { syntax: tags, only: "obsidian" },
  { syntax: blockIds, only: "obsidian" },
  { syntax: bases, only: "obsidian" },
  { syntax: drawings, only: "obsidian" },
  { syntax: autolinks },
  // Last, so that the bars are back before any other rule sees the blocks.
  { syntax: tableBars },
];

/** How deep lists and quotes may nest. A list takes two levels, one for itself and one for its item. */
export const MAX_NESTING = 100;

/** A parser with the syntaxes of one style installed, and their writers. */
export type MarkdownEngine = {
  readonly markdown: Parser;
  readonly tokenWriters: ReadonlyMap<string, TokenWriter>;
  readonly fenceWriters: ReadonlyMap<string, FenceWriter>;
};

export function createEngine(options: RenderOptions): MarkdownEngine {
  const { style } = options;
  const markdown = new MarkdownIt({ html: true, linkify: true, breaks: style === "obsidian", maxNesting: MAX_NESTING });
  const syntaxes = SYNTAXES.filter(({ only = style }) => only === style).map(({ syntax }) => syntax);
  for (const syntax of syntaxes) syntax.install?.(markdown, options);
  return {
    markdown,
    tokenWriters: new Map(syntaxes.flatMap(({ tokens = {} }) => Object.entries(tokens))),
    fenceWriters: new Map(syntaxes.flatMap(({ fences = {} }) => Object.entries(fences))),
  };
}

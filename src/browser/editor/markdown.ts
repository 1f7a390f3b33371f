// How the editor reads Markdown. This only decides what is shown while typing: the server's reading is the one that counts.

import { commonmarkLanguage } from "@codemirror/lang-markdown";
import { ensureSyntaxTree, Language, language, syntaxTree } from "@codemirror/language";
import type { EditorState } from "@codemirror/state";
import type { SyntaxNode, SyntaxNodeRef, Tree } from "@lezer/common";
import { Autolink, GFM, type Line, type MarkdownConfig, type MarkdownParser, Strikethrough } from "@lezer/markdown";

export type Span = { readonly from: number; readonly to: number };

/** The blocks that hold other blocks. */
export const CONTAINERS = ["Document", "Blockquote", "ListItem", "BulletList", "OrderedList"];

const WIKI_LINK = /^!?\[\[[^[\]\n]+\]\](?!\()/;
const MAX_LINK_CHARACTERS = 1006;
const MAX_PARSE_MS = 1000;

const wikiLinks: MarkdownConfig = {
  defineNodes: ["WikiLink"],
  parseInline: [
    {
      name: "WikiLink",
      before: "Link",
      parse(context, next, from) {
        if (next !== "[".charCodeAt(0) && next !== "!".charCodeAt(0)) return -1;
        const [link] = WIKI_LINK.exec(context.slice(from, from + MAX_LINK_CHARACTERS)) ?? [];
        return link ? context.addElement(context.elt("WikiLink", from, from + link.length)) : -1;
      },
    },
  ],
};

const isColonLine = ({ text, pos }: Line): boolean => text.startsWith(":::", pos);

/** A line that opens or closes a section, or another tool's box. */
const colonLines: MarkdownConfig = {
  defineNodes: [{ name: "ColonLine", block: true }],
  parseBlock: [
    {
      name: "ColonLine",
      endLeaf: (_, line) => isColonLine(line),
      parse(context, line) {
        if (!isColonLine(line)) return false;
        context.addElement(
          context.elt("ColonLine", context.lineStart + line.pos, context.lineStart + line.text.length),
        );
        context.nextLine();
        return true;
      },
    },
  ],
};

const BLOCKS =
  "LinkReference IndentedCode FencedCode Blockquote HorizontalRule BulletList OrderedList ATXHeading HTMLBlock SetextHeading";
const commonmark = commonmarkLanguage.parser as MarkdownParser;

// Made from the parser, since `markdown()` would bring those of HTML, CSS and JavaScript with it.
export const pageLanguage = new Language(commonmarkLanguage.data, commonmark.configure([GFM, wikiLinks, colonLines]));

/** A table's cell holds no blocks. */
export const cellLanguage = new Language(
  commonmarkLanguage.data,
  commonmark.configure([Strikethrough, Autolink, wikiLinks, { remove: BLOCKS.split(" ") }]),
);

/** A long page is parsed bit by bit, and a command cannot wait for that. */
export function treeUpTo(state: EditorState, position: number): Tree {
  return ensureSyntaxTree(state, position, MAX_PARSE_MS) ?? syntaxTree(state);
}

/** The nodes around a position, from the inside out. `side` says which of two that meet there counts. */
export function nodesAt(state: EditorState, position: number, side: -1 | 0 | 1): SyntaxNode[] {
  const nodes: SyntaxNode[] = [];
  for (let node: SyntaxNode | null = treeUpTo(state, position).resolveInner(position, side); node; node = node.parent)
    nodes.push(node);
  return nodes;
}

/** The innermost node of one of these kinds that holds a position, or starts or ends at it. */
export function nodeAround(state: EditorState, position: number, ...names: string[]): SyntaxNode | undefined {
  return [...nodesAt(state, position, -1), ...nodesAt(state, position, 1)].find(({ name }) => names.includes(name));
}

export function isInCode(state: EditorState, position: number): boolean {
  const inline = nodesAt(state, position, 0).some(({ name }) => name === "InlineCode");
  return inline || nodeAround(state, position, "FencedCode", "CodeBlock") !== undefined;
}

/** Visits the blocks in order, and nothing within their lines. */
export function forEachBlock(tree: Tree, visit: (block: SyntaxNodeRef) => void): void {
  tree.iterate({
    enter(block) {
      visit(block);
      return CONTAINERS.includes(block.name);
    },
  });
}

export function isInCell(state: EditorState): boolean {
  return state.facet(language) === cellLanguage;
}

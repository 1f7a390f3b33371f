import type { Code, Html, InlineCode, Text } from "mdast";
import { gfmToMarkdown } from "mdast-util-gfm";
import { defaultHandlers, type Handle, type Options, toMarkdown } from "mdast-util-to-markdown";
import { checkDepth, type MarkupNode } from "../markup-tree.js";
import { BlockConverter, type BlockOptions } from "./blocks.js";
import { escapeLookAlikes, type PageKind, ruleLines } from "./look-alikes.js";
import type { Member, WikiLink } from "./nodes.js";
import { codeAsHtml } from "./phrasing.js";

export type WrittenMarkdown = {
  readonly markdown: string;
  /** Lines count from 1. */
  readonly unconverted: readonly { readonly text: string; readonly line: number }[];
};

// No page holds a control character by now, so these can mark places until the lines are final.
const MARK = "\u0004";
const MEMBER_INDENT = "\u0005";

/** What Gatefold reads beyond GitHub's Markdown: comments, maths, sections, callouts and emoji names. */
const OWN_SYNTAX =
  /(?<=%)%|(?<!\s)\$(?![A-Za-z\d])|\$(?=\$|$)|(?<=(?<!\p{L}):):|!(?<=(?:^|\[)\s{0,9}!)(?=\s*\w)|:(?=[a-z_+-][\w+-]{0,40}:|\d{3,4}:)/gmu;

const text: Handle = (node: Text, _, state, info) =>
  state
    .safe(node.value, info)
    .replace(OWN_SYNTAX, "\\$&")
    .replace(/(?<=[\p{L}\p{N}])\\_(?=[\p{L}\p{N}])/gu, "_");

/** Marks unconverted markup, so that its line can be found for the report. */
function marked(written: string, { data }: Code | InlineCode | Html): string {
  if (data?.unconverted === undefined) return written;
  return `${written.slice(0, 1)}${MARK}${data.unconverted}${MARK}${written.slice(1)}`;
}

const inlineCode: Handle = (node: InlineCode, parent, state) => {
  const written = codeAsHtml(node.value) ?? defaultHandlers.inlineCode(node, parent, state);
  return marked(state.stack.includes("tableCell") ? written.replaceAll("|", "\\|") : written, node);
};

const member: Handle = (node: Member, _, state, info) => {
  const nested = state.containerFlow({ type: "root", children: node.children }, info);
  return `${MEMBER_INDENT}* ${node.name}${nested && `\n${nested.replace(/^(?=.)/gm, "   ")}`}`;
};

const OPTIONS: Options = {
  bullet: "-",
  bulletOther: "+",
  extensions: [gfmToMarkdown({ tablePipeAlign: false })],
  handlers: {
    text,
    member,
    inlineCode: Object.assign(inlineCode, { peek: () => "`" }),
    code: (node: Code, parent, state, info) => marked(defaultHandlers.code(node, parent, state, info), node),
    html: Object.assign((node: Html) => marked(node.value, node), { peek: () => "<" }),
    wikiLink: ({ value }: WikiLink) => value,
  },
  join: [
    (left, right) => {
      const isAlert = left.type === "html" && left.value.startsWith("[!") && right.type === "paragraph";
      return isAlert || (left.type === "member" && right.type === "member") ? 0 : undefined;
    },
  ],
};

/** Writes any engine's markup tree. Nothing in the result is read as a rule, except the members of a group. */
export function writeMarkdown(tree: readonly MarkupNode[], kind: PageKind): WrittenMarkdown {
  checkDepth(tree);
  const holdsRule = (code: string): boolean => ruleLines(code, kind).length > 0;
  const options: BlockOptions = { comments: [], footnotes: [], unconverted: [], holdsRule };
  const blocks = new BlockConverter(options).convert(tree, true);
  const written = toMarkdown({ type: "root", children: [...blocks, ...options.footnotes] }, OPTIONS);

  const unconverted: { text: string; line: number }[] = [];
  const lines = written.split("\n").map((line, index) =>
    line.replace(new RegExp(`${MARK}(\\d+)${MARK}`, "g"), (_, number: string) => {
      unconverted.push({ text: options.unconverted[Number(number)] ?? "", line: index + 1 });
      return "";
    }),
  );
  return { markdown: escapeLookAlikes(lines.join("\n"), kind).replaceAll(MEMBER_INDENT, " "), unconverted };
}

import { entryOf } from "../../base/collections.js";
import { element, MAX_DEPTH, type MarkupElement, type MarkupNode, TooDeep, unconverted } from "../markup-tree.js";
import { macro } from "./macros.js";
import { type InlineRule, inlineParser, toggles } from "./spans.js";
import { embed, linkTo, type MoinContext, type ParseRegion, SCHEMES } from "./targets.js";

const RULES: readonly InlineRule<MoinContext>[] = [
  [
    /\[\[([^|\n]{1,1000}?)(?:\|(.{0,1000}?))?\]\]/,
    ([, target = "", label], _, context) => linkTo(target.trim(), label ? parseInline(label, context) : null, context),
  ],
  [
    new RegExp(String.raw`(?<!\w)(~?)((?:${SCHEMES}):[^\s:]\S{0,2000}?)(?=[,.:;!?()]?(?:\s|$)|\*\*)`),
    ([, tilde, url = ""], _, context) => (tilde ? url : linkTo(url, null, context)),
  ],
  [
    /<<(\w+)(?:\((.{0,2000}?)\))?\s*(?:\|.{1,500}?)?>>/,
    ([written = "", name = "", text = ""], _, context) =>
      macro(written, name, text, context, (inner) => parseInline(inner, context)),
  ],
  [/\{\{\{(.{0,2000}?\}{0,9})\}\}\}/, ([, text = ""]) => element("code", [text])],
  [
    /\{\{([^|\n]{1,1000}?)(?:\|(.{0,1000}?))?\}\}/,
    ([written = "", target = "", text = ""], _, context) => {
      const address = target.includes(":") ? target.trim() : `attachment:${target.trim()}`;
      return embed(address, text.trim(), "", context) ?? unconverted(written);
    },
  ],
  [/\*\*/, toggles("strong")],
  [/(?<!:)\/\//, toggles("em")],
  [/\\\\/, () => element("br")],
  [/~(\S)/, ([, character = ""]) => character],
];

const parseInline: (text: string, context: MoinContext) => MarkupNode[] = inlineParser(RULES);

const CELL = /\|(=?)((?:\[\[.{1,1000}?\]\]|\{\{.{1,1000}?\}\}|~.|[^|])*)/g;

export function parseCreole(text: string, context: MoinContext, parseRegion: ParseRegion): MarkupNode[] {
  const lines = text.split("\n");
  const blocks: MarkupNode[] = [];
  let lists: MarkupElement[] = [];
  let table: MarkupElement | null = null;
  let open: { into: MarkupElement; lines: string[] } | null = null;
  const endText = (): void => {
    for (const node of open ? parseInline(open.lines.join("\n"), context) : []) open?.into.children.push(node);
    open = null;
  };
  const start = (...nodes: MarkupNode[]): void => {
    endText();
    [lists, table] = [[], null];
    blocks.push(...nodes);
  };
  for (let index = 0; index < lines.length; index++) {
    const line = entryOf(lines, index).trim();
    const [, marks = "", rest = ""] = /^(=+|[*#]+)(.*)$/s.exec(line) ?? [];
    if (line === "") start();
    else if (/^-{4,}$/.test(line)) start(element("hr"));
    else if (/^\{\{\{(#!.*)?$/.test(line)) {
      const code: string[] = [];
      while (++index < lines.length && lines[index]?.trimEnd() !== "}}}") code.push(entryOf(lines, index));
      const header = line.slice(5) || (code[0]?.startsWith("#!") ? code.shift()?.slice(2) : "");
      start(...parseRegion(header ?? "", code.join("\n").replace(/^[~ ](?=\}\}\})/gm, "")));
    } else if (marks.startsWith("="))
      start(element(`h${Math.min(marks.length, 6)}`, [rest.replace(/(?<!=)=+$/, "").trim()]));
    else if (marks.length === 1 || (marks !== "" && lists.length > 0)) {
      if (lists.length === 0) start();
      endText();
      open = { into: addItem(marks, lists, blocks), lines: [rest] };
    } else if (line.startsWith("|")) {
      const rows: MarkupElement = table ?? element("table");
      if (!table) start(rows);
      table = rows;
      const cells = Array.from(line.replace(/\|$/, "").matchAll(CELL), ([, isHeader, cell = ""]) =>
        element(isHeader ? "th" : "td", parseInline(isHeader ? cell.replace(/=\s*$/, "") : cell, context)),
      );
      rows.children.push(element("tr", cells));
    } else if (open) open.lines.push(line);
    else {
      const paragraph = element("p");
      start(paragraph);
      open = { into: paragraph, lines: [line] };
    }
  }
  endText();
  return blocks;
}

function addItem(marks: string, lists: MarkupElement[], top: MarkupNode[]): MarkupElement {
  if (marks.length > MAX_DEPTH) throw new TooDeep();
  const tag = marks.endsWith("#") ? "ol" : "ul";
  lists.splice(marks.length);
  if (lists.length === marks.length && lists.at(-1)?.tag !== tag) lists.pop();
  if (lists.length < marks.length) {
    const list = element(tag);
    (lists.at(-1)?.children ?? top).push(list);
    lists.push(list);
  }
  const item = element("li");
  lists.at(-1)?.children.push(item);
  return item;
}

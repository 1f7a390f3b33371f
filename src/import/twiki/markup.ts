import { codeBlock, element, type MarkupNode, unconverted } from "../markup-tree.js";
import { topicHtml } from "./blocks.js";
import type { TwikiContext } from "./context.js";
import { treeFromHtml } from "./html.js";
import { VariableExpander } from "./variables.js";

/** Where each access setting of this topic went, by name. */
type MovedSettings = ReadonlyMap<string, string>;

const SET_BULLET = /^((?:\t| {3})+\*\s+)(#?(?:Set|Local)[ \t]+([\w:]+)[ \t]*=.*)$/gm;

/** In the engine's order: verbatim text, variables, and then the markup, around the HTML. */
export function parseTopic(markup: string, context: TwikiContext, moved: MovedSettings = new Map()): MarkupNode[] {
  const { stash } = context;
  let text = replaceElements(markup, "verbatim", (inside, start) => {
    const isInline = !inside.includes("\n");
    return stash.node(isInline ? element("code", [inside]) : codeBlock(inside, /class="(\w+)"/.exec(start)?.[1]));
  });
  text = stashComments(text, context, moved);
  text = text.replace(SET_BULLET, (_, bullet: string, setting: string, name: string) => {
    const [label = "", value = ""] = setting.split(/(?<==)(.*)/s);
    const isMoved = label.startsWith("Set") && moved.has(name) && value.trim() !== "";
    // Tags and variables in a value are meant for the place where it is used.
    const isCode = /<(?!nop>)\/?\w|%\w+\{/.test(value) && !value.includes("[[");
    const code = element("code", [stash.asText(isCode ? setting.replaceAll("<nop>", "") : label).trim()]);
    return (
      bullet +
      stash.node(code) +
      (isCode ? "" : ` ${value}`) +
      (isMoved ? stash.node(` (now in ${moved.get(name)})`) : "")
    );
  });
  text = replaceElements(text, "script|style|textarea|select", (inside, start, tag) =>
    stash.node(unconverted(stash.asText(`${start}${inside}</${tag}>`))),
  );
  text = stashComments(new VariableExpander(context).expand(text), context, moved).replaceAll("\\\n", "");
  return treeFromHtml(topicHtml(text, context), context);
}

function stashComments(text: string, { stash }: TwikiContext, moved: MovedSettings): string {
  const lastEnd = text.lastIndexOf("-->") + "-->".length;
  const replace = (_: string, inside: string): string => {
    const rest = inside.replace(SET_BULLET, (line, _bullet, setting: string, name: string) =>
      setting.startsWith("Set") && moved.has(name) ? "" : line,
    );
    return stash.node(element("comment", [stash.asText(rest)]));
  };
  return text.slice(0, lastEnd).replace(/<!--([\s\S]*?)(?:-->|$)/g, replace) + text.slice(lastEnd);
}

/** Replaces each `<tag>…</tag>`. One that is never closed runs to the end. */
function replaceElements(
  text: string,
  tags: string,
  replace: (inside: string, start: string, tag: string) => string,
): string {
  const opener = new RegExp(`<(${tags})(?:\\s[^<>]{0,500})?>`, "gi");
  let result = "";
  let done = 0;
  for (let match = opener.exec(text); match; match = opener.exec(text)) {
    const [start, tag = ""] = match;
    // The manual shows `<verbatim>` inside itself, which the engine allows.
    const marks = new RegExp(
      tag.toLowerCase() === "verbatim" ? "<(/?)verbatim(?:\\s[^<>]{0,500})?>" : `<(/)${tag}\\s*>`,
      "gi",
    );
    marks.lastIndex = opener.lastIndex;
    let end: RegExpExecArray | null = null;
    for (let depth = 1; depth > 0; ) {
      end = marks.exec(text);
      depth = end ? depth + (end[1] ? -1 : 1) : 0;
    }
    result += text.slice(done, match.index) + replace(text.slice(opener.lastIndex, end?.index), start, tag);
    done = opener.lastIndex = end ? marks.lastIndex : text.length;
  }
  return result + text.slice(done);
}

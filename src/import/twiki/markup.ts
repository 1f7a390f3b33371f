import { codeBlock, element, type Node, source } from "../tree.js";
import { topicHtml } from "./blocks.js";
import type { TwikiContext } from "./context.js";
import { replaceElements } from "./held.js";
import { treeFromHtml } from "./html.js";
import { Expander } from "./variables.js";

/** Where each access setting of this topic went, by name. */
export type Moved = ReadonlyMap<string, string>;

const SET_BULLET = /^((?:\t| {3})+\*\s+)(#?(?:Set|Local)[ \t]+([\w:]+)[ \t]*=.*)$/gm;

/** In the engine's order: verbatim text, variables, and then the markup, around the HTML. */
export function parseTopic(markup: string, context: TwikiContext, moved: Moved = new Map()): Node[] {
  const { held } = context;
  let text = replaceElements(markup, "verbatim", (inside, start) => {
    const isInline = !inside.includes("\n");
    return held.node(isInline ? element("code", [inside]) : codeBlock(inside, /class="(\w+)"/.exec(start)?.[1]));
  });
  text = holdComments(text, context, moved);
  text = text.replace(SET_BULLET, (_, bullet: string, setting: string, name: string) => {
    const [label = "", value = ""] = setting.split(/(?<==)(.*)/s);
    const isMoved = label.startsWith("Set") && moved.has(name) && value.trim() !== "";
    // Tags and variables in a value are meant for the place where it is used.
    const isCode = /<(?!nop>)\/?\w|%\w+\{/.test(value) && !value.includes("[[");
    const code = element("code", [held.asText(isCode ? setting.replaceAll("<nop>", "") : label).trim()]);
    return (
      bullet +
      held.node(code) +
      (isCode ? "" : ` ${value}`) +
      (isMoved ? held.node(` (now in ${moved.get(name)})`) : "")
    );
  });
  text = replaceElements(text, "script|style|textarea|select", (inside, start, tag) =>
    held.node(source(held.asText(`${start}${inside}</${tag}>`))),
  );
  text = holdComments(new Expander(context).expand(text), context, moved).replaceAll("\\\n", "");
  return treeFromHtml(topicHtml(text, context), context);
}

function holdComments(text: string, { held }: TwikiContext, moved: Moved): string {
  const lastEnd = text.lastIndexOf("-->") + "-->".length;
  const hold = (_: string, inside: string): string => {
    const rest = inside.replace(SET_BULLET, (line, _bullet, setting: string, name: string) =>
      setting.startsWith("Set") && moved.has(name) ? "" : line,
    );
    return held.node(element("comment", [held.asText(rest)]));
  };
  return text.slice(0, lastEnd).replace(/<!--([\s\S]*?)(?:-->|$)/g, hold) + text.slice(lastEnd);
}

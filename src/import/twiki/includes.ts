import { element, type MarkupNode } from "../markup-tree.js";
import type { OldPage } from "../model.js";
import { PUB_URL, SCRIPT_URL, type TwikiContext, topicName, type VariableParameters } from "./context.js";
import { splitMeta } from "./meta.js";

/** Parameters that say how to include. Any other sets a variable for the included text. */
const OPTIONS = ["section", "warn", "headingoffset", "hidetoc", "literal", "disablefixlinks", "disablerewriteurls"];
/** With these the included text is not known here. */
const UNKNOWABLE = ["pattern", "rev", "raw", "encode"];
const SECTION_MARK = /%(START|END|STOP)SECTION(?:\{([^{}]{0,500})\})?%/g;

/**
 * `%INCLUDE{…}%` becomes an include where Markdown has one for it. A section, or a topic with parameters, is copied in
 * if that gives it no new reader. Anything else is a link.
 */
export function include(
  { first, named }: VariableParameters,
  context: TwikiContext,
  asSource: () => string,
): string | undefined {
  const { links, stash } = context;
  if (stash.hasNode(first) || first.startsWith(SCRIPT_URL)) return undefined;
  if (/^https?:\/\/[^\s"<>\]]+$/.test(first))
    return `[[${first}][${first.startsWith(PUB_URL) ? first.replace(/.*\//, "") : first}]]`;
  const name = topicName(first, context);
  const page = first === "" ? undefined : links.find(name);
  if (!page) return named.get("warn") === "off" ? "" : undefined;
  const isKnown = !UNKNOWABLE.some((key) => named.has(key));
  const converted = isKnown ? includeOrCopy(page, named, context) : null;
  return stash.node(converted ?? element("span", [...stash.restoreNodes(asSource()), " ", links.page(name, [first])]));
}

function includeOrCopy(page: OldPage, named: VariableParameters["named"], context: TwikiContext): MarkupNode | null {
  const { body } = splitMeta(page.text());
  const section = named.get("section");
  const text = section === undefined ? includedPart(body) : sectionText(body, section);
  if (text === undefined) return null;
  const values = [...named].filter(([key]) => !OPTIONS.includes(key));
  const heading =
    section === undefined
      ? ""
      : /^\s*---+\++(?:!!)?([^\n%<[]+)$/m.exec(text.trimStart().split("\n", 1)[0] ?? "")?.[1]?.trim();
  const included = values.length === 0 && heading !== undefined ? context.links.include(page.name, heading) : null;
  if (included || values.some(([, value]) => context.stash.hasNode(value))) return included;
  const copy = context.copyOf(page, text.replace(/<!--[\s\S]*?(?:-->|$)/g, ""), new Map(values));
  return copy && element(text.includes("\n") ? "div" : "span", copy);
}

function includedPart(body: string): string {
  const start = body.indexOf("%STARTINCLUDE%");
  return body.slice(Math.max(start, 0)).split("%STOPINCLUDE%", 1)[0] ?? "";
}

/** Sections may nest and overlap. An end that has no name closes the innermost. */
function sectionText(body: string, wanted: string): string | undefined {
  const open: string[] = [];
  let start: number | undefined;
  for (const { 0: mark, 1: kind, 2: inside = "", index } of body.matchAll(SECTION_MARK)) {
    const name = /(?:^\s*|\bname=)"([^"]*)"/.exec(inside)?.[1] ?? (inside.includes("=") ? "" : inside.trim());
    if (kind === "START") {
      open.push(name);
      if (name === wanted) start ??= index + mark.length;
      continue;
    }
    const closed = name || open.at(-1);
    if (closed === wanted && start !== undefined) return body.slice(start, index);
    if (closed === open.at(-1)) open.pop();
  }
  return start === undefined ? undefined : body.slice(start);
}

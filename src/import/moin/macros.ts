import { routeUrl, tagUrl } from "../../format/routes.js";
import { element, type MarkupNode, unconverted } from "../markup-tree.js";
import { linkTo, type MoinContext, resolvePage } from "./targets.js";

type Call = MoinContext & {
  readonly text: string;
  readonly args: readonly string[];
  inline(text: string): MarkupNode[];
};

/** Null leaves the call as source. */
type Macro = (call: Call) => MarkupNode[] | null;

const route = (href: string, label: string): MarkupNode[] => [element("a", [label], { href })];
const unquoted = (text: string): string => text.trim().replace(/^(["'])(.*)\1$/s, "$2");

const MACROS: ReadonlyMap<string, Macro> = new Map<string, Macro>([
  ["BR", () => [element("br")]],
  // The theme shows one on every page.
  ["TableOfContents", () => []],
  ["Anchor", ({ text }) => [element("a", [], { id: unquoted(text) })]],
  ["FootNote", ({ text, inline }) => (text ? [element("footnote", inline(text))] : [])],
  ["Verbatim", ({ text }) => [text]],
  ["GetText", ({ text }) => [unquoted(text)]],
  ["Date", ({ text }) => dateIn(text, 10)],
  ["DateTime", ({ text }) => dateIn(text, 16)],
  ["MailTo", mailTo],
  ["Include", include],
  ["AttachList", attachmentList],
  ["FullSearch", categoryList],
  ["FullSearchCached", categoryList],
  ["RecentChanges", () => route(routeUrl("", "-/recent"), "Recent changes")],
  ["TitleIndex", () => route(routeUrl("", "-/pages"), "All pages")],
]);

export function isMacro(name: string): boolean {
  return MACROS.has(name);
}

export function macro(
  written: string,
  name: string,
  text: string,
  context: MoinContext,
  inline: Call["inline"],
): MarkupNode[] {
  const args = Array.from(`${text},`.matchAll(/((?:"[^"]*"|'[^']*'|[^,])*),/gy), ([, arg = ""]) => unquoted(arg));
  return MACROS.get(name)?.({ ...context, text, args, inline }) ?? [unconverted(written)];
}

function categoryList({ text }: Call): MarkupNode[] | null {
  const tag = /^(?:cat(?:egory)?:)Category([\p{L}\p{N}]+)$/u.exec(text.trim())?.[1];
  return tag ? route(tagUrl("", tag), `Pages tagged ${tag}`) : null;
}

function dateIn(text: string, length: number): MarkupNode[] | null {
  const typed = unquoted(text);
  const time = /^\d+(\.\d+)?$/.test(typed) ? Number(typed) * 1000 : /^\d{4}-\d\d-\d\dT/.test(typed) ? utc(typed) : NaN;
  const date = new Date(time);
  if (Number.isNaN(date.getTime())) return null;
  return [date.toISOString().slice(0, length).replace("T", " ") + (length > 10 ? " UTC" : "")];
}

function utc(text: string): number {
  return Date.parse(/(Z|[+-]\d\d:?\d\d)$/.test(text) ? text : `${text}Z`);
}

/** The address stays as it was written: the engine showed it in the clear only to those signed in. */
function mailTo({ args: [address = "", label = ""] }: Call): MarkupNode[] {
  const isClear = /^\S+@\S+$/.test(address);
  if (isClear) return [element("a", [label || address], { href: `mailto:${address}` })];
  return [label ? `${label} (${address})` : address];
}

function include(call: Call): MarkupNode[] | null {
  const [typed = "", heading = "", level = "", ...rest] = call.args;
  const options = [heading, level, ...rest].filter((arg) => /^(\w+\s*=|titlesonly$)/.test(arg));
  if (typed.startsWith("^")) return null;
  const name = resolvePage(typed, call);
  const included = options.length === 0 ? call.links.include(name) : null;
  if (!included)
    return call.links.find(name) ? [unconverted(`<<Include(${call.text})>>`), " ", ...linkTo(typed, null, call)] : null;
  const hasHeading = heading !== "editlink" && (heading !== "" || /^[1-5]$/.test(level));
  return [...(hasHeading ? [element(`h${/^[1-5]$/.test(level) ? level : 1}`, [heading || name])] : []), included];
}

/** Of the page's own files only: the names of another page's may be hidden from these readers. */
function attachmentList({ text, links }: Call): MarkupNode[] | null {
  if (text.trim() !== "") return null;
  const files = links.find(links.oldName)?.files ?? [];
  const link = (name: string): MarkupNode => element("a", [name], { href: links.fileUrl(links.oldName, name) });
  return [
    element(
      "ul",
      files.map(({ name }) => element("li", [link(name)])),
    ),
  ];
}

import { defaultTreeAdapter, parseFragment, html as spec, type DefaultTreeAdapterTypes as Tree } from "parse5";
import { escapeHtml, type Html } from "../base/html.js";
import { pictureName } from "../base/url.js";
import { TooComplex } from "./document.js";

const MAX_HTML_DEPTH = 200;
/** A parser opens each unclosed `<b>` or `<a>` again in every later paragraph, so a little HTML can grow without end. */
const MAX_GROWTH = 10;
const SPARE_CHARACTERS = 5_000_000;

const words = (text: string): ReadonlySet<string> => new Set(text.trim().split(/\s+/));

// No element here changes how a parser reads its content, so the output parses back to the same tree.
const ELEMENTS = words(`
  a abbr audio b bdi bdo blockquote br caption center cite code col colgroup dd del details dfn div dl dt em figcaption
  figure h1 h2 h3 h4 h5 h6 hr i img ins kbd li mark ol p pre q rp rt ruby s samp section small source span strike strong
  sub summary sup table tbody td tfoot th thead time tr tt u ul var video wbr`);
const VOID_ELEMENTS = words("br col hr img source wbr");
const WITH_SOURCE = words("img audio video source");
const SCROLLING = words("pre table");
const DROPPED_WITH_CONTENT = words("script style template noscript iframe noembed noframes");
const ATTRIBUTES = words(`
  abbr align alt border cellpadding cellspacing colspan controls datetime dir headers height id lang loop muted open
  reversed rowspan scope span start title type valign value width aria-describedby aria-hidden aria-label aria-labelledby`);
/** Only what the Markdown itself can produce, so that raw HTML cannot pass for the theme's own controls. */
const CLASS = /^(callout|callout-[a-z]+|footnote-[a-z]+|footnotes(-sep|-list)?|task|tag|placeholder|language-\S+)$/;

/** Left open, these would swallow the rest of the page. In prose they are nearly always meant as text. */
const SWALLOWING =
  /<(script|style|template|noscript|iframe|noembed|noframes|textarea|title|xmp|select|svg|math|plaintext)(?=[\s/>])/gi;

/** Decides what becomes of the addresses, comments and headings that the sanitiser meets. */
interface Rewriter {
  /** What is written in the start tag in place of an `href` or a `src`. */
  attribute(name: "href" | "src", value: string): Html;
  comment(text: string): Html;
  /** An attribute's value, or the address that it stands for. */
  asTyped(value: string): string;
  /** The id for a heading that has none, or null. */
  headingId(text: string): string | null;
}

export function isAllowedElement(tag: string): boolean {
  return ELEMENTS.has(tag);
}

/** Parses HTML as a browser would, and writes back only what is allowed. */
export function sanitise(source: string, rewriter: Rewriter): string {
  let depth = 0;
  let budget = source.length * MAX_GROWTH + SPARE_CHARACTERS;
  const treeAdapter = {
    ...defaultTreeAdapter,
    onItemPush(node: Tree.ParentNode): void {
      const attributes = defaultTreeAdapter.isElementNode(node) ? node.attrs : [];
      budget -= attributes.reduce((sum, { value }) => sum + rewriter.asTyped(value).length, 20);
      if (budget < 0) throw new TooComplex("HTML tags that are left open repeat too often");
      if (++depth > MAX_HTML_DEPTH) throw new TooComplex(`HTML is nested more than ${MAX_HTML_DEPTH} deep`);
    },
    onItemPop(): void {
      depth--;
    },
  };
  const context = defaultTreeAdapter.createElement("div", spec.NS.HTML, []);
  return writeChildren(parseFragment(context, escapeUnclosed(source), { treeAdapter }), rewriter);
}

/** Turns an unclosed `<script>` or the like into text. This is no defence: the allow-list applies whatever it does. */
function escapeUnclosed(source: string): string {
  const lastEnd = new Map<string, number>();
  for (const { 1: tag = "", index } of source.matchAll(/<\/([a-z]+)/gi)) lastEnd.set(tag.toLowerCase(), index);
  // As on GitHub, these are text even when they are closed.
  for (const tag of ["plaintext", "textarea", "title", "xmp"]) lastEnd.delete(tag);
  return source.replace(SWALLOWING, (start, tag: string, index: number) =>
    index < (lastEnd.get(tag.toLowerCase()) ?? -1) ? start : `&lt;${tag}`,
  );
}

// The serialiser escapes by hand. It runs for every node of a page, and the `html` tag slows sanitising by some percent.
function writeChildren(parent: Tree.ParentNode, rewriter: Rewriter): string {
  let output = "";
  for (const node of parent.childNodes) {
    if (defaultTreeAdapter.isTextNode(node)) output += escapeHtml(node.value);
    else if (defaultTreeAdapter.isCommentNode(node)) output += rewriter.comment(node.data).text;
    else if (defaultTreeAdapter.isElementNode(node)) output += writeElement(node, rewriter);
  }
  return output;
}

function writeElement(element: Tree.Element, rewriter: Rewriter): string {
  const tag = element.tagName;
  if (DROPPED_WITH_CONTENT.has(tag) || element.namespaceURI !== spec.NS.HTML) return "";
  if (!ELEMENTS.has(tag)) return writeChildren(element, rewriter);
  const start = `<${tag}${writeAttributes(element, rewriter)}>`;
  if (VOID_ELEMENTS.has(tag)) return start;
  return `${start}${writeChildren(element, rewriter)}</${tag}>`;
}

function writeAttributes(element: Tree.Element, rewriter: Rewriter): string {
  const tag = element.tagName;
  const values = new Map(element.attrs.map(({ name, value }) => [name, value]));
  if (tag === "img" && !values.get("alt")) {
    values.set(
      "alt",
      element.parentNode?.nodeName === "a" ? pictureName(rewriter.asTyped(values.get("src") ?? "")) : "",
    );
  }
  const id = /^h\d$/.test(tag) && !values.has("id") ? rewriter.headingId(textOf(element)) : null;
  if (id) values.set("id", id);
  let output = SCROLLING.has(tag) ? ' tabindex="0"' : "";
  for (const [name, value] of values) {
    const isAddress = (tag === "a" && name === "href") || (WITH_SOURCE.has(tag) && name === "src");
    if (isAddress) output += rewriter.attribute(name, value).text;
    else if (isAllowed(tag, name, value)) output += ` ${name}="${escapeHtml(value)}"`;
  }
  return output;
}

function isAllowed(tag: string, name: string, value: string): boolean {
  if (name === "class") return value.split(" ").every((word) => CLASS.test(word));
  return ATTRIBUTES.has(name) || (tag === "a" && name === "name");
}

function textOf(node: Tree.Node): string {
  if (defaultTreeAdapter.isTextNode(node)) return node.value;
  return defaultTreeAdapter.isElementNode(node) ? node.childNodes.map(textOf).join("") : "";
}

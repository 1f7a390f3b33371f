import { defaultTreeAdapter, parseFragment, html as spec, type DefaultTreeAdapterTypes as Tree } from "parse5";
import { escapeHtml, type Html } from "../base/html.js";
import { pictureName } from "../base/url.js";
import {
  type AddressAttribute,
  DROPPED_WITH_CONTENT,
  FRAMES,
  holdsAddress,
  isAllowedAttribute,
  isAllowedElement,
  VOID_ELEMENTS,
} from "./allowed-html.js";
import { type AddressUse, TooComplex } from "./document.js";
import type { Embed } from "./players.js";

const MAX_HTML_DEPTH = 200;
/** A parser opens each unclosed `<b>` or `<a>` again in every later paragraph, so a little HTML can grow without end. */
const MAX_GROWTH = 10;
const SPARE_CHARACTERS = 5_000_000;

const SCROLLING = /^(pre|table)$/;
const SIZING = /^(width|height|srcset)$/;
const MEDIA = /^(audio|video)$/;
/** One picture of a `srcset`: its address, and its size unless a comma ends the address. */
const CANDIDATE = /([^\s,]\S*)(?:(?<=,)|([^,]*))/g;

/** Left open, these would swallow the rest of the page. In prose they are nearly always meant as text. */
const SWALLOWING =
  /<(script|style|template|noscript|iframe|noembed|noframes|textarea|title|xmp|select|svg|math|plaintext)(?=[\s/>])/gi;
/** HTML ignores the slash of `<video />`, which would leave it open. */
const SELF_CLOSED = /<(audio|video|iframe)\s[^<>]{0,2000}\/>(?!\s*<\/\1)/gi;

/** Decides what becomes of the addresses, comments and headings that the sanitiser meets. */
export interface Rewriter {
  /** What is written in the start tag in place of an `href` or a `src`. */
  attribute(name: "href" | "src", value: string, use: AddressUse): Html;
  /** What is written for one address inside any other attribute. Null if it is unsafe. */
  url(name: Exclude<AddressAttribute, "href" | "src">, value: string): Html | null;
  /** What is written in place of an element that shows another document. */
  frame(tag: string, embed: Embed): Html;
  /** Is told of each thing that is left out. `value` is an attribute's. */
  omit(kind: "element" | "tag" | "attribute", name: string, value?: string): void;
  comment(text: string): Html;
  /** An attribute's value, or the address that it stands for. */
  asTyped(value: string): string;
  /** The id for a heading that has none, or null. */
  headingId(text: string): string | null;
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
  const closed = escapeUnclosed(source.replace(SELF_CLOSED, "$&</$1>"));
  return writeChildren(parseFragment(context, closed, { treeAdapter }), rewriter);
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
  const values = new Map(element.attrs.map(({ name, value }) => [name, value]));
  const isHtml = element.namespaceURI === spec.NS.HTML;
  if (!isHtml || !(isAllowedElement(tag) || isCheckbox(tag, values))) return writeInstead(element, values, rewriter);
  addAttributes(element, values, rewriter);
  let start = `<${tag}`;
  for (const [name, value] of values) start += writeAttribute(element, name, value, rewriter);
  return VOID_ELEMENTS.has(tag) ? `${start}>` : `${start}>${writeChildren(element, rewriter)}</${tag}>`;
}

function isCheckbox(tag: string, values: ReadonlyMap<string, string>): boolean {
  return tag === "input" && values.get("type")?.toLowerCase() === "checkbox";
}

/** What takes the place of an element that is not allowed. */
function writeInstead(element: Tree.Element, values: ReadonlyMap<string, string>, rewriter: Rewriter): string {
  const tag = element.tagName;
  const isDropped = DROPPED_WITH_CONTENT.has(tag) || element.namespaceURI !== spec.NS.HTML;
  const content = isDropped ? "" : writeChildren(element, rewriter);
  const address = FRAMES.has(tag) && values.get(String(FRAMES.get(tag)));
  if (address) {
    const embed = { address, label: values.get("title"), width: values.get("width"), height: values.get("height") };
    return rewriter.frame(tag, embed).text + content;
  }
  rewriter.omit(isDropped ? "element" : "tag", tag);
  return content;
}

/** Adds what an element needs in order to be usable, or harmless. */
function addAttributes(element: Tree.Element, values: Map<string, string>, rewriter: Rewriter): void {
  const tag = element.tagName;
  if (tag === "img" && !values.get("alt")) {
    const isLinked = element.parentNode?.nodeName === "a";
    values.set("alt", isLinked ? pictureName(rewriter.asTyped(values.get("src") ?? "")) : "");
  }
  const id = /^h\d$/.test(tag) && !values.has("id") ? rewriter.headingId(textOf(element)) : null;
  if (id) values.set("id", id);
  if (SCROLLING.test(tag)) values.set("tabindex", "0");
  if (MEDIA.test(tag)) values.set("controls", "");
  if (tag === "input") values.set("disabled", "");
}

function writeAttribute(element: Tree.Element, name: string, value: string, rewriter: Rewriter): string {
  const tag = element.tagName;
  if (holdsAddress(tag, name)) {
    if (name === "href" || name === "src") return rewriter.attribute(name, value, useIn(element)).text;
    const written = name === "srcset" ? writeSourceSet(value, rewriter) : rewriter.url(name, value)?.text;
    return written ? ` ${name}="${written}"` : "";
  }
  if (isAllowedAttribute(tag, name, value)) return ` ${name}="${escapeHtml(value)}"`;
  rewriter.omit("attribute", name, value);
  return "";
}

function useIn({ tagName, attrs, parentNode }: Tree.Element): AddressUse {
  if (tagName === "track") return { newlyRead: "<track>" };
  // A picture with other sources may be shown at the size of one of those.
  const isUnsized =
    tagName === "img" && parentNode?.nodeName !== "picture" && !attrs.some(({ name }) => SIZING.test(name));
  return isUnsized ? { isUnsized } : {};
}

function writeSourceSet(value: string, rewriter: Rewriter): string {
  const candidates = Array.from(value.matchAll(CANDIDATE), ([, address = "", size = ""]) => {
    const url = rewriter.url("srcset", address.replace(/(?<!,),+$/, ""));
    return url && `${url.text} ${escapeHtml(size.trim())}`.trimEnd();
  });
  return candidates.filter(Boolean).join(", ");
}

function textOf(node: Tree.Node): string {
  if (defaultTreeAdapter.isTextNode(node)) return node.value;
  return defaultTreeAdapter.isElementNode(node) ? node.childNodes.map(textOf).join("") : "";
}

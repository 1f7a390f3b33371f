import { defaultTreeAdapter, html, parseFragment, type DefaultTreeAdapterTypes as Tree } from "parse5";
import { TooComplex } from "./document.js";
import { escapeHtml } from "./escape.js";

export const MAX_HTML_DEPTH = 200;

const words = (text: string): ReadonlySet<string> => new Set(text.trim().split(/\s+/));

// No element here changes how a parser reads its content, so the output parses back to the same tree.
const ELEMENTS = words(`
  a abbr b bdi bdo blockquote br caption center cite code col colgroup dd del details dfn div dl dt em figcaption figure
  h1 h2 h3 h4 h5 h6 hr i img ins kbd li mark ol p pre q rp rt ruby s samp section small span strike strong sub summary
  sup table tbody td tfoot th thead time tr tt u ul var wbr`);
const VOID_ELEMENTS = words("br col hr img wbr");
const DROPPED_WITH_CONTENT = words("script style template noscript iframe noembed noframes object select");
const ATTRIBUTES = words(`
  abbr align alt border cellpadding cellspacing colspan datetime dir headers height id lang open reversed rowspan scope
  span start title type valign value width aria-describedby aria-hidden aria-label aria-labelledby`);

/** Turns an `href` or `src` into what stands in the start tag instead. */
export type AddressWriter = (attribute: "href" | "src", value: string) => string;

/** Parses HTML as a browser would, and writes back only what is allowed. Comments are dropped. */
export function sanitise(source: string, writeAddress: AddressWriter): string {
  let depth = 0;
  const treeAdapter = {
    ...defaultTreeAdapter,
    onItemPush(): void {
      if (++depth > MAX_HTML_DEPTH) throw new TooComplex(`HTML is nested more than ${MAX_HTML_DEPTH} deep`, 0);
    },
    onItemPop(): void {
      depth--;
    },
  };
  const context = defaultTreeAdapter.createElement("div", html.NS.HTML, []);
  return writeChildren(parseFragment(context, source, { treeAdapter }), writeAddress);
}

function writeChildren(parent: Tree.ParentNode, writeAddress: AddressWriter): string {
  let output = "";
  for (const node of parent.childNodes) {
    if (defaultTreeAdapter.isTextNode(node)) output += escapeHtml(node.value);
    else if (defaultTreeAdapter.isElementNode(node)) output += writeElement(node, writeAddress);
  }
  return output;
}

function writeElement(element: Tree.Element, writeAddress: AddressWriter): string {
  const tag = element.tagName;
  if (DROPPED_WITH_CONTENT.has(tag) || element.namespaceURI !== html.NS.HTML) return "";
  if (!ELEMENTS.has(tag)) return writeChildren(element, writeAddress);
  let start = `<${tag}`;
  for (const { name, value } of element.attrs) {
    if ((tag === "a" && name === "href") || (tag === "img" && name === "src")) start += writeAddress(name, value);
    else if (isAllowed(tag, name, value)) start += ` ${name}="${escapeHtml(value)}"`;
  }
  return VOID_ELEMENTS.has(tag) ? `${start}>` : `${start}>${writeChildren(element, writeAddress)}</${tag}>`;
}

function isAllowed(tag: string, name: string, value: string): boolean {
  if (name === "class") return tag === "code" && /^language-\S+$/.test(value);
  return ATTRIBUTES.has(name) || (tag === "a" && name === "name");
}

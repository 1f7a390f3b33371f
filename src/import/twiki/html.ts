import { defaultTreeAdapter, html, parseFragment, type DefaultTreeAdapterTypes as Tree } from "parse5";
import { entryOf } from "../../base/collections.js";
import { decodeOrKeep } from "../../base/url.js";
import { routeUrl } from "../../format/routes.js";
import { withoutControls } from "../characters.js";
import { type Attributes, element, MAX_DEPTH, type MarkupNode, TooDeep, textOf, unconverted } from "../markup-tree.js";
import { cutAnchorOf, destinationOf } from "./anchors.js";
import { PUB_URL, SCRIPT_URL, type TwikiContext, topicName } from "./context.js";

/** What the writer knows, or can unwrap with no loss. Other tags are shown as source. */
const KNOWN = new Set(
  `a abbr acronym address article aside b big blockquote body br caption center cite code col colgroup dd del details dfn
  div dl dt em fieldset figcaption figure font footer h1 h2 h3 h4 h5 h6 header hr i img ins kbd label legend li main mark
  nav nobr noscript ol p pre q s samp section small span strike strong sub summary sup table tbody td tfoot th thead tr
  tt u ul var wbr`.split(/\s+/),
);
const TWIKI_TAGS = /<\/?(?:nop|noautolink|literal|sticky|noexpand)\s*\/?>/gi;
const KEPT_ATTRIBUTES = ["alt", "width", "height", "title", "colspan", "rowspan", "align", "start", "id", "name"];

/** The engine's scripts that have a counterpart in every wiki. */
const ROUTES = new Map([
  ["search", routeUrl("", "-/search")],
  ["changes", routeUrl("", "-/recent")],
  ["login", routeUrl("", "-/login")],
  ["logon", routeUrl("", "-/login")],
]);

/** Parses HTML as a browser would have, and puts back what was stashed. */
export function treeFromHtml(text: string, context: TwikiContext): MarkupNode[] {
  const { stash } = context;
  const known = text
    .replace(TWIKI_TAGS, "")
    .replace(/<(\/?)([A-Za-z][\w:-]*)(?:"[^"<]*"|[^<>])*>/g, (whole, end: string, tag: string) => {
      if (KNOWN.has(tag.toLowerCase())) return whole;
      return end && tag.toLowerCase() === "form" ? "" : stash.node(unconverted(oldAddresses(stash.asText(whole))));
    });
  let depth = 0;
  const treeAdapter = {
    ...defaultTreeAdapter,
    onItemPush(): void {
      if (++depth > MAX_DEPTH) throw new TooDeep();
    },
    onItemPop(): void {
      depth--;
    },
  };
  const div = defaultTreeAdapter.createElement("div", html.NS.HTML, []);
  return childrenOf(parseFragment(div, known, { treeAdapter, scriptingEnabled: false }), context);
}

function childrenOf({ childNodes }: Tree.ParentNode, context: TwikiContext): MarkupNode[] {
  return childNodes.flatMap((node) => {
    if (defaultTreeAdapter.isElementNode(node)) return convert(node, context);
    const text = defaultTreeAdapter.isTextNode(node) ? node.value : "";
    return context.stash.restoreNodes(text).map((each) => (typeof each === "string" ? plain(each) : each));
  });
}

function convert(node: Tree.Element, context: TwikiContext): MarkupNode[] {
  const { stash, links } = context;
  const all = new Map(node.attrs.map(({ name, value }) => [name, value]));
  const kept = [...all].filter(([name]) => KEPT_ATTRIBUTES.includes(name));
  const attributes: Attributes = Object.fromEntries(kept.map(([name, value]) => [name, plain(stash.asText(value))]));
  const children = childrenOf(node, context);
  const [topic, address] = [all.get("data-topic"), all.get(node.tagName === "a" ? "href" : "src")];
  if (topic !== undefined) {
    const [page, anchor] = destinationOf(plain(topic), plain(all.get("data-anchor") ?? ""), context);
    return [links.page(page, children, anchor)];
  }
  if (/^h[1-6]$/.test(node.tagName)) children.unshift(...cutAnchorOf(children));
  if (address === undefined || !["a", "img"].includes(node.tagName))
    return [element(node.tagName, children, attributes)];

  const url = stash.hasNode(address) ? null : newAddress(withoutControls(address).trim(), context);
  if (url !== null) return [element(node.tagName, children, { ...attributes, href: url, src: url })];
  const written = plain(stash.asText(address));
  const label = textOf(children).trim() === written ? [] : children;
  return [...label, attributes.alt ?? "", " ", unconverted(written)];
}

/** Null for those of the engine's scripts that the new site does not have. */
function newAddress(url: string, context: TwikiContext): string | null {
  const { links } = context;
  const [, path = "", query = "", anchor = ""] = /^([^?#]*)([^#]*)#?(.*)$/s.exec(url) ?? [];
  const below = (prefix: string): string | null =>
    path.startsWith(`${prefix}/`) ? decodeOrKeep(path.slice(prefix.length + 1)) : null;
  const topicUrl = (name: string): string => links.pageUrl(...destinationOf(name, decodeOrKeep(anchor), context));
  const page = below(`${SCRIPT_URL}/view`) ?? below(`${SCRIPT_URL}/viewauth`);
  if (page !== null) return topicUrl(topicName(page, context));
  const file = below(PUB_URL) ?? below(`${SCRIPT_URL}/viewfile`);
  if (file !== null) {
    const named = /filename=([^;&]+)/.exec(query)?.[1];
    const steps = [...file.split("/"), ...(named ? [decodeOrKeep(named)] : [])];
    const splits = steps.map((_, index) => [steps.slice(0, index).join("/"), steps.slice(index).join("/")] as const);
    const [topic, name] = splits.find((split) => links.hasFile(...split)) ?? entryOf(splits, splits.length - 1);
    return links.fileUrl(topic, name);
  }
  if (url.startsWith("#")) return topicUrl(links.oldName);
  const route = ROUTES.get(below(SCRIPT_URL)?.split("/", 1)[0] ?? "");
  if (route && query === "") return route;
  if (path === "" || url.startsWith(SCRIPT_URL) || url.startsWith(PUB_URL)) return null;
  return /^[\p{L}\d_]+$/u.test(path) ? topicUrl(topicName(path, context)) : url;
}

function plain(text: string): string {
  return oldAddresses(withoutControls(text));
}

function oldAddresses(text: string): string {
  return text.replaceAll(SCRIPT_URL, "%SCRIPTURL%").replaceAll(PUB_URL, "%PUBURL%");
}

// Makes plain HTML of what Word, Google Docs, spreadsheets and browsers put on the clipboard.

import type { Element, ElementContent, Root } from "hast";
import { findAll, hasClass, isElement, make, styleOf, textOf } from "./elements.js";
import { isWordBullet, withNestedLists } from "./lists.js";

/** Gives a picture's address and text in the page, or undefined to leave it out. */
export type PlacePicture = (address: string, alt: string) => { readonly url: string; readonly alt: string } | undefined;

/** The tags that each piece of text gets. `isHeading` text is bold already. */
type Format = {
  readonly strong?: boolean;
  readonly em?: boolean;
  readonly del?: boolean;
  readonly sup?: boolean;
  readonly sub?: boolean;
  readonly isHeading?: boolean;
};

const FORMAT_OF_TAG: Readonly<Record<string, Format>> = {
  b: { strong: true },
  strong: { strong: true },
  i: { em: true },
  em: { em: true },
  s: { del: true },
  strike: { del: true },
  del: { del: true },
  sup: { sup: true },
  sub: { sub: true },
  // Markdown has neither, and the library would make them italic.
  u: {},
  mark: {},
};
const UNWANTED_TAGS = ["head", "style", "script", "button", "select", "textarea", "iframe", "svg", "noscript"];
/** Word's comments and tracked deletions, and what the theme and other sites add to headings. */
const UNWANTED_CLASS =
  /^(MsoCommentReference|msoDel|msocomanchor|anchor|headerlink|hash-link|mw-editsection|sr-only|unseen)$/;

export function cleanHtml(root: Root, placePicture: PlacePicture): Root {
  const clean = (node: ElementContent, outer: Format): ElementContent[] => {
    if (node.type === "text") return [formatted(node.value, outer)];
    if (!isElement(node) || isUnwanted(node)) return [];
    if (node.tagName === "pre" || node.tagName === "code") return [node];
    if (node.tagName === "img") {
      const placed = placePicture(String(node.properties.src ?? ""), String(node.properties.alt ?? ""));
      return placed ? [make("img", [], { src: placed.url, alt: placed.alt })] : [];
    }
    if (node.tagName === "table") {
      const cells = findAll(node, (each) => isElement(each, "td", "th"));
      // One cell is a value from a spreadsheet, or a box in a document.
      if (cells.length === 1) return cells.flatMap((cell) => clean({ ...cell, tagName: "div" }, outer));
      markHeader(node);
    }
    const tagName = tagOf(node);
    const format = formatOf(node, tagName, outer);
    const isList = tagName === "ul" || tagName === "ol";
    const children = (isList ? node.children : withNestedLists(node.children)).flatMap((child) => clean(child, format));
    const element = make(tagName, children, { ...node.properties, href: addressOf(node) });
    if (tagName === "table") return [...children.flatMap(asCaption), element];
    // A formatting tag may stand around whole blocks: Google Docs puts all that is copied in a `<b>` that is not bold.
    return tagName in FORMAT_OF_TAG || (tagName === "a" && !element.properties.href) ? children : [element];
  };
  return { type: "root", children: root.children.flatMap((node) => (isElement(node) ? clean(node, {}) : [])) };
}

/** What the author did not see in the document must not be published with it. */
function isUnwanted(element: Element): boolean {
  return (
    UNWANTED_TAGS.includes(element.tagName) ||
    hasClass(element, UNWANTED_CLASS) ||
    isWordBullet(element) ||
    Boolean(element.properties.hidden) ||
    styleOf(element, "display") === "none" ||
    styleOf(element, "mso-hide") === "all" ||
    styleOf(element, "mso-element") === "comment-list"
  );
}

function tagOf(element: Element): string {
  const { role, ariaLevel } = element.properties;
  if (String(role) === "heading") return `h${Math.min(Number(ariaLevel ?? 2), 6)}`;
  if (hasClass(element, /^MsoTitle$/)) return "h1";
  if (hasClass(element, /^Mso(Intense)?Quote$/)) return "blockquote";
  return element.tagName;
}

function formatOf(element: Element, tagName: string, outer: Format): Format {
  const [weight, slant] = [styleOf(element, "font-weight"), styleOf(element, "font-style")];
  const decoration = styleOf(element, "text-decoration(?:-line)?");
  return {
    ...outer,
    ...FORMAT_OF_TAG[tagName],
    ...(weight && weight !== "inherit" && { strong: /bold|[6-9]00/.test(weight) }),
    ...(slant && slant !== "inherit" && { em: slant !== "normal" }),
    ...(decoration?.includes("line-through") && { del: true }),
    ...(styleOf(element, "vertical-align") === "super" && { sup: true }),
    ...(styleOf(element, "vertical-align") === "sub" && { sub: true }),
    ...(/^(h\d|th)$/.test(tagName) && { isHeading: true }),
  };
}

function formatted(text: string, format: Format): ElementContent {
  const node: ElementContent = {
    type: "text",
    value: text.replaceAll("\u00a0", " ").replace(/[\u200b\u00ad\ufeff]/g, ""),
  };
  if (textOf(node).trim() === "") return node;
  const tags = (["sup", "sub", "del", "em", "strong"] as const).filter(
    (tag) => format[tag] && !(tag === "strong" && format.isHeading),
  );
  return tags.reduce<ElementContent>((inner, tag) => make(tag, [inner]), node);
}

/** The library would drop it. */
function asCaption(node: ElementContent): Element[] {
  return isElement(node, "caption") ? [make("p", node.children)] : [];
}

/** Markdown's tables need a header, and a document's or a spreadsheet's first row mostly is one. */
function markHeader(table: Element): void {
  const [first] = findAll(table, ({ tagName }) => tagName === "tr");
  for (const cell of first?.children ?? []) if (isElement(cell, "td")) cell.tagName = "th";
}

/** Undefined for a link that leads nowhere outside its document. */
function addressOf({ properties: { href } }: Element): string | undefined {
  const url = typeof href === "string" && URL.canParse(href) ? new URL(href) : undefined;
  if (!url || !/^(https?|mailto|tel):$/.test(url.protocol)) return undefined;
  const redirected = url.host === "www.google.com" && url.pathname === "/url" ? url.searchParams.get("q") : null;
  return redirected ?? String(href);
}

// Word writes a list as paragraphs that state their level. Google Docs and Word on the web write items that do.

import type { Element, ElementContent } from "hast";
import { findAll, hasClass, isElement, make, styleOf, textOf } from "./elements.js";

/** `number` is undefined for a bullet. */
type Item = { readonly level: number; readonly number: number | undefined; readonly content: ElementContent[] };

/** Makes one properly nested list of each run of such items among siblings. */
export function withNestedLists(nodes: readonly ElementContent[]): ElementContent[] {
  const result: ElementContent[] = [];
  let open: { readonly level: number; readonly list: Element }[] = [];
  for (const node of nodes) {
    const items = isElement(node) ? itemsOf(node, 1) : [];
    if (items.length === 0 && open.length > 0 && !isElement(node) && textOf(node).trim() === "") continue;
    if (items.length === 0) {
      open = [];
      result.push(node);
    }
    for (const { level, number, content } of items) {
      const tagName = number === undefined ? "ul" : "ol";
      open = open.filter((each) => each.level < level || (each.level === level && each.list.tagName === tagName));
      if (open.at(-1)?.level !== level) {
        const list = make(tagName, [], { start: number });
        ((open.at(-1)?.list.children.at(-1) as Element | undefined)?.children ?? result).push(list);
        open.push({ level, list });
      }
      open.at(-1)?.list.children.push(make("li", content));
    }
  }
  return result;
}

function itemsOf(element: Element, depth: number): Item[] {
  const { tagName, properties, children } = element;
  const wordLevel = /level(\d+)/.exec(styleOf(element, "mso-list") ?? "")?.[1];
  if (tagName === "p" && wordLevel) return [wordItem(element, Number(wordLevel))];
  const isList = tagName === "ul" || tagName === "ol";
  if (!isList && !hasClass(element, /^ListContainerWrapper$/)) return [];
  const number = tagName === "ol" ? Number(properties.start ?? 1) : undefined;
  return children.flatMap((child): Item[] => {
    if (!isElement(child)) return [];
    const inner = child.tagName === "li" ? [] : itemsOf(child, depth + Number(isList));
    if (inner.length > 0 || (child.tagName !== "li" && textOf(child).trim() === "")) return inner;
    const { ariaLevel, dataAriaLevel, ariaChecked } = child.properties;
    // Google Docs draws a checklist's box as a picture.
    const box = ariaChecked && make("input", [], { type: "checkbox", checked: ariaChecked === "true" });
    const content = box ? [box, ...child.children.filter((each) => !isElement(each, "img"))] : child.children;
    return [{ level: Number(ariaLevel ?? dataAriaLevel ?? depth), number, content }];
  });
}

/** Its bullet or number is text, between the comments `[if !supportLists]` and `[endif]`. */
function wordItem(paragraph: Element, level: number): Item {
  const end = paragraph.children.findIndex((node) => node.type === "comment" && node.value.startsWith("[endif"));
  const start = paragraph.children.findIndex((node) => node.type === "comment" && node.value.includes("supportLists"));
  const marks =
    start >= 0 && end > start ? paragraph.children.splice(start, end - start) : findAll(paragraph, isWordBullet);
  const marker = marks.map(textOf).join("").trim();
  const isNumbered = /^\(?(\d[\d.]*\)?|[a-z]+[.)])$/i.test(marker);
  const number = isNumbered ? Number(/(\d+)\D*$/.exec(marker)?.[1] ?? 1) : undefined;
  return { level, number, content: paragraph.children };
}

export function isWordBullet(element: Element): boolean {
  return styleOf(element, "mso-list") === "ignore";
}

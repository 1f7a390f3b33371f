import type { Element, ElementContent, Nodes, Properties } from "hast";

export function make(tagName: string, children: ElementContent[], properties: Properties = {}): Element {
  return { type: "element", tagName, properties, children };
}

export function isElement(node: Nodes | undefined, ...tagNames: string[]): node is Element {
  return node?.type === "element" && (tagNames.length === 0 || tagNames.includes(node.tagName));
}

export function textOf(node: Nodes): string {
  return node.type === "text" ? node.value : "children" in node ? node.children.map(textOf).join("") : "";
}

/** The last declaration of this name in an element's `style`, in lower case. */
export function styleOf({ properties }: Element, name: string): string | undefined {
  const style = String(properties.style ?? "").toLowerCase();
  return [...style.matchAll(new RegExp(`(?:^|;)\\s*${name}\\s*:([^;]*)`, "g"))].at(-1)?.[1]?.trim();
}

export function hasClass({ properties: { className } }: Element, pattern: RegExp): boolean {
  return Array.isArray(className) && className.some((name) => pattern.test(String(name)));
}

export function findAll(node: Nodes, test: (element: Element) => boolean): Element[] {
  if (isElement(node) && test(node)) return [node];
  return "children" in node ? node.children.flatMap((child) => findAll(child, test)) : [];
}

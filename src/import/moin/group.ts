import { element, hasTag, isBlank, type MarkupElement, type MarkupNode, textOf } from "../markup-tree.js";

/** What is safe to write with no escapes, as a member's line must be. */
const PLAIN_NAME = /^[\p{L}\p{N}][\p{L}\p{M}\p{N} ._@/'+()-]*$/u;

type MemberNames = { isKnown(name: string): boolean; hasPage(name: string): boolean };

/** The engine takes for a member the first text or link of each item of an outermost bullet list. */
export function withMembers(tree: readonly MarkupNode[], names: MemberNames): MarkupNode[] {
  return tree.flatMap((node): MarkupNode[] => {
    // As bullets at the margin, these would look like mistyped members.
    if (hasTag(node, "dl")) return [element("blockquote", [node])];
    return hasTag(node, "ul") ? node.children.map((item) => (hasTag(item, "li") ? member(item, names) : item)) : [node];
  });
}

function member(item: MarkupElement, { isKnown, hasPage }: MemberNames): MarkupNode {
  const [head, ...below] = item.children;
  const line = hasTag(head, "p") ? head.children : item.children;
  const [first, ...rest] = line.filter((node, index) => index > 0 || !isBlank(node));
  const whole = textOf(line).trim();
  const linked = hasTag(first, "a") ? first.attributes.page : undefined;
  const isWhole = isKnown(whole) && (linked ?? whole) === whole;
  const [leading = "", ...more] = textOf(first ? [first] : []).split("\n");
  const name = isWhole ? whole : (linked ?? leading.trim());
  if (!isKnown(name) && !PLAIN_NAME.test(name)) return element("div", [element("blockquote", item.children)]);
  const label = linked !== undefined && leading !== name ? [leading] : [];
  const remark = isWhole ? [] : [...label, more.join("\n"), ...rest];
  const nested = [element("li", remark), ...(line === item.children ? [] : below).flatMap(asItems)];
  return element("member", [element("ul", nested)], { name: hasPage(name) ? `[[${name}]]` : name });
}

function asItems(node: MarkupNode): MarkupNode[] {
  return hasTag(node, "ul") ? node.children : [element("li", [node])];
}

import { defaultTreeAdapter, parseFragment } from "parse5";

/** The character that an entity such as `&copy;` stands for. No page may hold a control character. */
export function decodeEntity(entity: string): string {
  const [node] = parseFragment(entity).childNodes;
  return withoutControls(node && defaultTreeAdapter.isTextNode(node) ? node.value : entity);
}

/** Replaces control characters. White space becomes an en space: a plain one could give a line the indent of a rule. */
export function withoutControls(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, (control) => (/\s/.test(control) ? "\u2002" : "\ufffd"));
}

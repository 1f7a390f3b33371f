import { defaultTreeAdapter, type DefaultTreeAdapterTypes as Tree } from "parse5";

/** What stands between an element's parts. */
const SEPARATORS: Readonly<Record<string, readonly string[]>> = {
  mfrac: ["/"],
  msub: ["_"],
  msup: ["^"],
  msubsup: ["_", "^"],
  munder: ["_"],
  munderover: ["_", "^"],
};

/** A formula on one line, as in `E = mc^2`, for search and summaries. Styled letters become plain ones. */
export function linearText(math: Tree.Element): string {
  return textOf(math)
    .normalize("NFKC")
    .replace(/\p{Cf}/gu, "")
    .replace(/\s+/g, " ")
    .trim();
}

function textOf(node: Tree.ChildNode): string {
  if (!defaultTreeAdapter.isElementNode(node)) return defaultTreeAdapter.isTextNode(node) ? node.value : "";
  const { tagName } = node;
  if (tagName === "annotation" || tagName === "mphantom") return "";
  const parts = node.childNodes.map(textOf);
  const [first = "", ...others] = parts;
  if (tagName === "mspace") return node.attrs.some(({ name }) => name === "width") ? " " : "";
  if (tagName === "mo") return /^[=<>≤≥≠≈∈→+]$/.test(first) ? ` ${first} ` : first;
  if (tagName === "msqrt") return `√${grouped(parts.join(""))}`;
  if (tagName === "mroot") return `${grouped(first)}^(1/${others.join("")})`;
  if (tagName === "mtable") return parts.join("; ");
  if (tagName === "mtr") return parts.join(" ");
  const separators = SEPARATORS[tagName];
  if (!separators) return parts.join("");
  const base = tagName === "mfrac" ? grouped(first) : first;
  return base + others.map((part, index) => (part.trim() ? separators[index] + grouped(part) : "")).join("");
}

function grouped(text: string): string {
  return /^[\p{L}\p{N}′]*$/u.test(text.trim()) ? text.trim() : `(${text.trim()})`;
}

// Finds the marks of Markdown and of other tools that a page shows as text.
import { parse } from "parse5";

const CODE = new Set(["code", "pre", "kbd", "samp", "tt", "math"]);
const UNSEEN = new Set(["head", "script", "style", "template", "textarea"]);
const INLINE = new Set("a abbr b del em i ins mark s small span strong sub sup u".split(" "));

const MARKS = {
  box: /^(?:!!!|\?\?\?\+?|\/{3,4}) ?["\w].*|^\/{3,4}$|(?<![\w:\]]):{3,}(?!\d).*|^\[![a-z]+\].*/gim,
  tab: /^===[+!]* ".*/gm,
  tag: /\{%.*|.*%\}|\{\{.*/g,
  attributes: /\{:[\s.#:/\w].*|\{ ?[#.][a-z][^{}\n]*\}|\{ ?[a-z-]+=[^{}\n]*\}/gi,
  comment: /\{\/\*.*|<!--.*|\{#.*#\}/g,
  include: /-8<-.*|\{!.*!\}|^<<< .*|^::include.*/gm,
  contents: /\[\[?_?(?:TOC|TOSP)_?\]\]?|^_(?:TOC|TOSP)_$/gim,
  module: /^import (?:.* from )?['"].*|^export (?:const|default|function) .*/gm,
  element: /<\/[A-Za-z][\w.]*>|<[A-Za-z][\w.]* +[:@\w-]+=.*|<[A-Z]\w* ?\/>|^<-+>$/gm,
  heading: /^#{2,6} ?\p{L}.*|^# ?\p{Lu}\p{Ll}.*/gmu,
  link: /\]\((?:[./#<]|https?:|[\w-]+[./]).*/g,
  fence: /^(?:```|~~~).*/gm,
  table: /^\|? *:?-{3,}:? *\|.*/gm,
  definition: /^\*\[[^\]]+\]:.*|^: {1,3}\S.*/gm,
  icon: /:(?:material|fontawesome|octicons|simple)-[\w-]+:|\+\+[a-z]+(?:\+\w+)*\+\+/g,
  "front matter": /^\+\+\+$/gm,
};

/** A block of code that starts with a tool's mark, or holds a whole fence, is an indented body that was taken for code. */
const BODY_AS_CODE = /^\s*(?:```|!!! \w|=== "|<TabItem|\{\{[<%] ?tab).*/;

/** What some HTML, or an element of parse5, shows outside code, as `{ kind, text }`. None means a clean page. */
export function rawSyntaxIn(html) {
  const root = typeof html === "string" ? parse(html) : html;
  const text = textOf(root).replace(/^[ \t]+|[ \t]+$/gm, "");
  const inText = Object.entries(MARKS).flatMap(([kind, pattern]) =>
    Array.from(text.matchAll(pattern), ([found]) => ({ kind, text: found })),
  );
  const inCode = elementsBelow(root).flatMap(({ tagName, parentNode, attrs, childNodes }) => {
    const hasNoLanguage = tagName === "code" && parentNode.tagName === "pre" && attrs.length === 0;
    const [found] = (hasNoLanguage && BODY_AS_CODE.exec(childNodes[0]?.value ?? "")) || [];
    return found ? [{ kind: "body as code", text: found }] : [];
  });
  return [...inText, ...inCode].map(({ kind, text }) => ({ kind, text: text.trim().slice(0, 100) }));
}

function elementsBelow(node) {
  return (node.childNodes ?? []).flatMap((child) => (child.tagName ? [child, ...elementsBelow(child)] : []));
}

function textOf(node) {
  if (node.nodeName === "#text") return node.value;
  if (UNSEEN.has(node.tagName)) return "";
  if (CODE.has(node.tagName)) return "…";
  const text = (node.childNodes ?? []).map(textOf).join("");
  return INLINE.has(node.tagName) ? text : `\n${text}\n`;
}

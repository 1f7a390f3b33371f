import { createRequire } from "node:module";
import { defaultTreeAdapter, parseFragment, type DefaultTreeAdapterTypes as Tree } from "parse5";
import { type Html, html } from "../../base/html.js";
import type { TexMacros } from "../../markdown/tex-macros.js";
import { linearText } from "./linear-text.js";
import { withoutStyle } from "./styles.js";

// Temml is loaded when a page first needs it, since most wikis have no maths.
const require = createRequire(import.meta.url);

const MAX_TEX_CHARACTERS = 10_000;

/** Commands of MathJax, which GitHub and Obsidian use, that Temml lacks or leaves to a script. `\@firstoftwo` drops an argument. */
const MATHJAX_MACROS: TexMacros = {
  "\\require": "\\@firstoftwo{}{#1}",
  "\\label": "\\@firstoftwo{}{#1}",
  "\\ref": "\\text{#1}",
  "\\eqref": "\\text{(#1)}",
  "\\mbox": "\\text{#1}",
  "\\mathds": "\\mathbb",
  "\\mathbbm": "\\mathbb",
  "\\enclose": "\\@firstoftwo{\\boxed{#2}}{#1}",
  "\\displaylines": "\\begin{gathered}#1\\end{gathered}",
  "\\eqalign": "\\begin{aligned}#1\\end{aligned}",
  "\\pmatrix": "\\begin{pmatrix}#1\\end{pmatrix}",
  "\\cases": "\\begin{cases}#1\\end{cases}",
  ...Object.fromEntries(["\\href", "\\class", "\\style", "\\cssId"].map((name) => [name, "\\@secondoftwo{#1}{#2}"])),
};

/** What MathJax takes and no macro can stand for. */
const REWRITES: readonly [pattern: RegExp, replace: (whole: string, part: string) => string][] = [
  [/\\(begin|end)\{eqnarray\*?\}/g, (_, end) => (end === "end" ? "\\end{darray}" : "\\begin{darray}{rcl}")],
  [/\\(begin|end)\{flalign\*?\}/g, (_, end) => `\\${end}{align*}`],
  [/\\bbox(\[[^[\]]*\])?/g, (_, options = "") => (options.includes("border") ? "\\boxed" : "")],
  [/\\unicode\{x([\da-f]{1,5})\}/gi, (_, code) => `\\char"${code.toUpperCase()} `],
  // To MathJax these are plain characters in text.
  [/\\(?:text(?:bf|it|rm|tt|sf)?|mbox)\{[^{}$]*\}/g, (text) => text.replace(/(?<!\\)[_&%]|(?<!\\)#(?!\d)/g, "\\$&")],
];

/** MathML, which browsers lay out and screen readers speak with no script. Null if the TeX has a fault. */
export function typeset(tex: string, displayed: boolean, macros: Readonly<TexMacros>): string | null {
  if (tex.length > MAX_TEX_CHARACTERS) return null;
  // Temml breaks rows only inside an environment.
  const asRows =
    displayed && tex.includes("\\\\") && !/\\(begin|substack|displaylines|eqalign|p?matrix|cases)/.test(tex);
  // MathJax takes `align` and `\tag` in an inline formula too.
  const markup =
    toMathMl(asRows ? `\\begin{gather*}${tex}\n\\end{gather*}` : tex, displayed, macros) ??
    (displayed ? null : toMathMl(tex, true, macros));
  if (markup === null) return null;
  const [math] = parseFragment(markup).childNodes;
  if (!math || !defaultTreeAdapter.isElementNode(math)) return null;
  math.attrs.push({ name: "alttext", value: linearText(math) });
  return write(math).text;
}

function toMathMl(tex: string, displayMode: boolean, macros: Readonly<TexMacros>): string | null {
  const temml: typeof import("temml").default = require("temml");
  const known = REWRITES.reduce((text, [pattern, replace]) => text.replace(pattern, replace), tex);
  try {
    const all = { ...MATHJAX_MACROS, ...macros };
    return temml.renderToString(known, {
      displayMode,
      macros: all,
      annotate: true,
      throwOnError: true,
      maxSize: [20, 200],
    });
  } catch {
    return null;
  }
}

/** Written anew, so that text is escaped as in the rest of a page. */
function write(node: Tree.ChildNode): Html {
  if (!defaultTreeAdapter.isElementNode(node)) return html`${defaultTreeAdapter.isTextNode(node) && node.value}`;
  const attributes = withoutStyle(node.attrs).map(({ name, value }) => html` ${name}="${value}"`);
  return html`<${node.tagName}${attributes}>${node.childNodes.map(write)}</${node.tagName}>`;
}

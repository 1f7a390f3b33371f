import type { StateBlock, StateCore, StateInline } from "markdown-it";
import { html } from "../../base/html.js";
import { argumentsOf } from "../blocks/arguments.js";
import { startOf } from "../blocks/mark-rules.js";
import { TAG_REST } from "../blocks/marks.js";
import type { Syntax } from "../syntax.js";

const IMPORT = /^import\s(?:[\w\s{},*$]{0,2000}\bfrom\s*)?["'][^"'\n]+["']/;
const IMPORTED_FILE = /^import (\w+) from (["'])([^"'\n]+\.(?:png|jpe?g|gif|svg|webp|avif|mp4|webm|pdf))\2/gim;
const ELEMENT = new RegExp(`<([a-z][a-z\\d]*)(${TAG_REST})>|</?>`, "y");
const STRING = /\{\s?(["'`])((?:(?!\1)[^\\$\n]){0,500})\1\s?\}/y;
const RENAMED: Readonly<Record<string, string>> = { classname: "class", htmlfor: "for" };

/** MDX as Markdown: imports show nothing, and JSX that has constant attributes is HTML. Nothing is run. */
export const mdx: Syntax = {
  install(markdown) {
    markdown.block.ruler.before("table", "mdx_imports", skipImports);
    markdown.core.ruler.after("block", "mdx_files", nameImportedFiles);
    markdown.inline.ruler.before("html_inline", "jsx", readJsx);
  },
};

/** They end at a blank line. Exports are cut out earlier, as comments are. */
function skipImports(state: StateBlock, start: number, end: number): boolean {
  if (state.sCount[start] !== 0 || !state.src.startsWith("import", startOf(state, start))) return false;
  let after = start;
  while (after < end && !state.isEmpty(after)) after++;
  if (!IMPORT.test(state.getLines(start, after, 0, false))) return false;
  state.line = after;
  return true;
}

/** After `import logo from "./logo.png"`, `src={logo}` is that file. */
function nameImportedFiles({ src, tokens }: StateCore): void {
  const files = new Map(Array.from(src.matchAll(IMPORTED_FILE), ([, name, , file]) => [name, file]));
  if (files.size === 0) return;
  const named = (text: string): string =>
    text.replace(/(?<=\b(?:src|img|href|poster)=)\{(\w+)\}/g, (typed, name) =>
      files.has(name) ? `"${files.get(name)}"` : typed,
    );
  for (const token of tokens) {
    if (token.type === "inline") token.content = named(token.content);
    else if (token.type === "mark") token.meta = { ...token.meta, rest: named(String(token.meta?.rest)) };
  }
}

function readJsx(state: StateInline, silent: boolean): boolean {
  const pattern = state.src[state.pos] === "<" ? ELEMENT : STRING;
  pattern.lastIndex = state.pos;
  const [whole, first, second = ""] = pattern.exec(state.src) ?? [];
  if (whole === undefined || state.pos + whole.length > state.posMax) return false;
  if (!silent && pattern === STRING) state.pending += second;
  else if (!silent && first) state.push("html_inline", "", 0).content = htmlTag(first, second);
  state.pos += whole.length;
  return true;
}

/** An attribute that is computed is left out, but a `style` is left for the sanitiser to report. */
function htmlTag(name: string, rest: string): string {
  const isEmpty = rest.endsWith("/");
  const { named, bare } = argumentsOf(isEmpty ? rest.slice(0, -1) : rest);
  const values = [...named].filter(([key, value]) => key === "style" || !value.startsWith("{"));
  const attributes = [
    // The value is HTML already, as far as its entities go.
    ...values.map(([key, value]) => ` ${RENAMED[key] ?? key}="${value.replaceAll('"', "&quot;")}"`),
    ...bare.filter((word) => /^[\w-]+$/.test(word)).map((word) => ` ${word}`),
  ];
  const closer = isEmpty && !/^(br|col|hr|img|input|source|track|wbr)$/.test(name) ? html`</${name}>`.text : "";
  return `<${name}${attributes.join("")}>${closer}`;
}

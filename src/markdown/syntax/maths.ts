import type { StateBlock, StateCore, StateInline } from "markdown-it";
import { entryOf } from "../../base/collections.js";
import type { GeneratorName } from "../../base/generator-names.js";
import { Html, html } from "../../base/html.js";
import { EMPTY_COMMENT } from "../comments.js";
import type { RenderOptions } from "../options.js";
import type { Syntax } from "../syntax.js";
import { takeMacros } from "../tex-macros.js";

/** One way to mark a formula. The first group of `pattern`, which is sticky, is the TeX. */
type Form = {
  readonly pattern: RegExp;
  readonly displayed: boolean;
  /** Without it, the form is read in every wiki. */
  readonly isRead?: (options: RenderOptions) => boolean;
};

const writtenFor =
  (...tools: GeneratorName[]) =>
  ({ generator }: RenderOptions): boolean =>
    generator !== null && tools.includes(generator);

const FORMS: readonly Form[] = [
  // To these tools, `$$` within a line of text is an inline formula.
  {
    pattern: /(?<=[^\n])\$\$([^$\n]{1,1000})\$\$|\$\$([^$\n]{1,1000})\$\$(?=[^\n])/y,
    displayed: false,
    isRead: writtenFor("jekyll", "gitbook"),
  },
  { pattern: /\$\$((?:\\.|\$(?!\$)|[^$\\`]){1,10000}?)\$\$/sy, displayed: true },
  { pattern: /\$`([^`]{1,10000})`\$/y, displayed: false },
  // `$a and $b` and `$HOME/$USER` are prose: a closing dollar follows no space, and no letter or digit touches the pair.
  { pattern: /(?<![A-Za-z\d])\$(?![\s$])((?:\\.|[^$`\\\n]){1,1000})(?<!\s)\$(?![A-Za-z\d])/y, displayed: false },
  // Obsidian lets letters touch, as in `$n$th` and `H$_2$O`, and a formula run over lines.
  {
    pattern: /\$(?![\s$])([A-Za-z]|(?=_|[^$]{0,1000}[\\^=])(?:\\.|[^$`\\]){1,1000})(?<!\s)\$(?!\d)/y,
    displayed: false,
    isRead: ({ style }) => style === "obsidian",
  },
  // These are also Markdown's escapes, as in `file\(s\)` and `\[optional\]`, so they must look like TeX.
  { pattern: /(?<!\w)\\\(((?:\\[^()]|[^\\]){1,1000})\\\)/y, displayed: false, isRead: writtenFor("mkdocs", "hugo") },
  {
    pattern: /(?<![^\n])\\\[(?=[^\]]{0,1000}[\\^_=\n][^\]])((?:\\[^[\]]|[^\\]){1,10000})\\\]/y,
    displayed: true,
    isRead: writtenFor("mkdocs", "hugo"),
  },
  {
    pattern: /(?<![^\n])(\\begin\{([a-zA-Z]+\*?)\}.{1,10000}?\\end\{\2\})/sy,
    displayed: true,
    isRead: writtenFor("mkdocs"),
  },
];
/** mdBook's MathJax sees the text after Markdown has read it, so there each backslash is doubled. */
const MDBOOK_FORMULA = /\\\\\(((?:(?!\\\\\().){1,1000}?)\\\\\)|\\\\\[((?:(?!\\\\\[).){1,10000}?)\\\\\]/sy;

const MAX_BLOCK_LINES = 200;
/** A formula that is left open must not swallow these: a fence, a heading, or a definition, which may be a comment. */
const OTHER_BLOCK = /^(?:```|~~~|#{1,6} |(?:[-*+>] +|\d+[.)] +)*\[[^\]]*\]:)/;

/** TeX between dollars, in a `math` fence, or as another tool marks it. A token's `markup` is "$$" if it is displayed. */
export const maths: Syntax = {
  install(markdown, options) {
    const forms = FORMS.filter(({ isRead }) => isRead?.(options) ?? true);
    markdown.inline.ruler.before("escape", "maths", (state, silent) => readInline(state, silent, forms));
    if (options.generator === "mdbook") markdown.inline.ruler.before("escape", "mdbook_maths", readMdBookFormula);
    const closerOf = writtenFor("mkdocs", "hugo")(options) ? closerOfAnyForm : closerOfDollars;
    markdown.block.ruler.before(
      "lheading",
      "maths",
      (state, start, end, silent) => readParagraph(state, start, end, silent, closerOf),
      { alt: ["paragraph"] },
    );
    markdown.core.ruler.after("block", "maths", readFences);
  },
  tokens: {
    maths({ content, markup }, { holes, options, macros }) {
      const typed = content.replaceAll(EMPTY_COMMENT, "");
      const tex = takeMacros(typed, macros);
      if (tex.trim() === "" && tex !== typed) return html``;
      const typeset = options.typeset(tex, markup === "$$", macros);
      // What cannot be typeset is shown as code.
      return holes.element(typeset === null ? html`<code>${markup}${typed}${markup}</code>` : new Html(typeset));
    },
  },
};

function readInline(state: StateInline, silent: boolean, forms: readonly Form[]): boolean {
  if (state.src[state.pos] !== "$" && state.src[state.pos] !== "\\") return false;
  for (const { pattern, displayed } of forms) {
    const [whole, tex, otherTex = ""] = matchAt(state, pattern) ?? [];
    if (whole === undefined) continue;
    if (!silent) pushFormula(state, tex ?? otherTex, displayed);
    state.pos += whole.length;
    return true;
  }
  return false;
}

function readMdBookFormula(state: StateInline, silent: boolean): boolean {
  const [whole, inline, displayed = ""] = matchAt(state, MDBOOK_FORMULA) ?? [];
  if (whole === undefined) return false;
  if (!silent) pushFormula(state, state.md.utils.unescapeAll(inline ?? displayed), inline === undefined);
  state.pos += whole.length;
  return true;
}

function matchAt({ src, pos, posMax }: StateInline, pattern: RegExp): RegExpExecArray | null {
  pattern.lastIndex = pos;
  const match = pattern.exec(src);
  return match && pos + match[0].length <= posMax ? match : null;
}

function pushFormula(state: StateInline, content: string, displayed: boolean): void {
  Object.assign(state.push("maths", "", 0), { content, markup: displayed ? "$$" : "$" });
}

function readFences({ tokens }: StateCore): void {
  for (const token of tokens) {
    if (token.type === "fence" && /^\s*math(\s|$)/i.test(token.info))
      Object.assign(token, { type: "maths", markup: "$$" });
  }
}

/** What closes the formula that a line leaves open, if it leaves one open. */
type CloserOf = (line: string) => string | undefined;

function closerOfDollars(line: string): string | undefined {
  if (!line.includes("$$")) return undefined;
  return line.replace(/\\.|`[^`]*`/g, "").split("$$").length % 2 === 0 ? "$$" : undefined;
}

function closerOfAnyForm(line: string): string | undefined {
  const environment = /^\\begin(\{[a-zA-Z]+\*?\})/.exec(line)?.[1];
  const closer = environment ? `\\end${environment}` : line === "\\[" ? "\\]" : undefined;
  return closer && !line.includes(closer) ? closer : closerOfDollars(line);
}

/** Keeps the lines of a formula in one paragraph, where a row such as `=` or `- x` would start another block. */
function readParagraph(state: StateBlock, start: number, end: number, silent: boolean, closerOf: CloserOf): boolean {
  const last = lastLineOfFormula(state, start, Math.min(end, start + MAX_BLOCK_LINES), closerOf);
  if (last === undefined) return false;
  if (silent) return true;
  const content = state.getLines(start, last + 1, state.blkIndent, false).trim();
  state.line = last + 1;
  state.push("paragraph_open", "p", 1).map = [start, state.line];
  Object.assign(state.push("inline", "", 0), { content, map: [start, state.line], children: [] });
  state.push("paragraph_close", "p", -1);
  return true;
}

function lastLineOfFormula(state: StateBlock, start: number, end: number, closerOf: CloserOf): number | undefined {
  const textOf = (line: number): string =>
    state.src.slice(entryOf(state.bMarks, line) + entryOf(state.tShift, line), state.eMarks[line]).trimEnd();
  const closer = closerOf(textOf(start));
  if (closer === undefined) return undefined;
  // `$$` in the middle of a sentence may be prose, such as the shell's variable, so a blank line ends the search.
  const mayHoldBlanks = /^[$\\]|: ?\$\$$/.test(textOf(start));
  let holdsBlank = false;
  for (let line = start + 1; line < end; line++) {
    const text = textOf(line);
    const isOutdented = text !== "" && entryOf(state.sCount, line) < state.blkIndent;
    holdsBlank ||= text === "";
    if (OTHER_BLOCK.test(text) || (holdsBlank && !mayHoldBlanks)) return undefined;
    if (isOutdented && (holdsBlank || /^([-*+]|\d+[.)]) /.test(text))) return undefined;
    if (closer === "$$" ? closerOfDollars(text) : text.includes(closer)) {
      const isAtEdge = text.startsWith(closer) || text.replace(/ \^[\w-]+$|[.,;]$/, "").endsWith(closer);
      return isAtEdge || !holdsBlank ? line : undefined;
    }
  }
  return undefined;
}

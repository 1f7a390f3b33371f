// The block rules that find marks. The renderer and the search for sections and comments share them, so that both take
// the same lines for code. Each mark becomes one token. Openers are paired with closers later, in `nesting.ts`.
import MarkdownIt, { type MarkdownIt as Parser, type StateBlock, type Token } from "markdown-it";
import { entryOf, firstAbove } from "../../base/collections.js";
import { required } from "../../base/invariant.js";
import { PLAIN_BOXES } from "./kinds.js";
import { type Form, isTagForm, type Mark, markOfLine, tagAt } from "./marks.js";

export type BlockRule = (state: StateBlock, start: number, end: number, silent: boolean) => boolean;

/** `column` is where the block's text starts in its lines. */
export type PlacedMark = Mark & { readonly column: number };

export const INTERRUPTS = { alt: ["paragraph", "reference", "blockquote", "list"] };
const MAY_BE_MARK = /^[ \t>]*(?::::|\/\/\/|!!!|\?\?\?|==|\{|<\/?[A-Z]|<--->)/gm;
const TRAILING_COMMENT = /\s?<!--.{0,500}-->$/;
/** These kinds of raw HTML run to their closer, whatever lies between. */
const VERBATIM_HTML = /^<(?:[!?]|(?:pre|script|style|textarea)\b)/i;
const CODE_INDENT = 4;

/** `hasIndentedCode` is false for MDX. */
export function installMarkRules(markdown: Parser, forms: readonly Form[], hasIndentedCode = true): void {
  const finders = new WeakMap<StateBlock, MarkFinder>();
  const finderOf = (state: StateBlock): MarkFinder =>
    finders.get(state) ?? required(finders.set(state, new MarkFinder(state, forms)).get(state), "a finder of marks");
  const { ruler } = markdown.block;
  ruler.before("table", "mark", (state, start, end, silent) => finderOf(state).read(start, end, silent), INTERRUPTS);
  ruler.before("code", "indented_body", (state, start, end) => {
    if (!isIndented(state, start) || (hasIndentedCode && !finderOf(state).isBody(start))) return false;
    readIndented(state, start, end, entryOf(state.sCount, start));
    return true;
  });
  // markdown-it lets nothing interrupt raw HTML, and no indented line a paragraph.
  for (const [name, alt] of [
    ["html_block", ["paragraph", "reference", "blockquote"]],
    ["paragraph", []],
  ] as const) {
    const rule = builtInRule(name);
    const upToMark: BlockRule = (state, start, end, silent) => {
      const next = silent ? end : finderOf(state).nextMark(start, end);
      return rule(state, start, next < end && VERBATIM_HTML.test(textOf(state, start)) ? end : next, silent);
    };
    ruler.at(name, upToMark, { alt: [...alt] });
  }
}

export function markOf({ type, meta }: Token): PlacedMark | undefined {
  return type === "mark" ? (meta as PlacedMark) : undefined;
}

export function pushMark(state: StateBlock, mark: PlacedMark, map: [number, number] | null): void {
  Object.assign(state.push("mark", "", 0), { meta: mark, map });
}

export function builtInRule(name: string, { block: { ruler } }: Parser = new MarkdownIt()): BlockRule {
  ruler.enableOnly([name]);
  return entryOf(ruler.getRules(""), 0);
}

/** Where a line's text starts in the source, after its indent and the marks of its lists and quotes. */
export function startOf(state: StateBlock, line: number): number {
  return entryOf(state.bMarks, line) + entryOf(state.tShift, line);
}

export function textOf(state: StateBlock, line: number): string {
  return state.src.slice(startOf(state, line), state.eMarks[line]).trimEnd();
}

export function isIndented(state: StateBlock, line: number): boolean {
  return entryOf(state.sCount, line) - state.blkIndent >= CODE_INDENT;
}

/** The line that holds a position of the source. */
export function lineAt(state: StateBlock, position: number): number {
  return firstAbove(state.eMarks, position - 1);
}

/** Reads the blocks that have this indent as if they had none. */
export function readIndented(state: StateBlock, start: number, end: number, indent: number): void {
  const { blkIndent, lineMax } = state;
  Object.assign(state, { blkIndent: indent, lineMax: end, level: state.level + 1 });
  state.md.block.tokenize(state, start, end);
  Object.assign(state, { blkIndent, lineMax, level: state.level - 1 });
}

/** Finds the marks of one text. */
class MarkFinder {
  /** The lines at which a mark may start, in order. */
  readonly #candidates: number[] = [];
  /** The first blank line below the last mark. */
  #blankLine = 0;
  /** The position of the first `:::tabs`, above which `== Label` is text. */
  readonly #firstTabs: number;

  constructor(
    private readonly state: StateBlock,
    private readonly forms: readonly Form[],
  ) {
    this.#firstTabs = forms.includes("equals") ? state.src.search(/::: ?tabs\b/) : -1;
    for (const { index, 0: start } of state.src.matchAll(MAY_BE_MARK)) {
      const [line, position] = [lineAt(state, index), index + start.search(/[^ \t>]/)];
      if (this.#marksAt(line, position)) this.#candidates.push(line);
    }
  }

  nextMark(start: number, end: number): number {
    return Math.min(end, this.#candidates[firstAbove(this.#candidates, start)] ?? end);
  }

  /** Whether a line that is indented like code belongs to a block instead. */
  isBody(line: number): boolean {
    if (line < this.#blankLine) return true;
    const last = this.state.tokens.at(-1);
    const before = last && markOf(last);
    if (before?.role === "open" && isTagForm(before.form)) return true;
    if (this.nextMark(line - 1, Infinity) !== line) return false;
    const endsText = !this.state.isEmpty(line - 1) && (last?.type === "paragraph_close" || last?.type === "html_block");
    const own = this.#marksAt(line)?.marks[0];
    return endsText || (own !== undefined && isTagForm(own.form) && (own.role === "close" || before !== undefined));
  }

  read(start: number, end: number, silent: boolean): boolean {
    const { state } = this;
    const found = isIndented(state, start) ? undefined : this.#marksAt(start);
    if (!found || found.next > end) return false;
    if (silent) return true;
    const [first] = found.marks;
    const column = entryOf(state.sCount, start) + entryOf(state.bsCount, start);
    state.line = found.next;
    this.#blankLine = Math.max(this.#blankLine, found.next);
    while (this.#blankLine < state.eMarks.length && !state.isEmpty(this.#blankLine)) this.#blankLine++;
    if (first?.form === "indented") this.#readBody(first, start, end, column);
    else for (const mark of found.marks) pushMark(state, { ...mark, column }, [start, found.next]);
    return true;
  }

  #readBody(mark: Mark, start: number, end: number, column: number): void {
    const { state } = this;
    const step = this.#bodyStep(start) ?? CODE_INDENT;
    const indent = entryOf(state.sCount, start) + step;
    let after = start + 1;
    for (let line = after; line < end && (state.isEmpty(line) || entryOf(state.sCount, line) >= indent); line++) {
      if (!state.isEmpty(line)) after = line + 1;
    }
    pushMark(state, { ...mark, column: column + step }, [start, start + 1]);
    readIndented(state, start + 1, after, indent);
    pushMark(state, { ...mark, role: "close", column }, null);
    state.line = after;
  }

  /** How much further right than its opener a body starts, if there is one. MkDocs asks for four columns. */
  #bodyStep(opener: number): number | undefined {
    const { state } = this;
    const step = (state.sCount[state.skipEmptyLines(opener + 1)] ?? 0) - entryOf(state.sCount, opener);
    return step >= 2 ? Math.min(step, CODE_INDENT) : undefined;
  }

  /** The marks that fill a line, and the line after them. A tag may run over several. */
  #marksAt(line: number, from = startOf(this.state, line)): { marks: Mark[]; next: number } | undefined {
    const { state, forms } = this;
    if (!":/!?={<".includes(state.src[from] ?? " ")) return undefined;
    const restOf = (index: number, position: number): string =>
      state.src.slice(position, state.eMarks[index]).trim().replace(TRAILING_COMMENT, "").trimEnd();
    const mark = markOfLine(restOf(line, from), forms);
    if (mark) return this.#isMeantAsMark(mark, line) ? { marks: [mark], next: line + 1 } : undefined;

    const marks: Mark[] = [];
    let position = from;
    for (let tag = tagAt(state.src, from, forms); tag; tag = tagAt(state.src, position, forms)) {
      marks.push(tag.mark);
      position = state.skipSpaces(tag.end);
    }
    const last = lineAt(state, position);
    return marks.length > 0 && restOf(last, position) === "" ? { marks, next: last + 1 } : undefined;
  }

  /** `!!! Look out` with no body is a sentence. */
  #isMeantAsMark({ form, name, rest }: Mark, line: number): boolean {
    if (form === "equals") return this.#firstTabs >= 0 && this.#firstTabs < startOf(this.state, line);
    if (form !== "indented" || /^["']/.test(rest)) return true;
    return (rest === "" && PLAIN_BOXES.has(name.toLowerCase())) || this.#bodyStep(line) !== undefined;
  }
}

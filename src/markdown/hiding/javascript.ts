// The JavaScript that MDX and Vue take in a page's text. None of it is parsed: a page may hold any text in braces,
// and all that matters here is where it ends.
import { endOfMatch, type HiddenKind, type HiddenSpan, type Hider, spanIn } from "./hider.js";

/** Strings and comments, in which no bracket counts, and brackets. An apostrophe after a letter is text in JSX. */
const TOKEN = /"(?:[^"\\\n]|\\.)*"|(?<!\w)'(?:[^'\\\n]|\\.)*'|`[^`]*`|\/\*|(?<=^|[\s{;])\/\/.*|[{}[\]()]|\n[ \t]*\n/gm;
const COMMENT_FIRST = /^\{+\s*\/[*/]/;
/** `&&`, `||`, `?` and Jinja's `if`. A `?` before one of these characters marks what is optional, as in `{id?}`. */
const CHOICE = /&&|\|\||\?(?!\s*[}:,])|["'] if /;
/** Docusaurus writes a heading's id so. */
const HEADING_ID = /^\{\s*\/\*\s*#[\w-]+\s*\*\/\s*\}$/;
/** The value of an attribute, or an argument in TeX. */
const NO_EXPRESSION = /(?:\w=|[_^]|\\[a-z]+)$/i;

/** MDX's comments, and its expressions that choose what to show. */
export const jsxExpressions = expressions(/\{/g, false);

/** In CommonMark the comments alone stay hidden, since whoever wrote one meant that. */
export const jsxComments = expressions(/\{(?=\s*\/[*/])/g, false);

/**
 * An attribute whose value is a template with a blank line in it, such as a component's sample of code. To Markdown the
 * tag would end at that line, and the rest would be text.
 */
export const longTemplates: Hider = {
  mark: /=\{`/,
  find({ source, prose }) {
    const spans: HiddenSpan[] = [];
    let position = 0;
    for (const { 0: opener, index: from } of source.matchAll(/(?<=\s)[\w-]{1,80}=\{`/g)) {
      if (from < position || prose()[from] === " ") continue;
      const to = endOfMatch(source, /(?<!\\)`\s*\}/g, from + opener.length);
      if (to === undefined) break;
      if (/\n[ \t]*\n/.test(source.slice(from, to))) spans.push(spanIn(source, "program", from, to));
      position = to;
    }
    return spans;
  },
};

/** The same in the double braces of Vue and Jinja. */
export function doubleBraces(runsInCode: boolean): Hider {
  return expressions(/(?<!\$)\{\{/g, runsInCode);
}

function expressions(opener: RegExp, runsInCode: boolean): Hider {
  return {
    mark: new RegExp(opener.source),
    find({ source, prose }) {
      const spans: HiddenSpan[] = [];
      let [position, hasUnclosed] = [0, false];
      for (const { index: from } of (runsInCode ? source : prose()).matchAll(opener)) {
        if (from < position) continue;
        const head = /^\{+[^{}]*\}?/.exec(source.slice(from, from + 300))?.[0] ?? "";
        const isOther = NO_EXPRESSION.test(source.slice(Math.max(0, from - 30), from)) && !COMMENT_FIRST.test(head);
        // Once a brace is left open, looking for the end of each later one would take quadratic time.
        if (hasUnclosed && (isOther || !kindOf(head))) continue;
        const to = endOfBraces(source, from);
        const text = to === undefined ? head : source.slice(from, to);
        const kind = isOther || HEADING_ID.test(text) ? undefined : kindOf(text);
        if (kind) spans.push(spanIn(source, kind, from, to));
        hasUnclosed ||= to === undefined;
        position = to ?? (kind ? source.length : from);
      }
      return spans;
    },
  };
}

function kindOf(expression: string): HiddenKind | undefined {
  if (COMMENT_FIRST.test(expression)) return "comment";
  const code = expression.replace(/"[^"\n]*"|'[^'\n]*'/g, '""');
  if (CHOICE.test(code)) return "condition";
  return /=>|\/\*/.test(code) ? "program" : undefined;
}

/** MDX's `export`, and the comments between its `import` lines. The imports stay, since some name a page's parts. */
export const moduleCode: Hider = {
  mark: /^(?:export|import)\s/m,
  find({ source, prose }) {
    const spans: HiddenSpan[] = [];
    const statement =
      /^(?:(export)\s+(?:(?:const|let|var|function|async|class|default)\s|[{*])|import\s[^\n]*?(?:["']|\{$))/gm;
    let position = 0;
    for (const { index: from, 1: isExport } of prose().matchAll(statement)) {
      if (from < position) continue;
      const to = endOfStatements(source, from);
      position = to ?? source.length;
      const lines = source.slice(from, position);
      // An `import` that follows an `export` with no blank line between is hidden with it.
      const start = isExport ? 0 : lines.search(/^export\s/m);
      if (start >= 0) spans.push(spanIn(source, "comment", from + start, to));
      for (const { 0: mark, index } of lines.matchAll(/"[^"\n]*"|'[^'\n]*'|\/\/[^\n]*|\/\*.*?(?:\*\/|$)/gs)) {
        if (mark.startsWith("/")) spans.push(spanIn(source, "comment", from + index, from + index + mark.length));
      }
    }
    return spans;
  },
};

function endOfBraces(source: string, from: number): number | undefined {
  let depth = 0;
  for (const { mark, to } of tokensFrom(source, from)) {
    depth += Number(mark === "{") - Number(mark === "}");
    if (depth === 0) return to;
  }
  return undefined;
}

/** They end at the first blank line outside all brackets. */
function endOfStatements(source: string, from: number): number | undefined {
  let depth = 0;
  for (const { mark, to } of tokensFrom(source, from)) {
    depth += Number(/^[{[(]/.test(mark)) - Number(/^[}\])]/.test(mark));
    if (depth <= 0 && mark.startsWith("\n")) return to - mark.length;
  }
  return depth > 0 ? undefined : source.trimEnd().length;
}

/** Ends at a comment that is never closed. */
function* tokensFrom(source: string, from: number): Generator<{ mark: string; to: number }> {
  const scanner = new RegExp(TOKEN);
  scanner.lastIndex = from;
  for (let found = scanner.exec(source); found; found = scanner.exec(source)) {
    if (found[0] === "/*") {
      const end = source.indexOf("*/", scanner.lastIndex);
      if (end < 0) return;
      scanner.lastIndex = end + 2;
    }
    yield { mark: found[0], to: scanner.lastIndex };
  }
}

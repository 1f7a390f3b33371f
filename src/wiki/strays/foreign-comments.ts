// Text that its author hid in a way that Gatefold does not read, so that it would be published.

import { firstAbove } from "../../base/collections.js";
import { quote } from "../../base/diagnostic.js";
import type { GeneratorName } from "../../base/generator-names.js";
import { lineStarts, searchLines } from "../../markdown/lines.js";
import type { BodyStray } from "./stray.js";

type ForeignComment = readonly [what: string, pattern: RegExp, hiddenBy?: readonly GeneratorName[]];

/** Other tools' comments, and HTML's with a slip in its marks, such as the dash that a word processor makes of `--`. */
const COMMENTS: readonly ForeignComment[] = [
  ["a comment of MDX's", /(?<!\\)\{\s?\/\*(?!\s*#[\w-]+\s*\*\/)/g, ["docusaurus"]],
  ["a comment of Hugo's or Handlebars'", /(?<!\\)\{\{-?\s?(?:\/\*|!)/g, ["hugo"]],
  ["a comment of Liquid's or Jinja's", /(?<![\\$])(?:\{%-?\s*#|\{#-?\s|\{#[^{}\n]{1,500}#\})/g, ["jekyll", "mkdocs"]],
  ["a comment of kramdown's or CriticMarkup's", /(?<!\\)\{(?:::comment|>>)/g, ["jekyll"]],
  ["a comment of another tool's", /(?<!\\)<%(?:#|--)|^#\+begin_comment|^\/{4}$(?=\n.*\p{L})/gimu],
  [
    "a comment with a slip in its first mark",
    /(?<!\\)(?:<\s?!\s?[-–—](?!-)|<\s!--|<!\s--|^<(?:--|[–—])\s(?=[^<\n]{1,500}[-–—]>$))/gm,
  ],
  [
    "a comment with a slip in its first mark",
    /(?<!\\)(?:<(?!!--|-+\s)\S{1,4}-|(?<!<|&lt;)!<?--)\s(?=[^<]{1,500}?-->)/g,
  ],
  ["a comment only at the start of a line", /\[(?<=[\p{L}|].{1,200})(?:\/\/|comment)\]:\s?(?:#|<>)/gu],
  ["a comment that must end on this line", /(?<=\S\n)\[(?:\/\/|comment)\]: ?(?:#|<>) ?\([^)\n]*$/gm],
  ["a comment that is never closed", /(?<!\\)<!--(?!-->)(?=[^<]{1,500}?(?:[-–—]\s?!?>|--$))/gm],
];

/** `{* note *}`, `{/ note /}`, and the `{/_ note _/}` that Prettier makes. Elsewhere the first may be an include. */
const MDX_SLIP: ForeignComment = [
  "a comment of MDX's with a slip in its marks",
  /(?<![\\^=\w}])\{\s?(?:\\?\*|\/[\s_])(?=[^{}]{1,2000}[*/]\\?\s?\})/g,
];

/** A quick first test, which every text passes that holds one of those or a lone `-->`. */
const ANY_MARK =
  /\{\s?(?:[!%#*/\\]|::|>>|-\s?[/!])|<(?:\s?!(?!---->)|[%–—]|--)|-->(?<!<!---->)|\]:\s?[#<]|#\+|\n\/{4}|^\/{4}/;

/** `lines` are those of a body without the comments that Gatefold reads, and perhaps with its code blanked out. */
export function foreignComments(lines: readonly string[], generator: GeneratorName | null): BodyStray[] {
  const text = lines.join("\n");
  if (!ANY_MARK.test(text)) return [];
  const starts = lineStarts(lines);
  const fix = "put the text between `<!--` and `-->`; if this is an example, put it in code";
  const unopened = searchLines(lines, /-->/, (line, index): BodyStray[] => {
    const cause = "this `-->` closes no comment, so the text before it would be published";
    return /(^|\s)-->\s*$/.test(line.slice(-10)) ? [{ kind: "doubt", index, code: "unread-comment", cause, fix }] : [];
  });
  const opened = [...COMMENTS, ...(generator === "docusaurus" ? [MDX_SLIP] : [])].flatMap(
    ([what, pattern, hiddenBy = []]) =>
      Array.from(text.matchAll(pattern), ({ 0: mark, index }): BodyStray => {
        const cause = `${quote(mark.trim().slice(0, 10))} starts ${what}, and its text would be published`;
        const names = hiddenBy.map((name) => `\`written_for: ${name}\``).join(" or ");
        const more = generator === null && names ? `; if this site was written for another tool, set ${names}` : "";
        return {
          kind: "restriction",
          index: firstAbove(starts, index) - 1,
          code: "unread-comment",
          cause,
          fix: fix + more,
        };
      }),
  );
  return [...opened, ...unopened];
}

/** Where a tool's comments and conditions are cut out, a closer that is left means that its opener has a slip in it. */
const CLOSERS: Readonly<Partial<Record<GeneratorName, RegExp>>> = {
  jekyll: /\{%-?\s*(?:end(?:comment|if|unless|case|capture)|else|elsif)\b|\{:\/comment\}/i,
  mkdocs: /\{%[-+]?\s*(?:endif|elif|else)\b/i,
  gitbook: /\{%\s*endif\b/i,
  hugo: /\{\{[<%]\s*\/\s*(?:comment|hide|hidden|ignore)\s*[>%]/i,
  docusaurus: /\*\/\s?\}(?<!\{\s*\/\*\s*#[\w-]+\s*\*\/\s?\})/,
};

export function leftoverClosers(lines: readonly string[], generator: GeneratorName | null): BodyStray[] {
  const closer = generator && CLOSERS[generator];
  if (!closer) return [];
  return searchLines(lines, closer, (line, index): BodyStray[] => {
    const cause = `${quote(closer.exec(line)?.[0] ?? "")} closes nothing, so the text before it would be published`;
    const fix = "correct the mark that opens it, or remove this one; if this is an example, put it in code";
    return [{ kind: "restriction", index, code: "unread-comment", cause, fix }];
  });
}

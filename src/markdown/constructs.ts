// The named blocks and tags of other tools' Markdown. They are found line by line, and more loosely than the
// renderer finds them, since one that is miswritten or is another tool's may still be meant to restrict.

import { defaultTreeAdapter, html as htmlStandard, parseFragment } from "parse5";
import { firstAbove, lazy } from "../base/collections.js";
import type { GeneratorName } from "../base/generator-names.js";
import { isAllowedElement } from "./allowed-html.js";
import { type Form, formsOf, type Mark } from "./blocks/marks.js";
import { lineStarts } from "./lines.js";

export type Construct = {
  /**
   * `box`: `::: name`, `!!! name`, `??? name` or `/// name`. `tab`: `=== "Label"`, which has no name.
   * `callout`: `> [!name]`. `tag`: `{% name %}`,
   * `{{< name >}}`, `{{% name %}}` or `{{#name}}`. `element`: `<name>`. `bbcode`: `[name]` with a `[/name]`.
   * `macro`: Confluence's `{name:arguments}` with a `{name}`. `attributes`: `{: .class key=value }`, which has no name.
   */
  readonly form: "box" | "tab" | "callout" | "tag" | "element" | "bbcode" | "macro" | "attributes";
  readonly name: string;
  /** What follows the name: a title, arguments or attributes. */
  readonly rest: string;
  /** What stands before the name. */
  readonly opening: string;
  /** The index of its line. */
  readonly index: number;
  /** For a tag or an element: whether a closer of its name follows somewhere. */
  readonly isPaired: boolean;
  /** The start of the text after it. */
  readonly following: string;
};

const NAME = String.raw`(?<name>[\p{L}][\p{L}\p{N}_:./-]{0,80})`;
const LINE_START = String.raw`^[ \t>]{0,100}(?:(?:[-*+]|\d{1,9}[.)])[ \t]+)?`;
const pattern = (source: string): RegExp => new RegExp(source, "gmu");

/** Each form has a mark, without which a text need not be searched for it. A closer's match has the group `end`. */
const FORMS: readonly { form: Construct["form"]; mark: RegExp; pattern: RegExp }[] = [
  {
    form: "box",
    mark: /^[ \t>\d.)*+-]*(?::::|!!!|\?\?\?|\/{3,9} )/m,
    pattern: pattern(
      String.raw`${LINE_START}(?::{3,20}[^\p{L}\n]{0,9}|(?:!!!|\?\?\?\+?|/{3,9} )[ \t]{0,9})${NAME}(?<rest>.*)`,
    ),
  },
  { form: "tab", mark: /^[ \t>]*===[+!]* "/m, pattern: pattern(`${LINE_START}===[+!]{0,2}(?<rest> ".*)`) },
  {
    form: "callout",
    mark: /> *\[!/,
    pattern: pattern(String.raw`${LINE_START}(?<=> *)\[![^\p{L}\n[\]]{0,3}${NAME}(?<rest>[^\]\n]{0,200}\](?![([]).*)`),
  },
  {
    form: "tag",
    mark: /\{%|\{\{/,
    pattern: pattern(
      String.raw`(?<!\\)(?:\{\{[<%]-?\s*|\{\{(?=[#/])#?|\{%-?\s*)(?<end>/\s*|end(?=\p{L}))?${NAME}(?<rest>[^{}]{0,500}?)(?:[%>]?\}\}|%\})`,
    ),
  },
  {
    form: "element",
    mark: /</,
    pattern: pattern(String.raw`(?<!\\)<(?<end>/)?${NAME.replace("./", ".")}(?<rest>(?:\s[^<>]{0,1000}|/)?)>`),
  },
  {
    form: "bbcode",
    mark: /\[\//,
    pattern: pattern(String.raw`(?<![\\[])\[(?<end>/)?${NAME}(?<rest>(?:[ =][^[\]\n]{0,200})?)\](?![(:])`),
  },
  {
    form: "macro",
    mark: /\{[a-z-]+\}/,
    pattern: pattern(String.raw`(?<![\\{$])\{(?<name>[a-z][a-z-]{0,30})(?::(?<rest>[^{}\n]{1,200})\}|(?<end>\}))`),
  },
  {
    form: "attributes",
    mark: /\{(?::| ?\.| ?[\w-]+=)/,
    pattern: pattern(String.raw`(?<![\\{$])\{(?::|(?= ?\.)|(?= ?[\w-]+=))(?<rest>[^{}\n]{1,300})\}`),
  },
];

const MARK_FORMS: readonly (readonly [Form, RegExp])[] = [
  ["colons", /:::/],
  ["slashes", /^[^{]*\/\/\/ /],
  ["liquid", /^\{%/],
  ["shortcode", /^\{\{[<%]/],
  ["helper", /^\{\{#/],
  ["component", /^<[A-Z]/],
];

/** Elements and tags whose content is code, or is no Markdown. */
const VERBATIM = /<(code|pre|script|style|svg|math|kbd|samp|tt)[\s>]|\{%-?\s*(raw)\s*-?%\}|\{\{<\s*(highlight)\b/gi;

/** `lines` must have their Markdown code blanked out. Closers are left out. */
export function constructsIn(lines: readonly string[]): Construct[] {
  const text = lines.join("\n");
  const starts = lazy(() => lineStarts(lines));
  return FORMS.filter(({ mark }) => mark.test(text)).flatMap(({ form, pattern }) => {
    const matches = [...text.matchAll(pattern)];
    const nameOf = ({ groups }: RegExpMatchArray): string => (groups?.name ?? "").replace(/[:./-]+$/, "");
    const lastCloser = new Map(
      matches.flatMap((match) => (match.groups?.end ? [[nameOf(match).toLowerCase(), match.index]] : [])),
    );
    return matches.flatMap((match): Construct[] => {
      const [name, end] = [nameOf(match), match.index + match[0].length];
      const isPaired = (lastCloser.get(name.toLowerCase()) ?? -1) > match.index;
      if (match.groups?.end || ((form === "bbcode" || form === "macro") && !isPaired)) return [];
      const index = firstAbove(starts(), match.index) - 1;
      const [opening = ""] = match[0].split(name, 1);
      return [
        { form, name, opening, rest: match.groups?.rest ?? "", index, isPaired, following: text.slice(end, end + 200) },
      ];
    });
  });
}

/** The mark that the renderer takes it for, if it takes it for one. */
export function markOfConstruct(
  { form, name, opening, rest }: Construct,
  generator: GeneratorName | null,
): Mark | undefined {
  const own = MARK_FORMS.find(([, start]) => start.test(opening + name))?.[0];
  const isRead = own && formsOf(generator).includes(own) && (form === "box" || form === "tag" || form === "element");
  return isRead ? { form: own, role: "open", name, rest: rest.trim() } : undefined;
}

export function isBox({ form }: Construct): boolean {
  return form === "box" || form === "callout";
}

/** Elements of HTML that neither parse5 nor the sanitiser has a name for. */
const OTHER_ELEMENTS = /^(canvas|data|datalist|legend|map|meter|output|progress|slot|acronym)$/;

/** Whether it is one of HTML's own elements. */
export function isHtml({ form, name }: Construct): boolean {
  const tag = name.toLowerCase();
  const isParsed = htmlStandard.getTagID(tag) !== htmlStandard.TAG_ID.UNKNOWN;
  return form === "element" && (isParsed || isAllowedElement(tag) || OTHER_ELEMENTS.test(tag));
}

/** The lines with the content of `<code>`, `<pre>`, `{% raw %}` and the like blanked out. */
export function withoutVerbatim(lines: readonly string[]): readonly string[] {
  const text = lines.join("\n");
  const unclosed = new Set<string>();
  let [kept, from] = ["", 0];
  for (const { index, 0: opener, 1: element, 2: liquid, 3: shortcode } of text.matchAll(VERBATIM)) {
    const closer = element ? `</${element}\\s*>` : liquid ? "\\{%-?\\s*endraw" : `\\{\\{<\\s*/${shortcode}`;
    if (index < from || unclosed.has(closer)) continue;
    const finder = new RegExp(closer, "gi");
    finder.lastIndex = index;
    const end = finder.exec(text)?.index;
    if (end === undefined) unclosed.add(closer);
    else {
      kept += text.slice(from, index + opener.length) + text.slice(index + opener.length, end).replace(/[^\n]+/g, " ");
      from = end;
    }
  }
  return from === 0 ? lines : (kept + text.slice(from)).split("\n");
}

/** The attributes in what follows a construct's name, read as HTML's. A bare word is one with no value. */
export function attributesIn(rest: string): { name: string; value: string }[] {
  // The parser puts names in lower case, which would join the words of `visibleTo`.
  const dashed = rest.replaceAll(">", " ").replace(/(?<=[a-z])(?=[A-Z]\w{0,30}=)/g, "-");
  const [element] = parseFragment(`<p ${dashed}>`).childNodes;
  return element && defaultTreeAdapter.isElementNode(element) ? element.attrs : [];
}

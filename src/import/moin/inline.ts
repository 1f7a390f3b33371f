import { entryOf } from "../../base/collections.js";
import { decodeEntity } from "../characters.js";
import { element, type MarkupNode, unconverted } from "../markup-tree.js";
import { isMacro, macro } from "./macros.js";
import { type InlineRule, inlineParser, type Spans, toggles } from "./spans.js";
import { embed, linkTo, type MoinContext, PICTURE, resolvePage, SCHEMES } from "./targets.js";

const SMILEYS: ReadonlyMap<string, string> = new Map(
  String.raw`:) 🙂 :-) 🙂 :( 🙁 :-( 🙁 ;) 😉 ;-) 😉 :D 😀 :)) 😄 :-)) 😄 B) 😎 B-) 😎 :o 😮 <:( 😟 X-( 😠 :-? 😛 :\ 😕 >:> 😈
  |) 😴 |-) 😴 /!\ ⚠️ <!> ❗ (!) 💡 (./) ✔️ {OK} 👍 {X} ❌ {i} ℹ️ {1} 1️⃣ {2} 2️⃣ {3} 3️⃣ {*} ⭐ {o} ☆`
    .split(/\s+/)
    .flatMap((word, index, words): [string, string][] => (index % 2 === 0 ? [[word, entryOf(words, index + 1)]] : [])),
);
const SMILEY = [...SMILEYS.keys()].map((text) => text.replace(/[\\/(){}|*.?]/g, "\\$&")).join("|");
const WORD = String.raw`(?:\p{Lu}[\p{Ll}\d]+){2,}`;
const URL_END = String.raw`(?=["'}\]|:,.)?!]{0,9}(?:\s|$)|'')`;

const pattern = (text: string): RegExp => new RegExp(text, "u");
const code = ([, text = ""]: readonly string[]): MarkupNode => element("code", [text.trim() || text]);

/** A style with one mark to open it and another to close it. A stray closer is text. */
function bracket(tag: string, opens: boolean): InlineRule<MoinContext>[1] {
  return (match, spans, context) => spans.isOpen(tag) !== opens && toggles(tag)(match, spans, context);
}

/** Every span is bounded, so that a long line with no closer is not searched again from each opener. */
const RULES: readonly InlineRule<MoinContext>[] = [
  [/''''''/, () => []],
  [/'''''/, toggles("strong", "em")],
  [/'''/, toggles("strong")],
  [/''/, toggles("em")],
  [/__/, toggles("u")],
  [/~- ?/, bracket("small", true)],
  [/-~/, bracket("small", false)],
  [/~\+ ?/, bracket("big", true)],
  [/\+~/, bracket("big", false)],
  [/--\(/, bracket("del", true)],
  [/\)--/, bracket("del", false)],
  [/(?<!\S)\/\*\s/, bracket("mark", true)],
  [/\s\*\/(?!\S)/, bracket("mark", false)],
  [/\^(.{0,500}?)\^/, ([, text = ""]) => element("sup", [text])],
  [/,,(.{0,500}?),,/, ([, text = ""]) => element("sub", [text])],
  [/\{\{\{(.{0,2000}?\}{0,9})\}\}\}/, code],
  [/`([^`\n]{0,2000})`/, code],
  [/<<(\w+)(?:\((.{0,2000}?)\))?>>/, callMacro],
  [/\[\[(\w+)(?:\((.{0,2000}?)\))?\]\]/, oldMacro],
  [/\[\[([^|\n[][^|\n]{0,1000}?)(?:\|\s*(\{\{.{1,1000}?\}\}|[^|\n]{0,1000}?)\s*(?:\|[^|\n]{0,500}?)?)?\]\]/, link],
  [/\{\{([^|\n{][^|\n]{0,1000}?)(?:\|([^|\n]{0,1000}?)(?:\|([^|\n]{0,500}?))?)?\}\}/, transclude],
  [/\["([^"\n]{1,500})"\]/, ([, target = ""], _, context) => linkTo(target, null, context)],
  [/\[:([^:\]\n]{1,500})(?::([^\]\n]{0,500}))?\](?!\])/, oldLink],
  [pattern(String.raw`\[((?:(?:${SCHEMES}|wiki|attachment):|#\w)[^\s\]]{1,1000})(?: ([^\]\n]{0,500}))?\]`), oldLink],
  [pattern(String.raw`(?<!\w)((?:${SCHEMES}|attachment|inline|drawing):[^\s:]\S{0,2000}?)${URL_END}`), bareAddress],
  [/(?<![\w.+-])[\w.+-]{1,100}@[\w-]+(?:\.[\w-]+)+/, ([text = ""]) => element("a", [text], { href: `mailto:${text}` })],
  [/(?<!\w)(!?)(([A-Z][a-zA-Z]+):[^\s"'}\]|:,.)?!]+)/, otherWiki],
  [
    pattern(String.raw`(?<![\p{L}\d/])(!?)((?:(?:\.\./){1,40}|/)?${WORD}(?:/${WORD})*)(#[\w-]+)?(?![\p{L}\d/])`),
    wikiWord,
  ],
  [pattern(String.raw`(?<!\S)(?:${SMILEY})(?!\S)`), ([text = ""]) => SMILEYS.get(text) ?? text],
  [/&(?:\w{1,30}|#\d{1,6}|#x[\da-fA-F]{1,6});/, ([text = ""]) => decodeEntity(text)],
];

export const parseInline: (text: string, context: MoinContext) => MarkupNode[] = inlineParser(RULES);

function callMacro(
  [written = "", name = "", text = ""]: readonly string[],
  _: Spans,
  context: MoinContext,
): MarkupNode[] {
  return macro(written, name, text, context, (inner) => parseInline(inner, context));
}

/** Even a wiki that was upgraded has these in its old revisions. */
function oldMacro(match: readonly string[], spans: Spans, context: MoinContext): MarkupNode[] | false {
  const [written = "", name = ""] = match;
  const isCall = (isMacro(name) || written.includes("(")) && !context.links.find(written.slice(2, -2));
  return (context.hasOldSyntax || isCall) && callMacro(match, spans, context);
}

function link([, target = "", label = ""]: readonly string[], _: Spans, context: MoinContext): MarkupNode[] {
  const text = label.startsWith("{{") ? parseInline(label, context) : [label];
  return linkTo(target.trim(), label === "" ? null : text, context);
}

function transclude(
  [written = "", target = "", text = "", parameters = ""]: readonly string[],
  _: Spans,
  context: MoinContext,
): MarkupNode[] {
  return embed(target.trim(), text.trim(), parameters, context) ?? [unconverted(written)];
}

/** `[:Page:text]`, `[http://… text]`, `[wiki:Other:Page text]` and `[#anchor text]`, as before 1.6. */
function oldLink([, typed = "", label = ""]: readonly string[], _: Spans, context: MoinContext): MarkupNode[] {
  const target = typed.startsWith("wiki:") ? typed.slice("wiki:".length).replace(/^(\w+)\//, "$1:") : typed;
  const picture = /^(https?|attachment):\S+$/.test(label) && PICTURE.test(label) ? embed(label, "", "", context) : null;
  return linkTo(target, picture ?? (label.trim() === "" ? null : [label.trim()]), context);
}

function bareAddress([, target = ""]: readonly string[], _: Spans, context: MoinContext): MarkupNode[] | false {
  const isFile = /^(attachment|inline|drawing):/.test(target);
  if (isFile && !context.hasOldSyntax && !context.links.hasFile(context.links.oldName, target.replace(/^\w+:/, "")))
    return false;
  const isShown = isFile || (context.hasOldSyntax && PICTURE.test(target));
  return (isShown ? embed(target, "", "", context) : null) ?? linkTo(target, null, context);
}

function otherWiki([, bang, target = "", wiki = ""]: readonly string[], _: Spans, context: MoinContext): MarkupNode[] {
  const isKnown = context.interwiki.has(wiki) || wiki === "Self";
  return bang || !isKnown ? [target] : linkTo(target, null, context);
}

/** A WikiWord with no page stays text: it is more often a name than a link to a page yet to be written. */
function wikiWord([, bang, word = "", anchor = ""]: readonly string[], _: Spans, context: MoinContext): MarkupNode[] {
  const isLink = !bang && context.links.find(resolvePage(word, context));
  return isLink ? linkTo(word + anchor, null, context) : [word + anchor];
}

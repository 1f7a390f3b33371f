import { entryOf } from "../../base/collections.js";
import { type Html, html } from "../../base/html.js";
import { required } from "../../base/invariant.js";
import { PUB_URL, type TwikiContext, topicName } from "./context.js";
import { STASH_MARKS } from "./stash.js";

/** Counts as white space in the patterns below, and is removed at the end. */
const GAP = "\v";
const START = String.raw`(?<![^\s(])`;
const END = String.raw`(?![^\s,.;:!?)])`;
const WIKI_WORD = String.raw`\p{Lu}+[\p{Ll}\d]+\p{Lu}[\p{L}\d]*`;
const WEBS = String.raw`(?:\p{Lu}[\p{L}\d_]*[./]){0,10}`;
const SCHEMES = "file|ftp|gopher|https?|irc|mailto|news|nntp|telnet";

const FORCED_LINK = /(!?)\[\[([^[\]\n]{1,2000})\](?:\[([^\]\n]{1,2000})\])?\]/g;
const ADDRESS = new RegExp(String.raw`(?<![^\s(*|-])(!?)((?:${SCHEMES}):[^\s<>"\u0001]*[^\s*.,!?;:)<|"\u0001])`, "gu");
const EMAIL = new RegExp(String.raw`${START}[\w.+-]{1,100}@[\w-]+(?:\.[\w-]+)+${END}`, "gu");
const OTHER_WIKI = new RegExp(
  String.raw`(?<![^\s(*-])(\p{Lu}[\p{L}\d]+):([^\s<>"${STASH_MARKS}]*[^\s.,;:!?)|<"${STASH_MARKS}])`,
  "gu",
);
const WORD = new RegExp(String.raw`${START}(${WEBS})(${WIKI_WORD}|\p{Lu}{3,}s?(?![\p{L}\d]))(#\w+)?`, "gu");
const ESCAPE = new RegExp(String.raw`${START}!(?=[\p{L}\d*_])`, "gu");
const EMPHASES = [
  ["==", "<strong><code>", "</code></strong>"],
  ["__", "<strong><em>", "</em></strong>"],
  ["\\*", "<strong>", "</strong>"],
  ["_", "<em>", "</em>"],
  ["=", "<code>", "</code>"],
].map(([mark, start, end]) => ({
  pattern: new RegExp(String.raw`${START}${mark}(\S|\S.{0,1000}?\S)${mark}${END}`, "gu"),
  start,
  end,
}));

/** Turns one line's markup into HTML, in the engine's order. Its own HTML tags are stashed already. */
export function inlineHtml(line: string, context: TwikiContext): string {
  const { stash, interwiki } = context;
  const anchor = (href: string, label: string): string => link(html`<a href="${href}">`, label, context);
  let text = line.replace(FORCED_LINK, (whole, bang: string, target: string, label?: string) =>
    bang ? stash.html(whole.slice(1)) : forcedLink(target, label, context),
  );
  text = emphasise(text.replaceAll("<", "&lt;"), context);
  text = text.replace(ADDRESS, (_, bang: string, url: string) => {
    if (bang) return stash.html(url);
    const isPicture = /\.(gif|jpe?g|png)$/i.test(url) && url.startsWith("http");
    const label = url.startsWith(PUB_URL) ? url.slice(url.lastIndexOf("/") + 1) : url.replace(/^mailto:/, "");
    return isPicture ? stash.html(`<img src="${url}" alt="">`) : anchor(url.replaceAll("&amp;", "&"), label);
  });
  text = text.replace(EMAIL, (address) => anchor(`mailto:${address}`, address));
  text = text.replace(OTHER_WIKI, (whole, wiki: string, page: string) =>
    interwiki.has(wiki) ? anchor(otherWikiUrl(wiki, page, context), whole) : whole,
  );
  text = text.replace(WORD, (whole, web: string, topic: string, fragment = "") => {
    const name = topicName(web + topic, context);
    // A WikiWord with no topic stays text: it is more often a name than a link to a topic yet to be written.
    if (!context.links.find(name)) return web === "Main." ? topic + fragment : whole;
    const label = topic === "WebHome" && web !== "" ? web.slice(0, -1) : topic;
    return topicLink(name, fragment.slice(1), label + fragment, context);
  });
  return withoutMarks(text);
}

/** Removes the gaps, and each `!` that kept a word from being read as markup. */
function withoutMarks(text: string): string {
  return text.replace(ESCAPE, "").replaceAll(GAP, "");
}

function emphasise(text: string, { stash }: TwikiContext): string {
  return EMPHASES.reduce(
    (marked, { pattern, start = "", end = "" }) =>
      marked.replace(pattern, (_, inside: string) => {
        // The engine puts a space inside bold and italics, which lets a link or another style start there.
        const gap = start.includes("code") ? "" : GAP;
        return stash.html(start) + gap + inside + gap + stash.html(end);
      }),
    text,
  );
}

function forcedLink(typed: string, label: string | undefined, context: TwikiContext): string {
  const { stash, interwiki } = context;
  const target = stash
    .restoreHtml(typed)
    .replace(/<\/?nop\s*\/?>/g, "")
    .trim();
  const text = label === undefined ? undefined : withoutMarks(emphasise(label.replaceAll("<", "&lt;"), context));
  const [, wiki = "", rest = ""] = /^(\w+):(.*)$/s.exec(target) ?? [];
  if (interwiki.has(wiki)) return link(html`<a href="${otherWikiUrl(wiki, rest, context)}">`, text ?? typed, context);
  if (new RegExp(`^(${SCHEMES}):|^[/?]`).test(target) || stash.hasNode(target)) {
    const [, href = "", words] = (text === undefined && /^(\S+)\s+(.*)$/s.exec(target)) || [target, target];
    const shown = text ?? words ?? (stash.hasNode(href) ? "" : href.replace(/^mailto:/, ""));
    return stash.html(`<a href="${href.replaceAll('"', "%22")}">${shown}</a>`);
  }
  const [, words = "", fragment = ""] = /^([^#?]*)[^#]*#?(.*)$/s.exec(target) ?? [];
  // `[[text formatting]]` is the topic TextFormatting.
  const joined = words.replace(/(?:^|\s+)(\S)/gu, (_, letter: string) => letter.toUpperCase());
  const names = [joined.replace(/&\w+;|[^\p{L}\d_./-]/gu, ""), words].map((each) => topicName(each, context));
  const name = names.find((each) => context.links.find(each)) ?? entryOf(names, 0);
  return topicLink(name, fragment, text ?? typed, context);
}

function topicLink(name: string, fragment: string, label: string, context: TwikiContext): string {
  return link(html`<a data-topic="${name}" data-anchor="${fragment}">`, label, context);
}

/** `label` is the author's own HTML, and is not escaped. It is parsed into the markup tree, and never served. */
function link(startTag: Html, label: string, { stash }: TwikiContext): string {
  return stash.html(`${startTag.text}${label}</a>`);
}

function otherWikiUrl(wiki: string, page: string, { interwiki }: TwikiContext): string {
  const address = required(interwiki.get(wiki), "another wiki's address");
  return address.includes("$page") ? address.replaceAll("$page", () => page) : address + page;
}

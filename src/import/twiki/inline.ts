import { escapeHtml } from "../../base/html.js";
import { PUB_URL, type TwikiContext, topicName } from "./context.js";
import { HELD } from "./held.js";

/** White space to a pattern, and nothing to a reader. */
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
  String.raw`(?<![^\s(*-])(\p{Lu}[\p{L}\d]+):([^\s<>"${HELD}]*[^\s.,;:!?)|<"${HELD}])`,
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

/** Turns one line's markup into HTML, in the engine's order. Its own HTML tags are held already. */
export function inlineHtml(line: string, context: TwikiContext): string {
  const { held, interwiki } = context;
  const anchor = (href: string, label: string): string => held.html(`<a href="${escapeHtml(href)}">${label}</a>`);
  let text = line.replace(FORCED_LINK, (whole, bang: string, target: string, label?: string) =>
    bang ? held.html(whole.slice(1)) : forcedLink(target, label, context),
  );
  text = emphasise(text.replaceAll("<", "&lt;"), context);
  text = text.replace(ADDRESS, (_, bang: string, url: string) => {
    if (bang) return held.html(url);
    const isPicture = /\.(gif|jpe?g|png)$/i.test(url) && url.startsWith("http");
    const label = url.startsWith(PUB_URL) ? url.slice(url.lastIndexOf("/") + 1) : url.replace(/^mailto:/, "");
    return isPicture ? held.html(`<img src="${url}" alt="">`) : anchor(url.replaceAll("&amp;", "&"), label);
  });
  text = text.replace(EMAIL, (address) => anchor(`mailto:${address}`, address));
  text = text.replace(OTHER_WIKI, (whole, wiki: string, page: string) =>
    interwiki.has(wiki) ? anchor(otherWikiUrl(wiki, page, context), whole) : whole,
  );
  text = text.replace(WORD, (whole, web: string, topic: string, fragment = "") => {
    const name = topicName(web + topic, context);
    // A WikiWord with no topic is more often a name than a wish for one.
    if (!context.links.find(name)) return web === "Main." ? topic + fragment : whole;
    const label = topic === "WebHome" && web !== "" ? web.slice(0, -1) : topic;
    return topicLink(name, fragment.slice(1), label + fragment, context);
  });
  return finished(text);
}

/** A `!` has done its work by now, of keeping what follows it from being markup. */
function finished(text: string): string {
  return text.replace(ESCAPE, "").replaceAll(GAP, "");
}

function emphasise(text: string, { held }: TwikiContext): string {
  return EMPHASES.reduce(
    (marked, { pattern, start = "", end = "" }) =>
      marked.replace(pattern, (_, inside: string) => {
        // The engine puts a space inside bold and italics, which lets a link or another style start there.
        const gap = start.includes("code") ? "" : GAP;
        return held.html(start) + gap + inside + gap + held.html(end);
      }),
    text,
  );
}

function forcedLink(typed: string, label: string | undefined, context: TwikiContext): string {
  const { held, interwiki } = context;
  const target = held
    .withHtml(typed)
    .replace(/<\/?nop\s*\/?>/g, "")
    .trim();
  const text = label === undefined ? undefined : finished(emphasise(label.replaceAll("<", "&lt;"), context));
  const [, wiki = "", rest = ""] = /^(\w+):(.*)$/s.exec(target) ?? [];
  if (interwiki.has(wiki))
    return held.html(`<a href="${escapeHtml(otherWikiUrl(wiki, rest, context))}">${text ?? typed}</a>`);
  if (new RegExp(`^(${SCHEMES}):|^[/?]`).test(target) || held.hasNode(target)) {
    const [, href = "", words] = (text === undefined && /^(\S+)\s+(.*)$/s.exec(target)) || [target, target];
    const shown = text ?? words ?? (held.hasNode(href) ? "" : href.replace(/^mailto:/, ""));
    return held.html(`<a href="${href.replaceAll('"', "%22")}">${shown}</a>`);
  }
  const [, words = "", fragment = ""] = /^([^#?]*)[^#]*#?(.*)$/s.exec(target) ?? [];
  // `[[text formatting]]` is the topic TextFormatting.
  const joined = words.replace(/(?:^|\s+)(\S)/gu, (_, letter: string) => letter.toUpperCase());
  const names = [joined.replace(/&\w+;|[^\p{L}\d_./-]/gu, ""), words].map((each) => topicName(each, context));
  const name = names.find((each) => context.links.find(each)) ?? names[0] ?? "";
  return topicLink(name, fragment, text ?? typed, context);
}

function topicLink(name: string, fragment: string, label: string, { held }: TwikiContext): string {
  return held.html(`<a data-topic="${escapeHtml(name)}" data-anchor="${escapeHtml(fragment)}">${label}</a>`);
}

function otherWikiUrl(wiki: string, page: string, { interwiki }: TwikiContext): string {
  const address = interwiki.get(wiki) ?? "";
  return address.includes("$page") ? address.replaceAll("$page", () => page) : address + page;
}

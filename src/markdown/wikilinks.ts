import type { MarkdownIt, StateInline } from "markdown-it";
import type { LinkStyle } from "./url.js";

const PICTURE = /\.(png|jpe?g|gif|svg|webp|avif|bmp|ico)$/i;
const WIKI_LINK = /(!?)\[\[([^[\]\n]{1,1000})\]\](?!\()/y;

/** `[[…]]` and `![[…]]` become ordinary link and image tokens, marked with `meta.wiki`. */
export function wikiLinks(markdown: MarkdownIt, style: LinkStyle): void {
  markdown.inline.ruler.before("link", "wiki_link", (state, silent) => {
    WIKI_LINK.lastIndex = state.pos;
    const [whole, , inside = ""] = WIKI_LINK.exec(state.src) ?? [];
    if (whole === undefined || state.pos + whole.length > state.posMax || inside.trim() === "") return false;
    if (!silent) pushWikiLink(state, inside, whole.startsWith("!"), style);
    state.pos += whole.length;
    return true;
  });
}

function pushWikiLink(state: StateInline, inside: string, embeds: boolean, style: LinkStyle): void {
  const [first = "", ...rest] = inside.split(/\\?\|/).map((part) => part.trim());
  const second = rest.join("|");
  const isPicture = PICTURE.test(first) && (embeds || style === "github");
  if (isPicture) {
    const image = state.push("image", "img", 0);
    image.attrs = [["src", first]];
    image.content = second.replace(/^alt=/, "");
    image.meta = { wiki: true };
    return;
  }
  const textFirst = style === "github" && !embeds && second !== "";
  const link = state.push("link_open", "a", 1);
  link.attrs = [["href", textFirst ? second : first]];
  link.meta = { wiki: true };
  state.push("text", "", 0).content = textFirst ? first : second || first;
  state.push("link_close", "a", -1);
}

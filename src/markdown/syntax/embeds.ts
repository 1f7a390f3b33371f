import type { StateCore, StateInline, Token } from "markdown-it";
import { embedKindOf } from "../../base/embed-kinds.js";
import { html } from "../../base/html.js";
import { pictureName } from "../../base/url.js";
import { newlyReadIn } from "../address.js";
import { playerOrLink } from "../players.js";
import type { Syntax } from "../syntax.js";
import { plainText } from "../writer.js";

const SIZED =
  /(!\[[^[\]\n]{0,1000}\]\([^\n=]{1,1000}?(?:=\S[^\s]{0,1000}?)??) =(\d{1,5}%?)?x(\d{1,5}%?)?( +"[^"\n]{0,1000}")? *\)/y;

/** `![](…)` of what is no picture: a recording or a service's page is a player, a document a link. And `![](a.png =300x)`. */
export const embeds: Syntax = {
  install(markdown) {
    markdown.inline.ruler.after("image", "sized_image", readSizedImage);
    markdown.core.ruler.push("embeds", sortEmbeds);
  },
  tokens: {
    player(token, context) {
      const [, label, width, height] = /^(.*?)(?:(?:^|\|)(\d+)(?:x(\d+))?)?$/s.exec(plainText(token)) ?? [];
      const given = (name: string): string => String(token.attrGet(name) ?? "");
      const size = { width: width ?? given("width"), height: height ?? given("height") };
      return playerOrLink({ address: given("src"), label, ...size }, context);
    },
    document(token, { holes, line }) {
      const value = String(token.attrGet("src"));
      const address = holes.address({ attribute: "href", value, wiki: false, line, ...newlyReadIn(token) });
      return html`<a${address}>${plainText(token) || pictureName(value)}</a>`;
    },
  },
};

/** The picture itself is left to markdown-it, which is given it without its size. */
function readSizedImage(state: StateInline, silent: boolean): boolean {
  if (state.src[state.pos] !== "!") return false;
  SIZED.lastIndex = state.pos;
  const [whole, start, width, height, title = ""] = SIZED.exec(state.src) ?? [];
  if (whole === undefined || state.pos + whole.length > state.posMax) return false;
  const tokens: Token[] = [];
  state.md.inline.parse(`${start}${title})`, state.md, state.env, tokens);
  const [parsed] = tokens;
  if (tokens.length !== 1 || parsed?.type !== "image") return false;
  if (!silent) {
    const { attrs, children, content } = parsed;
    const meta = { newlyRead: "a picture with a size" };
    const picture = Object.assign(state.push("image", "img", 0), { attrs, children, content, meta });
    if (width) picture.attrSet("width", width);
    if (height) picture.attrSet("height", height);
  }
  state.pos += whole.length;
  return true;
}

function sortEmbeds({ tokens }: StateCore): void {
  for (const { children } of tokens) {
    let inLink = false;
    for (const token of children ?? []) {
      if (token.tag === "a") inLink = token.nesting === 1;
      // A link can hold neither a link nor a player.
      if (token.type === "image" && token.tag === "img" && !inLink) sortEmbed(token);
    }
  }
}

function sortEmbed(token: Token): void {
  const kind = embedKindOf(String(token.attrGet("src")));
  if (kind === "audio" || kind === "video") {
    token.tag = kind;
    token.attrs = token.attrs?.filter(([name]) => name !== "alt") ?? null;
  } else if (kind !== "picture") token.type = kind;
}

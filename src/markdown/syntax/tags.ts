import type { StateInline } from "markdown-it";
import { type Html, html } from "../../base/html.js";
import { tagUrl } from "../../format/routes.js";
import type { Syntax } from "../syntax.js";

const TAG = /#((?:[\p{L}\p{M}\p{N}_/-]|\p{Extended_Pictographic}|\u200d){1,200})/uy;

/** `#tag` tags the passage, and links to the list of pages with that tag. */
export const tags: Syntax = {
  install: (markdown) => markdown.inline.ruler.after("escape", "tag", readTag),
  tokens: {
    tag({ content }, context) {
      context.tags.push(content);
      return context.holes.element(tagLink(context.options.basePath, content));
    },
  },
};

function readTag(state: StateInline, silent: boolean): boolean {
  if (state.src[state.pos] !== "#" || /\S/.test(state.src.charAt(state.pos - 1)) || state.linkLevel > 0) return false;
  TAG.lastIndex = state.pos;
  const [whole, name = ""] = TAG.exec(state.src) ?? [];
  if (whole === undefined || /^\d+$/.test(name) || state.pos + whole.length > state.posMax) return false;
  if (!silent) state.push("tag", "a", 0).content = name;
  state.pos += whole.length;
  return true;
}

export function tagLink(basePath: string, tag: string): Html {
  return html`<a class="tag" href="${tagUrl(basePath, tag)}">#${tag}</a>`;
}

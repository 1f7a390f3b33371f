import type { StateCore, Token } from "markdown-it";
import { html } from "../../base/html.js";
import { decodeOrKeep } from "../../base/url.js";
import { readAddress } from "../address.js";
import type { Syntax } from "../syntax.js";

/** GitBook saves a mention of a page as `[a.md](a.md "mention")`, and shows the page's title. */
export const mentions: Syntax = {
  install: (markdown) => markdown.core.ruler.push("mentions", findMentions),
  tokens: {
    mention({ content, info }, { holes, line }) {
      const reference = readAddress({ attribute: "href", value: info, wiki: false, line }, []);
      const isOwn = typeof reference === "object" && reference !== null && !reference.onGithub;
      return isOwn ? holes.element({ kind: "title", reference, label: content }) : html`${content}`;
    },
  },
};

function findMentions({ tokens }: StateCore): void {
  for (const { children } of tokens) {
    children?.forEach((link, index) => {
      const [text, end] = [children[index + 1], children[index + 2]];
      if (link.type === "link_open" && text?.type === "text" && end?.type === "link_close") readLink(link, text);
    });
  }
}

/** In a `content-ref` there is no such title, but there too the text is the name of the file or folder. */
function readLink(link: Token, text: Token): void {
  const address = String(link.attrGet("href"));
  if (link.attrGet("title") === "mention") link.attrs = link.attrs?.filter(([name]) => name !== "title") ?? null;
  const name = /([^/]*)\/?$/.exec(decodeOrKeep(address.slice(-300)))?.[1];
  if (text.content === name && /(\.md|\/)$/.test(address)) Object.assign(text, { type: "mention", info: address });
}

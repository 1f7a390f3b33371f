import type { MarkdownIt, Token } from "markdown-it";

const TAG = /#((?:[\p{L}\p{M}\p{N}_/-]|\p{Extended_Pictographic}|\u200d){1,200})/uy;
const BLOCK_ID = /(?:^|\s)(\^[A-Za-z\d-]{1,100})$/;

/** `#tag` becomes a `tag` token. */
export function tags(markdown: MarkdownIt): void {
  markdown.inline.ruler.after("escape", "tag", (state, silent) => {
    if (state.src[state.pos] !== "#" || /\S/.test(state.src[state.pos - 1] ?? "") || state.linkLevel > 0) return false;
    TAG.lastIndex = state.pos;
    const [whole, name = ""] = TAG.exec(state.src) ?? [];
    if (whole === undefined || /^\d+$/.test(name) || state.pos + whole.length > state.posMax) return false;
    if (!silent) state.push("tag", "a", 0).content = name;
    state.pos += whole.length;
    return true;
  });
}

/** Takes ` ^id` off the end of a block, and leaves it in `meta.blockId` of the token that opens the block. */
export function blockIds(markdown: MarkdownIt): void {
  markdown.core.ruler.after("block", "block_ids", ({ tokens }) => {
    const lastAtLevel: Token[] = [];
    tokens.forEach((token, index) => {
      const inline = token.type === "paragraph_open" ? tokens[index + 1] : undefined;
      const [marker, blockId] = BLOCK_ID.exec(inline?.content.slice(-110) ?? "") ?? [];
      if (inline && marker) {
        inline.content = inline.content.slice(0, -marker.length).trimEnd();
        const isAlone = inline.content === "";
        const item = tokens[index - 1]?.type === "list_item_open" ? tokens[index - 1] : undefined;
        const owner = (isAlone ? lastAtLevel[token.level] : item) ?? token;
        owner.meta = { ...owner.meta, blockId };
        const close = tokens[index + 2];
        if (isAlone && close && owner !== token) token.hidden = close.hidden = true;
      }
      if (token.nesting >= 0 && token.type !== "inline") lastAtLevel[token.level] = token;
    });
  });
}

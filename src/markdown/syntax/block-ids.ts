import type { StateCore, Token } from "markdown-it";
import type { Syntax } from "../syntax.js";

const BLOCK_ID = /(?:^|\s)(\^[A-Za-z\d-]{1,100})$/;

/** Takes ` ^id` off the end of a block, and leaves it in `meta.blockId` of the token that opens the block. */
export const blockIds: Syntax = {
  install: (markdown) => markdown.core.ruler.after("block", "block_ids", readBlockIds),
};

function readBlockIds({ tokens }: StateCore): void {
  const lastAtLevel: Token[] = [];
  tokens.forEach((token, index) => {
    const inline = token.type === "paragraph_open" ? tokens[index + 1] : undefined;
    const [marker, blockId] = (inline && BLOCK_ID.exec(inline.content.slice(-110))) ?? [];
    if (inline && marker) {
      inline.content = inline.content.slice(0, -marker.length).trimEnd();
      // An id in a paragraph of its own names the block before it.
      const isAlone = inline.content === "";
      const item = tokens[index - 1]?.type === "list_item_open" ? tokens[index - 1] : undefined;
      const block = (isAlone ? lastAtLevel[token.level] : item) ?? token;
      block.meta = { ...block.meta, blockId };
      const close = tokens[index + 2];
      if (isAlone && close && block !== token) token.hidden = close.hidden = true;
    }
    if (token.nesting >= 0 && token.type !== "inline") lastAtLevel[token.level] = token;
  });
}

import { EMPTY_COMMENT } from "../comments.js";
import { definitionCommentsIn } from "../definition-comments.js";
import type { Syntax } from "../syntax.js";

/** markdown-it keeps labels in upper case. */
const LABELS = ["//", "COMMENT"];

/** Takes out the definitions that serve as comments. Otherwise the text `[comment]` would be a link with the note as its title. */
export const definitionComments: Syntax = {
  install(markdown) {
    // Directly under text or in a table it is no definition, and would be printed.
    markdown.core.ruler.before("block", "definition_comments_in_text", (state) => {
      if (!/\]:\s*(#|<>)|\[\/\/\]:/.test(state.src)) return;
      const lines = state.src.split("\n");
      for (const { start, prefix, isInText } of definitionCommentsIn(lines))
        if (isInText) lines[start] = prefix + EMPTY_COMMENT;
      state.src = lines.join("\n");
    });
    markdown.core.ruler.after("block", "definition_comments", ({ env: { references } }) => {
      for (const label of LABELS) {
        const definition = references?.[label];
        if (definition?.href === "#" || definition?.href === "") delete references?.[label];
        // `[comment]: #notes` may be meant as a link, but its title counts as a comment everywhere else.
        else if (definition?.href.startsWith("#")) definition.title = "";
      }
    });
  },
};

import type { Syntax } from "../syntax.js";

/** markdown-it keeps labels in upper case. */
const LABELS = ["//", "COMMENT"];

/** Forgets the definitions that serve as comments. Otherwise the text `[comment]` would be a link with the note as its title. */
export const definitionComments: Syntax = {
  install(markdown) {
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

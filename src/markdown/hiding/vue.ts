import { endOfMatch, type HiddenKind, type HiddenSpan, type Hider, spanIn } from "./hider.js";
import { elementEnds, type HtmlTag, htmlTagsIn } from "./html-tags.js";

/** Elements that Vue shows under a condition or in a loop, and a page's script and styles. */
export const vueElements: Hider = {
  mark: /\bv-(?:if|else|show|for)|<(?:script|style)/i,
  find({ source, prose }) {
    const tags = htmlTagsIn(prose());
    const ends = elementEnds(tags);
    const spans: HiddenSpan[] = [];
    for (const tag of tags) {
      if (tag.isEnd || tag.from < (spans.at(-1)?.to ?? 0)) continue;
      // What looks like code or a comment inside a script is neither.
      const isProgram = /^(script|style)$/.test(tag.name) && !tag.isEmpty;
      const kind = isProgram ? "comment" : kindOf(tag);
      const to = isProgram ? endOfMatch(source, new RegExp(`</${tag.name}\\s*>`, "gi"), tag.to) : ends.get(tag);
      if (kind) spans.push(spanIn(source, kind, tag.from, to));
    }
    return spans;
  },
};

function kindOf({ attributes }: HtmlTag): HiddenKind | undefined {
  if (attributes.some((name) => /^v-(if|else|else-if|show)$/.test(name))) return "condition";
  return attributes.includes("v-for") ? "program" : undefined;
}

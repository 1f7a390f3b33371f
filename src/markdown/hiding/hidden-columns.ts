import { type HiddenSpan, type Hider, spanIn } from "./hider.js";
import { elementEnds, htmlTagsIn } from "./html-tags.js";

/** `column` is that of the next cell. */
type Table = { readonly hidden: Set<number>; column: number };

/** GitBook shows no cell of a column whose heading has `data-hidden`. But a card is a link to its `data-card-target`. */
export const hiddenColumns: Hider = {
  mark: /data-hidden/i,
  find({ source, prose }) {
    const tags = htmlTagsIn(prose());
    const ends = elementEnds(tags);
    const spans: HiddenSpan[] = [];
    const open: Table[] = [];
    for (const tag of tags) {
      const { name, isEnd, attributes, from } = tag;
      const table = open.at(-1);
      if (name === "table" && isEnd) open.pop();
      else if (name === "table") open.push({ hidden: new Set(), column: 0 });
      else if (table && name === "tr") table.column = 0;
      else if (table && !isEnd && (name === "th" || name === "td")) {
        const column = table.column++;
        const isMarked = attributes.includes("data-hidden");
        if (isMarked && !attributes.includes("data-card-target")) table.hidden.add(column);
        if (isMarked || table.hidden.has(column)) spans.push(spanIn(source, "column", from, ends.get(tag)));
      }
    }
    return spans;
  },
};

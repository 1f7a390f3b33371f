import { definitionCommentsIn } from "../definition-comments.js";
import { blockOfEachLine } from "../prose.js";
import { type Hider, spanIn } from "./hider.js";

/** A `[//]: # (note)` stays in the text for the parser. In MDX it may be indented so far that others would take it for code. */
export const indentedNotes: Hider = {
  mark: /(?: {4}|\t)\[[^\]\n]{0,100}\]:/,
  find({ source, blocks, startOf }) {
    const blockAt = blockOfEachLine(blocks());
    return definitionCommentsIn(source.split("\n"), (index) => blockAt[index])
      .filter(({ prefix }) => / {4}|\t/.test(prefix))
      .map(({ start, end, prefix }) => spanIn(source, "comment", startOf(start) + prefix.length, startOf(end) - 1));
  },
};

import { entryOf } from "../base/collections.js";
import { type HeadedWords, headedWordsOf } from "../markdown/words.js";
import { type Chunk, encodeChunks } from "../search/chunks.js";
import type { RenderedPassage } from "./passages.js";

type Heading = Omit<HeadedWords, "text">;

const NO_HEADING: Heading = { anchor: "", title: "" };

/**
 * The encoded chunks of a passage and of each section in it, outermost first. `extra` is more text for the passage itself.
 * A section starts under the heading `above` it, which its readers can read; no text is put under a section's heading.
 */
export function searchTextOf(
  { rendered, sections }: RenderedPassage<string>,
  extra = "",
  above = NO_HEADING,
): string[] {
  const { parts, sectionsIn } = headedWordsOf(rendered.pieces);
  const all = parts.map(
    (part, number): Chunk => (number === 0 ? { ...part, ...above, hasHeading: false } : { ...part, hasHeading: true }),
  );
  // With an empty heading of its own, the extra text joins no snippet of the text before it.
  const chunks = [...all, { ...NO_HEADING, hasHeading: true, text: extra }].filter(
    ({ hasHeading, title, text }) => text !== "" || (hasHeading && title !== ""),
  );
  return [
    encodeChunks(chunks),
    ...sections.flatMap((section, index) => {
      const { anchor, title } = entryOf(all, sectionsIn.get(index) ?? 0);
      return searchTextOf(section, "", { anchor, title });
    }),
  ];
}

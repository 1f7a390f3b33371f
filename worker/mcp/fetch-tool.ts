import * as z from "zod";
import { fragmentOf } from "../../src/search/chunks.js";
import { originFor } from "./addresses.js";
import { placesNamed, withoutBrackets } from "./page-id.js";
import { endOfPiece, PIECE_LENGTH, startOfSection } from "./pieces.js";
import { findByTitle, findReadable } from "./readable.js";
import { defineTool, integerFrom, optional } from "./tool.js";

export const fetchTool = defineTool({
  name: "fetch",
  title: "Read a page",
  description:
    `Reads a page as Markdown, or an attachment's text if it has any, up to ${PIECE_LENGTH} characters at a time. ` +
    "If the answer has a next_offset, call it again with that offset for more. " +
    "A long page starts at the section that the id names; offset 0 is its top.",
  input: z.object({
    id: z.string().describe("An id from search or list, a page's name or title, or its address"),
    offset: optional(integerFrom(0)).describe("The next_offset of the previous answer"),
  }),
  output: z.object({
    id: z.string(),
    title: z.string(),
    url: z.string(),
    text: z.string(),
    metadata: z.object({ type: z.string(), offset: z.int(), length: z.int() }),
    next_offset: z.int().optional(),
  }),
  async run(context, { id: typed, offset }, onRead) {
    const id = withoutBrackets(typed);
    const places = placesNamed(context, id);
    const named = places.map(({ key, anchor }) => ({ found: findReadable(context, key), anchor }));
    const { found, anchor } = named.find((each) => each.found) ?? { found: findByTitle(context, id), anchor: "" };
    if (!found) {
      for (const { key } of places) onRead(key, false);
      return "There is no such page, or your user may not read it. Try search or list.";
    }
    const text = await found.text();
    const url = originFor(context) + found.path;
    if (text === "" && found.type !== "text/markdown") {
      return `This file (${found.type}) has no text that can be read here. Your user can open it at ${url}`;
    }
    const start = Math.min(
      text.length,
      offset ?? (anchor && text.length > PIECE_LENGTH ? startOfSection(text, anchor) : 0),
    );
    const end = endOfPiece(text, start);
    onRead(found.key, true);
    return {
      id: found.path,
      title: found.title,
      url: url + (anchor && offset === undefined ? fragmentOf(anchor) : ""),
      text: text.slice(start, end),
      metadata: { type: found.type, offset: start, length: text.length },
      next_offset: end < text.length ? end : undefined,
    };
  },
});

import * as z from "zod";
import { foldPath, type PathKey } from "../../src/base/paths.js";
import { encodeFragment, pageUrl } from "../../src/base/url.js";
import type { RouteContext } from "../context.js";
import { withoutMd } from "../request-path.js";
import { originFor } from "./addresses.js";
import { placesNamed } from "./page-id.js";
import { endOfPiece, PIECE_LENGTH, startOfSection } from "./pieces.js";
import { defineTool } from "./tool.js";

/** A page or an attachment. `path` is its address, less the origin. */
type Readable = { readonly key: PathKey; readonly title: string; readonly path: string; text(): Promise<string> };

const decoder = new TextDecoder();

export const fetchTool = defineTool({
  name: "fetch",
  title: "Read a page",
  description:
    `Reads a page as Markdown, or an attachment's text, up to ${PIECE_LENGTH} characters at a time. ` +
    "If the answer has a next_offset, call it again with that offset for more. " +
    "A long page starts at the section that the id names; offset 0 is its top.",
  input: z.object({
    id: z.string().describe("An id from search or list, a page's name, or its address"),
    offset: z.int().min(0).optional().describe("The next_offset of the previous answer"),
  }),
  output: z.object({
    id: z.string(),
    title: z.string(),
    url: z.string(),
    text: z.string(),
    metadata: z.object({ offset: z.int(), length: z.int() }),
    next_offset: z.int().optional(),
  }),
  async run(context, { id, offset }, onRead) {
    const places = placesNamed(context, id);
    for (const { key, anchor } of places) {
      const found = findReadable(context, key);
      if (!found) continue;
      const text = await found.text();
      const start = Math.min(
        text.length,
        offset ?? (anchor && text.length > PIECE_LENGTH ? startOfSection(text, anchor) : 0),
      );
      const end = endOfPiece(text, start);
      onRead(found.key, true);
      return {
        id: found.path,
        title: found.title,
        url: originFor(context) + found.path + (anchor && offset === undefined ? encodeFragment(anchor) : ""),
        text: text.slice(start, end),
        metadata: { offset: start, length: text.length },
        next_offset: end < text.length ? end : undefined,
      };
    }
    for (const { key } of places) onRead(key, false);
    return "There is no such page, or your user may not read it. Try search or list.";
  },
});

function findReadable({ site, visible }: RouteContext, key: PathKey): Readable | undefined {
  const page = visible.page(key) ?? visible.page(withoutMd(key));
  return (
    page && {
      key: foldPath(page.name),
      title: page.title,
      path: pageUrl(site.basePath, page.name),
      text: async () => decoder.decode(await page.text("markdown")),
    }
  );
}

import * as z from "zod";
import { unescapeHtml } from "../../src/base/html.js";
import { originFor } from "./addresses.js";
import { defineTool, integerFrom, optional } from "./tool.js";

export const searchTool = defineTool({
  name: "search",
  title: "Search the wiki",
  description:
    "Finds pages and attachments by words, best first, ten at a time. Pass a result's id to fetch to read it.",
  input: z.object({
    query: z
      .string()
      .describe(
        'Words or a whole question. "Quotes" ask for a phrase, word* for a prefix; folder:NAME and tag:NAME narrow it.',
      ),
    page: optional(integerFrom(1)).describe("Which ten results; the first by default"),
  }),
  output: z.object({
    results: z.array(
      z.object({
        id: z.string(),
        title: z.string(),
        url: z.string(),
        section: z.string().optional().describe("The heading under which the match is"),
        text: z.string(),
        missing: z.array(z.string()).optional().describe("Words of the query that this result lacks"),
      }),
    ),
    total: z.int(),
    next_page: z.int().optional(),
    left_out: z.array(z.string()).optional().describe("Words that were not searched for"),
    corrected: z.array(z.object({ typed: z.string(), word: z.string() })).optional(),
  }),
  async run(context, { query, page: asked = 1 }) {
    const { results, total, page, pages, leftOut, corrected } = await context.visible.search(query, asked);
    return {
      results: results.map(({ title, url, section, snippetHtml, missing }) => ({
        id: section?.url ?? url,
        title,
        url: originFor(context) + (section?.url ?? url),
        section: section?.title,
        text: unescapeHtml(snippetHtml.replace(/<\/?mark>/g, "")),
        missing: unlessEmpty(missing),
      })),
      total,
      next_page: page < pages ? page + 1 : undefined,
      left_out: unlessEmpty(leftOut),
      corrected: unlessEmpty(corrected),
    };
  },
});

function unlessEmpty<Item>(items: readonly Item[]): Item[] | undefined {
  return items.length > 0 ? [...items] : undefined;
}

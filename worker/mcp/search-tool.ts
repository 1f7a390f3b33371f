import * as z from "zod";
import { unescapeHtml } from "../../src/base/html.js";
import { originFor } from "./addresses.js";
import { defineTool } from "./tool.js";

export const searchTool = defineTool({
  name: "search",
  title: "Search the wiki",
  description: "Finds pages by words, best first, ten at a time. Pass a result's id to fetch to read it.",
  input: z.object({
    query: z.string().describe('Words or a whole question. "Quotes" ask for a phrase, and word* for a prefix.'),
    page: z.int().min(1).optional().describe("Which ten results; the first by default"),
  }),
  output: z.object({
    results: z.array(z.object({ id: z.string(), title: z.string(), url: z.string(), text: z.string() })),
    total: z.int(),
    next_page: z.int().optional(),
  }),
  async run(context, { query, page: asked = 1 }) {
    const { results, total, page, pages } = await context.visible.search(query, asked);
    return {
      results: results.map(({ title, url, snippetHtml }) => ({
        id: url,
        title,
        url: originFor(context) + url,
        text: unescapeHtml(snippetHtml.replace(/<\/?mark>/g, "")),
      })),
      total,
      next_page: page < pages ? page + 1 : undefined,
    };
  },
});

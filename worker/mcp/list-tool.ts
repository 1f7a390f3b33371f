import * as z from "zod";
import { foldPath } from "../../src/base/paths.js";
import { pageUrl } from "../../src/base/url.js";
import { originFor } from "./addresses.js";
import { placesNamed } from "./page-id.js";
import { defineTool, integerFrom, optional } from "./tool.js";

const PAGES_AT_A_TIME = 100;

export const listTool = defineTool({
  name: "list",
  title: "List the wiki's pages",
  description: `Lists the wiki's pages, or all those below one folder, ${PAGES_AT_A_TIME} at a time.`,
  input: z.object({
    folder: optional(z.string()).describe("A folder's name or address; the whole wiki by default"),
    offset: optional(integerFrom(0)).describe("The next_offset of the previous answer"),
  }),
  output: z.object({
    pages: z.array(z.object({ id: z.string(), title: z.string(), url: z.string() })),
    total: z.int(),
    next_offset: z.int().optional(),
  }),
  async run(context, { folder = "", offset = 0 }) {
    const { site, visible } = context;
    const key = placesNamed(context, folder).find((place) => place.key === "" || visible.node(place.key))?.key;
    if (key === undefined) return "There is no such folder, or your user may not read it.";
    const all = visible.pages();
    const listed =
      key === "" ? all : all.slice(0, all.length).filter(({ name }) => `${foldPath(name)}/`.startsWith(`${key}/`));
    const end = offset + PAGES_AT_A_TIME;
    const pages = listed.slice(offset, end).map(({ name, title }) => {
      const id = pageUrl(site.basePath, name);
      return { id, title, url: originFor(context) + id };
    });
    return { pages, total: listed.length, next_offset: end < listed.length ? end : undefined };
  },
});

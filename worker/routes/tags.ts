import { entryOf } from "../../src/base/collections.js";
import { tagKey, tagUrl } from "../../src/base/url.js";
import { visibleTags } from "../catalogue.js";
import type { VisitorContext } from "../context.js";
import { linkHtml, listHtml, pageRowHtml } from "../lists.js";
import type { RequestPath } from "../request-path.js";
import { sendList } from "./page-list.js";
import { notFound } from "./refusal.js";

type Tag = { readonly label: string; readonly pages: Set<number> };

/** By key. A page tagged `a/b` is under `a` too, and a tag is spelt as its first visible use spells it. */
async function tagsFor(context: VisitorContext): Promise<Map<string, Tag>> {
  const tags = new Map<string, Tag>();
  const bySpelling = new Map<string, Tag[]>();
  const tagsAlong = (typed: string): Tag[] =>
    typed.split("/").flatMap((_, index, steps) => {
      const label = steps.slice(0, index + 1).join("/");
      const key = tagKey(label);
      if (key !== "" && !tags.has(key)) tags.set(key, { label, pages: new Set() });
      return tags.get(key) ?? [];
    });
  for (const [typed, page] of await visibleTags(context)) {
    const along = bySpelling.get(typed) ?? tagsAlong(typed);
    bySpelling.set(typed, along);
    for (const { pages } of along) pages.add(page);
  }
  return tags;
}

export async function sendTags(context: VisitorContext): Promise<Response> {
  const { site } = context;
  const tags = [...(await tagsFor(context))].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, tag]) => tag);
  const row = ({ label, pages }: Tag): string =>
    `<li>${linkHtml(tagUrl(site.basePath, label), `#${label}`, ' class="tag"')} <span class="muted">${pages.size}</span></li>`;
  return sendList(context, site.say("tags"), listHtml(context, tags, row, "no_tags", "tag-list"));
}

export async function sendTag(context: VisitorContext, { rest }: RequestPath): Promise<Response> {
  const tag = (await tagsFor(context)).get(rest);
  if (!tag) return notFound(context);
  const row = (page: number): string => pageRowHtml(context, entryOf(context.site.manifest.pages, page));
  return sendList(context, `#${tag.label}`, listHtml(context, [...tag.pages], row, "no_pages"));
}

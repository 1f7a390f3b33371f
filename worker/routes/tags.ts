import { entryOf } from "../../src/base/collections.js";
import { tagKey, tagUrl } from "../../src/base/url.js";
import { visibleTags } from "../catalogue.js";
import type { Visit } from "../context.js";
import { linkHtml, listHtml, pageRowHtml } from "../lists.js";
import type { RequestPath } from "../request-path.js";
import { sendList } from "./page-list.js";
import { notFound } from "./refusal.js";

type Tag = { readonly label: string; readonly pages: Set<number> };

/** By key. A page tagged `a/b` is under `a` too, and a tag is spelt as its first visible use spells it. */
async function tagsFor(visit: Visit): Promise<Map<string, Tag>> {
  const tags = new Map<string, Tag>();
  const bySpelling = new Map<string, Tag[]>();
  const tagsAlong = (typed: string): Tag[] =>
    typed.split("/").flatMap((_, index, steps) => {
      const label = steps.slice(0, index + 1).join("/");
      const key = tagKey(label);
      if (key !== "" && !tags.has(key)) tags.set(key, { label, pages: new Set() });
      return tags.get(key) ?? [];
    });
  for (const [typed, page] of await visibleTags(visit)) {
    const along = bySpelling.get(typed) ?? tagsAlong(typed);
    bySpelling.set(typed, along);
    for (const { pages } of along) pages.add(page);
  }
  return tags;
}

export async function sendTags(visit: Visit): Promise<Response> {
  const { site } = visit;
  const tags = [...(await tagsFor(visit))].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, tag]) => tag);
  const row = ({ label, pages }: Tag): string =>
    `<li>${linkHtml(tagUrl(site.basePath, label), `#${label}`, ' class="tag"')} <span class="muted">${pages.size}</span></li>`;
  return sendList(visit, site.say("tags"), listHtml(visit, tags, row, "no_tags", "tag-list"));
}

export async function sendTag(visit: Visit, { rest }: RequestPath): Promise<Response> {
  const tag = (await tagsFor(visit)).get(rest);
  if (!tag) return notFound(visit);
  const row = (page: number): string => pageRowHtml(visit, entryOf(visit.site.manifest.pages, page));
  return sendList(visit, `#${tag.label}`, listHtml(visit, [...tag.pages], row, "no_pages"));
}

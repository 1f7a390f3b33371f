import type { Guard } from "../acl/guard.js";
import { memoize } from "../base/collections.js";
import type { Page } from "../model/page.js";
import type { WikiOutline } from "./wiki.js";

/** Under `publish: chosen`, a page that nobody may read is no part of the site, so its text is never stored. */
export function publishedPages({ settings, pages, rules }: WikiOutline): readonly Page[] {
  if (settings.publish !== "chosen") return pages;
  const hasReader = memoize((readers: Guard) => Boolean(rules.directory.findVisitor(readers)));
  return pages.filter(({ name }) => hasReader(rules.guard(name, "read")));
}

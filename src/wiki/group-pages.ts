import type { Page } from "../model/page.js";
import type { WikiOutline } from "./wiki.js";

/** The page that defines each group, by the group's name, in a dialect whose groups are pages. */
export function pagesOfGroups({ pages, rules }: WikiOutline): Map<string, Page> {
  const byFile = new Map(pages.map((page) => [page.storedAs ?? page.file, page]));
  return new Map(
    rules.directory.groups.flatMap(({ name, at }) => {
      const page = byFile.get(at.file);
      return page ? [[name, page] as const] : [];
    }),
  );
}

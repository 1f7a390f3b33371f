import { foldPath, type PathKey } from "../../src/base/paths.js";
import { pageUrl } from "../../src/base/url.js";
import type { RouteContext } from "../context.js";
import { redirectTarget } from "../routes/content.js";
import { findContent } from "../routes/find-content.js";
import type { VisiblePage } from "../visible/page.js";

/** A page or an attachment. `path` is its address, less the origin. */
type Readable = { readonly key: PathKey; readonly title: string; readonly path: string; text(): Promise<string> };

const decoder = new TextDecoder();

/** What a browser would end up showing at this key, unless that is a list or another site. */
export function findReadable(context: RouteContext, key: PathKey): Readable | undefined {
  const { visible } = context;
  const found = findContent(context, key);
  if (found?.kind === "page" || found?.kind === "markdown") return readablePage(context, found.page);
  if (found?.kind !== "moved") return undefined;
  if (found.path !== "") return findReadable(context, foldPath(found.path));
  const home = visible.home() ?? visible.pageWithAlias(foldPath("Home"));
  return home && readablePage(context, home);
}

function readablePage({ site }: RouteContext, asked: VisiblePage): Readable {
  const page = redirectTarget(asked) ?? asked;
  return {
    key: foldPath(page.name),
    title: page.title,
    path: pageUrl(site.basePath, page.name),
    text: async () => decoder.decode(await page.text("markdown")),
  };
}

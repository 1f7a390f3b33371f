import { MEBIBYTE } from "../../src/base/bytes.js";
import { baseName, foldPath, type PathKey } from "../../src/base/paths.js";
import { pageUrl, urlOf } from "../../src/base/url.js";
import type { Chunk } from "../../src/search/chunks.js";
import type { RouteContext } from "../context.js";
import { findContent, redirectTarget } from "../routes/find-content.js";
import type { VisibleFile } from "../visible/file.js";
import type { VisiblePage } from "../visible/page.js";

/** A page or an attachment. `path` is its address, less the origin. */
type Readable = {
  readonly key: PathKey;
  readonly title: string;
  readonly type: string;
  readonly path: string;
  text(): Promise<string>;
};

const MAX_RAW_BYTES = MEBIBYTE;

const decoder = new TextDecoder();

/** What a browser would end up showing at this key, unless that is a list or another site. */
export function findReadable(context: RouteContext, key: PathKey): Readable | undefined {
  const { visible } = context;
  const found = findContent(context, key);
  if (found?.kind === "page" || found?.kind === "markdown") return readablePage(context, found.page);
  if (found?.kind === "file") return readableFile(context, found.file);
  if (found?.kind !== "moved") return undefined;
  if (found.path !== "") return findReadable(context, foldPath(found.path));
  const home = visible.home() ?? visible.pageWithAlias(foldPath("Home"));
  return home && readablePage(context, home);
}

/** For a title that is not the page's name. It means nothing if several pages have it. */
export function findByTitle(context: RouteContext, title: string): Readable | undefined {
  const [all, wanted] = [context.visible.pages(), foldPath(title.trim())];
  const [page, another] = all.slice(0, all.length).filter((each) => foldPath(each.title) === wanted);
  return page && !another ? readablePage(context, page) : undefined;
}

function readablePage({ site }: RouteContext, asked: VisiblePage): Readable {
  const page = redirectTarget(asked) ?? asked;
  return {
    key: foldPath(page.name),
    title: page.title,
    type: "text/markdown",
    path: pageUrl(site.basePath, page.name),
    text: async () => decoder.decode(await page.text("markdown")),
  };
}

/** A file that is UTF-8 already is given as it is, and any other as search has read it. */
function readableFile({ site, visible }: RouteContext, file: VisibleFile): Readable {
  const { path, type, size } = file;
  const key = foldPath(path);
  const isRaw = (type.endsWith("charset=utf-8") || type === "application/json") && size <= MAX_RAW_BYTES;
  return {
    key,
    title: baseName(path),
    type,
    path: urlOf(site.basePath, path),
    text: async () =>
      isRaw ? new Response(await file.open(0, size)).text() : markdownOf(await visible.chunksOfFile(key)),
  };
}

/** Each page of a PDF gets a heading with its anchor. */
function markdownOf(chunks: readonly Chunk[]): string {
  const parts = chunks.flatMap(({ anchor, title, text }, index) =>
    anchor && anchor !== chunks[index - 1]?.anchor ? [`\n## ${title} {#${anchor}}\n`, text] : [text],
  );
  return parts.join("\n").trimStart();
}

// How a link can name its target after a move, as near as can be to the way that its author wrote it.

import { indexPagesOf } from "../../base/index-pages.js";
import {
  baseName,
  type FilePath,
  filePath,
  folderOf,
  foldPath,
  pageExtensionOf,
  relativePath,
  withoutPageExtension,
} from "../../base/paths.js";
import { decodeOrKeep, defaultTitle, pagePath } from "../../base/url.js";
import type { Reference } from "../../markdown/document.js";
import type { LinkTarget } from "../../markdown/targets.js";
import type { Snapshot } from "../../policy/snapshot.js";

/** `typed` is the path as it stands, decoded, and `from` the file that holds it after the move. */
export type Respelling = { readonly typed: string; readonly syntax: Reference["syntax"]; readonly from: FilePath };

/** Best first. Some may lead elsewhere, so the caller must try each. */
export function spellingsOf(target: LinkTarget, link: Respelling, head: Snapshot): string[] {
  const file = target.kind === "page" ? head.pageNamed(target.path)?.file : undefined;
  const hasExtension = file !== undefined && pageExtensionOf(link.typed) !== "";
  const path = hasExtension ? file : target.path;
  if (link.syntax === "wiki") return asWikiLink(path, target, link, head);
  const forms = [...(hasExtension ? [] : asAddress(target, link, head)), path, ...(file ? [file] : [])];
  return forms.flatMap((form) => asUrl(form, link, head));
}

function asWikiLink(path: string, { kind }: LinkTarget, { typed, from }: Respelling, { wiki }: Snapshot): string[] {
  const name =
    kind === "page" && !typed.includes("-") ? defaultTitle(baseName(path), wiki.settings.links) : baseName(path);
  const relative = withDot(relativePath(folderOf(from), path));
  if (typed.startsWith("/")) return [`/${path}`];
  if (typed.startsWith(".")) return [relative, `/${path}`];
  return [...(typed.includes("/") ? [] : [name]), path, `/${path}`];
}

/** The forms without an extension: the folder that an index page stands for, and the page's address. */
function asAddress({ kind, path }: LinkTarget, { typed }: Respelling, head: Snapshot): string[] {
  if (kind === "file") return [];
  const { generator } = head.wiki.settings;
  const end = /(\/|\.html?)$/.exec(typed)?.[0] ?? "";
  const indexPages = indexPagesOf(foldPath(folderOf(path)), generator).map(baseName);
  const namesFolder = [path, withoutPageExtension(typed.replace(/\.html?$/, ""))].map((each) =>
    indexPages.includes(foldPath(baseName(each))),
  );
  const folder =
    kind === "page" && namesFolder[0] && !namesFolder[1] && folderOf(path) !== "" ? [folderOf(path) + end] : [];
  const ofTool = typed.startsWith("/") ? head.pageNamed(path)?.facts?.addresses[0] : undefined;
  return [
    ...(ofTool && ofTool !== "/" ? [decodeOrKeep(ofTool).slice(1)] : []),
    ...folder,
    (generator ? path : pagePath(path)) + end,
  ];
}

function asUrl(
  path: string,
  { typed, from }: Respelling,
  { wiki: { paths, settings, writtenFor }, tree }: Snapshot,
): string[] {
  const isFile = tree.has(filePath(path));
  const stored = isFile ? paths.inRepository(filePath(path)) : path;
  const inSite = relativePath(settings.siteFolder ?? "", stored);
  if (typed.startsWith("@site/")) return [`@site/${inSite}`, `/${path}`];
  const base = [settings.basePath, writtenFor?.site.basePath ?? ""]
    .map(decodeOrKeep)
    .find((each) => each && typed.startsWith(`${each}/`));
  // Jekyll's links name a file by its path in the site, in which a collection has its underscore.
  const ofJekyll = settings.generator === "jekyll" && isFile && !base ? [`/${inSite}`] : [];
  if (typed.startsWith("/")) return [...ofJekyll, `${base ?? ""}/${path}`, `/${path}`];
  const relative = relativePath(folderOf(isFile ? paths.inRepository(from) : from), stored);
  // Most tools serve `a/b.md` at `a/b/`, and a browser starts an address without an extension there.
  const fromAddress = writtenFor && !isFile ? [relativePath(withoutPageExtension(from), path)] : [];
  const isBare = !typed.includes("/") && pageExtensionOf(typed) === "" && !isFile && !writtenFor;
  // On GitHub a page is found by its name alone, and an address with a folder in it leads nowhere.
  const byName = isBare && settings.links === "github" ? [baseName(path)] : [];
  const relatives = typed.startsWith("../") ? [...fromAddress, relative] : [relative, ...fromAddress];
  return [
    ...byName,
    ...relatives.map((each) => (typed.startsWith("./") ? withDot(each) : each)),
    ...(writtenFor && !isFile ? [] : [`/${path}`]),
  ];
}

function withDot(relative: string): string {
  return relative.startsWith("../") ? relative : `./${relative}`;
}

/** Letters of any alphabet stay readable. `keepsSpaces` is for an address that has shown that it may hold them. */
export function encodePath(path: string, keepsSpaces: boolean): string {
  return path.replace(/[ ()<>[\]{}"'`#?%&,|\\]/g, (character) =>
    character === " " && keepsSpaces ? character : `%${character.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}

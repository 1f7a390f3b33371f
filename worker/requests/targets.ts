// What a request's address means to one person. It is looked up as their own visit would be, so nothing hidden counts.

import { folderOfIndexPage, indexPagesOf } from "../../src/base/index-pages.js";
import { foldPath, type PathKey, pageName } from "../../src/base/paths.js";
import type { RequestTarget } from "../../src/format/access-requests.js";
import { RIGHT_FOR } from "../../src/format/actions.js";
import type { RouteContext } from "../context.js";
import { asKey } from "../request-path.js";
import { findContent, redirectTarget } from "../routes/find-content.js";

/** One person's wiki. */
export type Sight = Pick<RouteContext, "site" | "visible">;

/** An address has no query here. */
const url = new URL("http://wiki.invalid/");

/** Undefined if the address leads to nothing that they may read. */
export function targetOf({ site, visible }: Sight, address: string): RequestTarget | undefined {
  const find = (path: string) => findContent({ site, visible, url }, foldPath(path));
  const first = find(address);
  const found = first?.kind === "moved" ? find(first.path) : first;
  if (found?.kind === "file") return { kind: "file", name: pageName(found.path), title: found.path };
  if (found?.kind === "folder") return { kind: "folder", name: pageName(found.folder.name), title: found.folder.name };
  if (found?.kind !== "page" && found?.kind !== "markdown") return undefined;
  const { name, title } = redirectTarget(found.page) ?? found.page;
  return { kind: "page", name, title, frontPageOf: folderOfIndexPage(name, site.settings.generator) };
}

/** The target, if they have what a request for it asks. One page of a folder is not that folder. */
export function grantedTarget(sight: Sight, address: string): RequestTarget | undefined {
  const target = targetOf(sight, address);
  // Someone who was given the whole folder is not told that they have only its front page.
  if (target?.frontPageOf && sight.visible.readsWholeFolder(foldPath(target.frontPageOf)))
    return { ...target, frontPageOf: undefined };
  return target?.kind !== "folder" || sight.visible.readsWholeFolder(foldPath(target.name)) ? target : undefined;
}

/** The target, if they may administer it too. A file is left to the site's admins. */
export function administeredTarget(sight: Sight, address: string): RequestTarget | undefined {
  const [target, { visible }] = [targetOf(sight, address), sight];
  if (!target || visible.isAmong("site-admins")) return target;
  const key = foldPath(target.name);
  const mayShare = target.kind === "folder" ? visible.mayShareFolder(key) : visible.page(key)?.can(RIGHT_FOR.rules);
  return mayShare && spellsOut(foldPath(address), key, sight) ? target : undefined;
}

/** An alias, a redirect or a name without its folder does not: it would catch requests meant for a page that is hidden from them. */
function spellsOut(address: PathKey, name: PathKey, { site }: Sight): boolean {
  const bare = asKey(address.replace(/(\/index)?\.html?$|\.md$/, ""));
  return [address, bare, ...indexPagesOf(bare, site.settings.generator)].includes(name);
}

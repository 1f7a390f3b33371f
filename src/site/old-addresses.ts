// Where a site's own tool served its pages and files.

import { indexPagesOf } from "../base/index-pages.js";
import { type FilePath, filePath, folderOf, foldPath, normalisePath, type PathKey, pageNameOf } from "../base/paths.js";
import { bareAddress, decodeOrKeep } from "../base/url.js";
import { readAddress } from "../markdown/address.js";
import type { Page } from "../model/page.js";
import { isOutside } from "../model/path-map.js";
import type { Settings } from "../model/settings.js";
import type { WikiOutline } from "../wiki/wiki.js";

/** A tool's address as it is compared: folded, and the same with `.html` or a last slash. */
export function addressKey(address: string): PathKey {
  return bareAddress(foldPath(decodeOrKeep(address)));
}

/** The addresses of a page that the worker cannot tell from its name. */
export function movedAddressesOf(page: Page, { settings }: WikiOutline): PathKey[] {
  if (!page.facts) return [];
  const key = foldPath(page.name);
  const known = ["", key, ...(standsForFolder(page, settings) ? [folderOf(key)] : [])];
  return [...new Set(page.facts.addresses.map(addressKey))].filter((address) => !known.includes(address));
}

/** Each path that should redirect in an export of these pages, as it is spelt. The worker decides which of them do. */
export function oldAddressesOf({ writtenFor, settings }: WikiOutline, pages: readonly Page[]): string[] {
  const { redirects = [], basePath = "" } = writtenFor?.site ?? {};
  const addresses = [...pages.flatMap(({ facts }) => facts?.addresses ?? []), ...redirects.map(({ from }) => from)];
  const folders = pages.filter((page) => standsForFolder(page, settings)).map(({ name }) => folderOf(name));
  const paths = [...addresses, ...(basePath === "" ? [] : ["", ...addresses].map((address) => basePath + address))];
  return [
    ...folders,
    ...paths.flatMap((path) => normalisePath(decodeOrKeep(path).replace(/\/index\.html$/, "")) ?? []),
  ];
}

/** Whether a page is one of its folder's index pages. */
export function standsForFolder({ name }: Page, { generator }: Settings): boolean {
  const key = foldPath(name);
  return indexPagesOf(folderOf(key), generator).includes(key);
}

/** The tool's own redirects, in the form of the manifest's. */
export function redirectsOf(wiki: WikiOutline): [from: PathKey, to: string][] {
  return (wiki.writtenFor?.site.redirects ?? []).flatMap(({ from, to }) => {
    const target = targetOf(to, wiki);
    // A server never sees the fragment of the address that it is asked for.
    return target === undefined || from.includes("#") ? [] : [[addressKey(from), target] as const];
  });
}

/** Undefined if the tool served an attachment at its path in the wiki. */
export function movedAddressOfFile(path: FilePath, { writtenFor, paths }: WikiOutline): PathKey | undefined {
  const old = writtenFor?.site.addressOfFile?.(paths.inRepository(path))?.slice(1) ?? path;
  return old === path ? undefined : foldPath(old);
}

/** `path` starts with `/`. */
export function withoutToolsBase(path: string, { writtenFor }: WikiOutline): string {
  const base = decodeOrKeep(writtenFor?.site.basePath ?? "");
  return foldPath(`${path}/`).startsWith(foldPath(`${base}/`)) ? path.slice(base.length) || "/" : path;
}

function targetOf(to: string, wiki: WikiOutline): string | undefined {
  const address = readAddress({ attribute: "href", value: to, wiki: false, line: 0 }, wiki.settings.oldUrls);
  if (address === null) return undefined;
  if (typeof address === "string" || address.outside || address.onGithub) {
    return /^https?:/i.test(to) && URL.canParse(to) ? new URL(to).href : undefined;
  }
  const { target, fragment } = address;
  const file = target.startsWith("/") ? undefined : wiki.paths.inWiki(filePath(target));
  if (file !== undefined && isOutside(file)) return undefined;
  const path = file === undefined ? normalisePath(withoutToolsBase(target, wiki)) : pageNameOf(file);
  return path === null ? undefined : `/${path}${fragment && `#${fragment}`}`;
}

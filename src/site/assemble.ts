import { isUtf8 } from "node:buffer";
import mime from "mime";
import { EVERYONE, GuardTable } from "../acl/guard-table.js";
import { RIGHTS } from "../acl/rights.js";
import { memoize } from "../base/collections.js";
import { baseName, foldPath } from "../base/paths.js";
import { decodeOrKeep, defaultTitle } from "../base/url.js";
import {
  type FileEntry,
  MANIFEST_FORMAT,
  type Manifest,
  type PageEntry,
  type Span,
  VIEWS,
} from "../format/manifest.js";
import { aliasesOf } from "../model/properties.js";
import type { Settings } from "../model/settings.js";
import type { AssetPacker } from "../publish/assets.js";
import type { Layouts } from "../publish/layouts.js";
import type { RenderedSite } from "../publish/site.js";
import { digestOfBytes } from "../system/digest.js";
import type { WikiModel } from "../wiki/wiki.js";
import { writeCatalogue } from "./catalogue.js";
import { describeEditing } from "./editing.js";
import { pageViewer } from "./layouts.js";
import type { LinkedPage } from "./link-wiki.js";
import { storeOrigins } from "./origins.js";
import { slotContentsOf } from "./page-chrome.js";
import { describePeople } from "./people.js";
import { encodeSegments, fillLayout, type Segment } from "./segments.js";

/** Stores every page, view and file through the packer, and describes them all. */
export function assemble(
  site: RenderedSite,
  layouts: Layouts,
  packer: AssetPacker,
): Omit<Manifest, "revision" | "digest"> {
  const { wiki, theme, pages, listed, attachments } = site;
  const { settings, rules, source } = wiki;
  const guards = new GuardTable();
  const policies = new Map<string, number>();

  const store = (key: string, segments: readonly Segment[]): Span => packer.add(key, encodeSegments(segments, guards));
  const piecesOf = memoize((key: string): string[] => {
    const layout = layouts.get(key);
    if (layout === undefined) throw new Error(`Eleventy did not render ${key}`);
    return layout.split("\0");
  });
  const viewOf = pageViewer(site);
  const layOut = (built: LinkedPage): Segment[] => {
    const { key, fills } = viewOf(built);
    return fillLayout(piecesOf(key), { ...fills, ...slotContentsOf(built, site) });
  };
  // Numbered first, so that a new link, which may bring a guard of its own, leaves these and most assets as they are.
  const policyOf = new Map(
    pages.map(({ page }) => {
      const policy = RIGHTS.map((right) => guards.add(rules.guard(page.name, right))).join();
      if (!policies.has(policy)) policies.set(policy, policies.size);
      return [page, policies.get(policy) ?? 0];
    }),
  );
  const pageEntry = (built: LinkedPage): PageEntry => {
    const { page, content, redirect } = built;
    const aliases = aliasesOf(page);
    const number = policyOf.get(page) ?? 0;
    const span = store(page.name, page.role === "page" ? layOut(built) : content);
    const owner =
      settings.refuse === "explain" && page.owner?.value.kind === "text" ? page.owner.value.text : undefined;
    const more = {
      ...(page.title !== defaultTitle(baseName(page.name), settings.links) && { title: page.title }),
      ...(owner !== undefined && { owner: displayName(wiki, owner) }),
      ...(aliases.length > 0 && { aliases }),
      ...(redirect.length > 0 && { redirect }),
    };
    return Object.keys(more).length === 0 ? [page.name, number, ...span] : [page.name, number, ...span, more];
  };
  const fileEntry = (path: string, guard: number, bytes: Uint8Array): FileEntry => [
    path.normalize("NFC"),
    guard,
    ...packer.add(path, bytes),
    typeOf(path, bytes),
    digestOfBytes(bytes),
  ];

  const contents = {
    views: Object.fromEntries(
      VIEWS.map((view) => [view, store(view, fillLayout(piecesOf(view), {}))]),
    ) as Manifest["views"],
    theme: [...theme.files].map(([name, bytes]) => fileEntry(`${theme.folder}/${name}`, EVERYONE, bytes)),
    asides: pages.filter(({ page }) => page.role !== "page").map(pageEntry),
    pages: listed.map(pageEntry),
    origins: storeOrigins(
      wiki,
      listed.map(({ page }) => page),
      packer,
    ),
    editing: describeEditing(wiki, guards, packer),
    catalogue: writeCatalogue(site, guards, packer),
    files: [...attachments].map(([path, guard]) => fileEntry(path, guards.add(guard), source.read(path))),
  };
  const { title, origin, basePath, refuse, links, language } = settings;
  const contacts = rules.admins.map(({ who }) => displayName(wiki, who.slice(who.indexOf(":") + 1)));
  return {
    format: MANIFEST_FORMAT,
    site: { title, origin, basePath, refuse, links, language, oldPaths: oldPathsOf(settings), contacts },
    strings: theme.strings,
    ...describePeople(wiki, guards),
    principals: guards.principals,
    guards: guards.guards,
    policies: [...policies.keys()].map((policy) => policy.split(",").map(Number)),
    assets: packer.finish(),
    ...contents,
  };
}

function oldPathsOf({ oldUrls, basePath }: Settings): string[] {
  const base = foldPath(decodeOrKeep(`${basePath}/`));
  return oldUrls
    .map((url) => foldPath(decodeOrKeep(url.replace(/^[^/]*/, ""))))
    .map((path) => path.slice(path.startsWith(base) ? base.length : 1))
    .filter(Boolean)
    .sort((a, b) => b.length - a.length);
}

function displayName({ rules }: WikiModel, name: string): string {
  return rules.directory.user(name.trim())?.displayName ?? name;
}

function typeOf(path: string, bytes: Uint8Array): string {
  const type = mime.getType(path) ?? "application/octet-stream";
  return type.startsWith("text/") && isUtf8(bytes) ? `${type}; charset=utf-8` : type;
}

import { foldPath } from "../base/paths.js";
import { isGeneratedFile, isUnderOwnPrefix } from "../format/routes.js";
import type { Reference } from "../markdown/document.js";
import { type LinkTarget, LinkTargets } from "../markdown/targets.js";
import { mountOf } from "../model/mount.js";
import type { Page } from "../model/page.js";
import { aliasesOf } from "../model/properties.js";
import type { Settings } from "../model/settings.js";
import type { WikiOutline } from "../wiki/wiki.js";
import { toolLinksOf } from "./tool-links.js";

/** All that a link in this wiki can lead to. */
export function linkTargetsOf(wiki: WikiOutline): LinkTargets {
  const { pages, listing, settings, moveLog } = wiki;
  const targets = [
    ...pages
      .filter(({ role }) => role === "page")
      .map((page): LinkTarget => ({ kind: "page", path: page.name, aliases: aliasesOf(page) })),
    ...listing.attachment.map((path): LinkTarget => ({ kind: "file", path })),
  ];
  return new LinkTargets(targets, settings.links, settings.basePath, {
    tool: toolLinksOf(wiki),
    earlierPathsOf: moveLog.moves.length > 0 ? (path) => moveLog.earlierPathsOf(path) : undefined,
  });
}

/** A reference publishes a file, so only a mount's own pages can refer to the files in it. */
export function* candidatesOn(
  { name, file }: Pick<Page, "name" | "file">,
  reference: Reference,
  targets: LinkTargets,
  { mounts }: Settings,
): Generator<LinkTarget> {
  for (const target of targets.candidates(reference, name)) {
    const mount = target.kind === "file" ? mountOf(mounts, target.path) : undefined;
    if (!mount || mount === mountOf(mounts, file)) yield target;
  }
}

/** Whether a link spells out an address that the worker answers itself, such as `/` or `/-/pages`. */
export function isRoute(target: string): boolean {
  if (!target.startsWith("/")) return false;
  const path = target.slice(1);
  const key = foldPath(path);
  return path === "" || (key === path && isGeneratedFile(key)) || (path !== "-" && isUnderOwnPrefix(path));
}

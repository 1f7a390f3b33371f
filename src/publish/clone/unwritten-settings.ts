import { type Report, startOf } from "../../base/diagnostic.js";
import type { FilePath } from "../../base/paths.js";
import { bareUrl } from "../../markdown/address.js";
import { SETTINGS_FILE } from "../../model/file-roles.js";
import { clonedWikiUrl, VAULT_FOLDER } from "../../wiki/cloned-wiki.js";
import type { WikiModel } from "../../wiki/wiki.js";

/** Warns of each setting that is taken from something that a clone lacks. `tracked` are the files that git tracks. */
export function warnOfUnwrittenSettings(wiki: WikiModel, tracked: readonly FilePath[], report: Report): void {
  const { source, settings, listing, pages } = wiki;
  if (tracked.length === 0) return;
  const at = startOf(listing.settings[0] ?? SETTINGS_FILE);
  const isTracked = tracked.some((path) => path.split("/")[0] === VAULT_FOLDER);
  if (!settings.fields.links && settings.links === "obsidian" && !isTracked) {
    const cause =
      "git does not track .obsidian/, so a clone is not read as a vault: its links and `%%` comments differ";
    report.warn(at, "clone-differs", cause, "add `links: obsidian`");
  }
  const url = clonedWikiUrl(source);
  const address = bareUrl(url ?? "").toLowerCase();
  if (url && !settings.oldUrls.includes(address) && pages.some(({ body }) => body.toLowerCase().includes(address))) {
    const cause = `links to ${url} stay in the wiki only where git's \`origin\` is that wiki`;
    report.warn(at, "clone-differs", cause, `add \`old_urls: [${url}]\``);
  }
}

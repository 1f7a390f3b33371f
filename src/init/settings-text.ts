import { basename, dirname, resolve } from "node:path";
import { Report } from "../base/diagnostic.js";
import { SETTINGS_FILE } from "../model/file-roles.js";
import { overlaySource } from "../model/overlay.js";
import type { Source } from "../model/source.js";
import { fileOf } from "../model/tree.js";
import { scalar } from "../model/yaml-splice.js";
import { clonedWikiUrl, detectedLinks, isGitHubWiki } from "../wiki/cloned-wiki.js";
import { findWikiFiles, type WikiFiles } from "../wiki/wiki-files.js";
import { type FoundSite, settingsFor } from "../wiki/written-for/find-sites.js";

/** The start of a new gatefold.yml: all that was detected, since a clone may lack the signs of it. */
export function detectedSettings(folder: string, source: Source, found: FoundSite | undefined): string {
  const tool = found ? `${settingsFor(found)}titles: heading\n` : "";
  const site = filesUnder(tool, source).writtenFor?.site;
  const [oldUrl, style] = [clonedWikiUrl(source), detectedLinks(source)];
  return [
    `title: ${scalar(site?.title ?? titleOf(folder))}\n# url: https://wiki.example.com\n`,
    tool,
    found || !isGitHubWiki(source) ? "layout: docs\n" : "",
    site?.timezone ? `timezone: ${scalar(site.timezone)}\n` : "",
    style ? `links: ${style}\n` : "",
    oldUrl ? `# Links to this address stay in the wiki.\nold_urls: [${oldUrl}]\n` : "",
  ].join("");
}

/** Where the wiki's files would be with these settings. */
export function filesUnder(settings: string, source: Source): WikiFiles {
  const file = fileOf(new TextEncoder().encode(settings));
  return findWikiFiles(overlaySource(source, new Map([[SETTINGS_FILE, file]])), new Report());
}

function titleOf(folder: string): string {
  const path = resolve(folder);
  return basename(["content", "docs"].includes(basename(path)) ? dirname(path) : path).trim() || "Wiki";
}

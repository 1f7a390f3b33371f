// Advice on sites that were written for another tool.

import { quote, type Report, startOf } from "../base/diagnostic.js";
import { GENERATORS } from "../generators/index.js";
import { SETTINGS_FILE } from "../model/file-roles.js";
import type { WikiModel } from "../wiki/wiki.js";
import { findSites, settingsFor } from "../wiki/written-for/find-sites.js";

/** Read as a plain wiki, such a site has the wrong pages, and shows what its tool hides. */
export function warnOfUnnamedSite({ repository, settings, listing }: WikiModel, report: Report): void {
  if (settings.generator || settings.dialect.name !== "native") return;
  const found = findSites(repository).find(
    ({ folder }) => folder === "" || listing.page.some((file) => file.startsWith(`${folder}/`)),
  );
  if (!found) return;
  const where = found.folder === "" ? "this folder" : quote(found.folder);
  const cause = `${where} holds a site for ${GENERATORS[found.generator]?.label}, and what that tool hides may be published here`;
  const lines = settingsFor(found)
    .trim()
    .split("\n")
    .map((line) => `\`${line}\``);
  const fix = `add ${lines.join(" and ")}. Pages' names and the globs of \`paths\` then start at the pages' folder`;
  report.warn(startOf(listing.settings[0] ?? SETTINGS_FILE), "site-not-named", cause, fix);
}

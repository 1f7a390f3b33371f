// Files that have no place in the wiki, where their authors would expect them to count.

import { quote, type Report, startOf } from "../../base/diagnostic.js";
import { baseName, type FilePath, filePath, foldersAbove, inFolder, pageExtensionOf } from "../../base/paths.js";
import { originalOf } from "../../model/copies.js";
import { ACL_FILE, intendedPath, isOwnPath, isRuleRole, roleOf } from "../../model/file-roles.js";
import { listOrNone } from "../../model/mount.js";
import { isOutside, outsidePath } from "../../model/path-map.js";
import type { Source } from "../../model/source.js";
import type { Displaced } from "./site-folders.js";
import type { WrittenSite } from "./written-site.js";

const CODE = "misplaced-file";

/** Call it after the scan, which lists every folder of the wiki. */
export function reportMisplacedFiles(repository: Source, written: WrittenSite, report: Report): void {
  for (const displaced of written.folders.displaced) reportDisplaced(displaced, written, report);
  for (const stored of filesAround(repository, written)) {
    const name = filePath(baseName(stored));
    // Other programs' files lie here too, and `ignore` cannot name them, so only Gatefold's own spellings count.
    const intended =
      isOwnPath(name) || isRuleRole(roleOf(name))
        ? name
        : /^(_|gatefold)/i.test(name) && !originalOf(name) && intendedPath(name);
    if (!intended) continue;
    const fix = isOwnPath(filePath(intended))
      ? `make it ${quote(intended)}, in the top folder`
      : `write the rule in ${quote(written.folders.inRepository(ACL_FILE))}, or under \`acl\` in gatefold.yml`;
    report.error(
      startOf(outsidePath(stored)),
      CODE,
      "this lies outside the pages' folder, where it has no effect",
      fix,
    );
  }
}

/** What lies outside the wiki, in the folders on the way to the site's. */
function filesAround(repository: Source, { site, folders }: WrittenSite): FilePath[] {
  const around = new Set(site.folders.flatMap(({ path }) => foldersAbove(path)));
  const displaced = new Set(folders.displaced.map(({ stored }) => stored));
  return [...around]
    .flatMap((folder) => listOrNone(repository, folder).map(({ name, kind }) => ({ name, kind, folder })))
    .filter(({ name, kind }) => kind !== "folder" || /^_groups$/i.test(name))
    .map(({ folder, name }) => inFolder(folder, name))
    .filter((stored) => isOutside(folders.inWiki(stored)) && !displaced.has(stored));
}

function reportDisplaced(displaced: Displaced, { site, folders }: WrittenSite, report: Report): void {
  const { stored, wanted } = displaced;
  const at = startOf(outsidePath(stored));
  const isAcl = roleOf(wanted) === "acl";
  if (displaced.why === "own") {
    const cause = `Gatefold reads ${quote(wanted)} only in the top folder, and publishes nothing of that name`;
    const fix = "move it beside gatefold.yml; if it is not for Gatefold, rename it";
    if (/^_(theme|comments)$/i.test(wanted)) report.warn(at, CODE, cause, fix);
    else report.error(at, CODE, cause, fix);
  } else if (displaced.why === "static") {
    if (!isAcl) return;
    const fix = `write the rule in ${quote(folders.inRepository(wanted))}, which covers these files too`;
    report.error(at, CODE, "a static folder holds no rules, so this has no effect", fix);
  } else if (!baseName(stored).startsWith(".")) {
    const cause = `${quote(displaced.by)} has the same place in the wiki, so this is not read`;
    const mayHoldRules = isAcl || (pageExtensionOf(stored) !== "" && !site.exclusionOf(stored));
    if (mayHoldRules) report.error(at, CODE, cause, "rename one of the two");
    else report.warn(at, CODE, cause, "rename one of the two");
  }
}

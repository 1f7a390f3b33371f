// Why a clone, such as the one that CI builds, would not publish what this folder does. Ordinary changes that are not
// committed yet are left to `git status`.
import { readlinkSync } from "node:fs";
import { isAbsolute } from "node:path";
import { groupBy } from "../../base/collections.js";
import { quote, type Report, startOf } from "../../base/diagnostic.js";
import { type FilePath, folderOf, foldersAbove, inFolder, pageExtensionOf, TOP } from "../../base/paths.js";
import { GENERATED_MARKER, RULE_ROLES, roleIn } from "../../model/file-roles.js";
import { mountOf } from "../../model/mount.js";
import type { PreparedSite } from "../../site/prepare.js";
import { attributeOf, ignoringLines } from "../../system/git/index-files.js";
import { tryGitLine } from "../../system/git/run.js";
import { filesGoverningAny } from "../../wiki/governing-files.js";
import type { TrackedFiles } from "./tracked-files.js";

type Difference = { readonly path: FilePath; readonly code: string; readonly cause: string; readonly fix: string };

/** Each file with rules for others gets a warning of its own. The rest share one for each cause. */
export function warnOfCloneDifferences(tracked: TrackedFiles, site: PreparedSite, report: Report): void {
  const { listing, pages, paths, repository, settings, source, writtenFor } = site.wiki;
  const ruleFiles = RULE_ROLES.flatMap((role) => listing[role]);
  const published = [...pages.map(({ file }) => file), ...site.attachments.keys()];
  const targets = ruleFiles.flatMap((path) => source.follow(path) ?? []);
  const ofTool = [...(writtenFor?.settingsFiles ?? [])]
    .filter((path) => repository.follow(path) !== null)
    .map(paths.inWiki);
  const governing = new Set([
    ...filesGoverningAny([...ruleFiles, ...listing.page], published, settings),
    ...targets,
    ...ofTool,
  ]);
  const used = [...new Set([...governing, ...published, ...listing.theme])].filter(
    (path) => tracked.holds(path) && !mountOf(settings.mounts, path),
  );
  const differences = [
    ...notInGit(tracked, used, governing),
    ...used.flatMap((path) => hiddenChange(tracked, path)),
    ...fromAttributes(tracked, used, governing),
    ...hiddenByMarker(tracked, site),
  ];
  const keyOf = ({ path, cause }: Difference): string => (governing.has(path) ? path + cause : cause);
  for (const [{ path, code, cause, fix }, ...rest] of groupBy(differences, keyOf).values()) {
    const more = rest.length > 0 ? `, as for ${rest.length} more` : "";
    const effect = governing.has(path) ? "; that can change who may read what" : more;
    report.warn(startOf(path), code, cause + effect, fix);
  }
}

function notInGit(tracked: TrackedFiles, used: readonly FilePath[], governing: ReadonlySet<FilePath>): Difference[] {
  const untracked = used.filter((path) => !tracked.entryFor(path));
  const ignoredBy = ignoringLines(
    tracked.checkout,
    untracked.map((path) => tracked.relative(path)),
  );
  // No clone has a wiki that is ignored as a whole, and one that is new has nothing to differ from.
  const isNew = untracked.length === used.length;
  if (isNew && ignoredBy.size === used.length) return [];
  return untracked.flatMap((path): Difference[] => {
    const line = ignoredBy.get(tracked.relative(path));
    if (line !== undefined) {
      const cause = `git ignores this file, because of ${line}, so a clone builds without it`;
      return [{ path, code: "ignored-by-git", cause, fix: "add it with `git add --force`, and commit" }];
    }
    const cause = "git does not track this file, so a clone builds without it";
    return governing.has(path) && !isNew ? [{ path, code: "untracked", cause, fix: "`git add` it, and commit" }] : [];
  });
}

/** A tracked file that a clone gets in another form, though `git status` shows no change. */
function hiddenChange(tracked: TrackedFiles, path: FilePath): Difference[] {
  const entry = tracked.entryFor(path);
  if (entry?.kind === "symlink") {
    if (!isAbsoluteLink(tracked.onDisk(path))) return [];
    const cause = "this symlink names its target by a full path, which leads elsewhere in a clone";
    return [{ path, code: "clone-differs", cause, fix: "make it again with a relative path" }];
  }
  if (!entry?.flag || tryGitLine(tracked.checkout, ["hash-object", "--", tracked.relative(path)]) === entry.id)
    return [];
  const cause = `this file has changed, but git is told to take no notice (${entry.flag}), so a clone has the old one`;
  return [{ path, code: "clone-differs", cause, fix: `run \`git update-index --no-${entry.flag}\` on it, and commit` }];
}

function isAbsoluteLink(path: string): boolean {
  try {
    return isAbsolute(readlinkSync(path));
  } catch {
    // A file has taken its place, which `git status` shows.
    return false;
  }
}

/** Git LFS is made for attachments, so a filter counts only on pages and rules. */
function fromAttributes(
  tracked: TrackedFiles,
  used: readonly FilePath[],
  governing: ReadonlySet<FilePath>,
): Difference[] {
  const { checkout } = tracked;
  const withFolders = (path: FilePath): string[] => [
    tracked.relative(path),
    ...foldersAbove(tracked.relative(path)).flatMap((folder) => (folder === TOP ? [] : [`${folder}/`])),
  ];
  const unexported = attributeOf(checkout, "export-ignore", [...new Set(used.flatMap(withFolders))]);
  const texts = used.filter((path) => governing.has(path) || pageExtensionOf(path) !== "");
  const filters = attributeOf(
    checkout,
    "filter",
    texts.map((path) => tracked.relative(path)),
  );
  const difference = (path: FilePath, cause: string, attribute: string): Difference => ({
    path,
    code: "clone-differs",
    cause,
    fix: `take \`${attribute}\` off it in .gitattributes, unless nothing builds the wiki in that way`,
  });
  return used.flatMap((path) => {
    const filter = filters.get(tracked.relative(path));
    const isUnexported = withFolders(path).some((each) => unexported.has(each));
    const unreadable = `git stores this file through the filter ${quote(filter ?? "")}, so \`serve --follow\`, the guard and a clone without that filter cannot read it`;
    return [
      ...(filter === undefined ? [] : [difference(path, unreadable, "filter")]),
      ...(isUnexported ? [difference(path, "an archive of the repository lacks this file", "export-ignore")] : []),
    ];
  });
}

/** The marker of an output folder keeps the build out of a folder, but only where the marker is. */
function hiddenByMarker(tracked: TrackedFiles, { wiki }: PreparedSite): Difference[] {
  const pages = tracked.entries.filter(({ path }) => roleIn(wiki.settings, path) === "page");
  const folders = new Set(pages.flatMap(({ path }) => foldersAbove(path)));
  const cause =
    "this marker hides its folder from the build, but git does not track it, so a clone publishes the pages";
  return [...folders]
    .map((folder) => inFolder(folder, GENERATED_MARKER))
    .filter((path) => folderOf(path) !== TOP && !tracked.entryFor(path) && wiki.source.follow(path) !== null)
    .map((path) => ({ path, code: "untracked", cause, fix: "list the folder under `ignore` in gatefold.yml" }));
}

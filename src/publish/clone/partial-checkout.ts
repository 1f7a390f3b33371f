// A checkout can lack what its commit holds, and `git status` says nothing. Pages must not go out without their rules.

import { lstatSync } from "node:fs";
import { groupBy } from "../../base/collections.js";
import { quote, type Report, startOf } from "../../base/diagnostic.js";
import { type FilePath, folderOf, foldersAbove } from "../../base/paths.js";
import { isReadFolder, roleOf } from "../../model/file-roles.js";
import { isOutside } from "../../model/path-map.js";
import { filesGoverningAny } from "../../wiki/governing-files.js";
import type { WikiModel } from "../../wiki/wiki.js";
import type { TrackedFiles } from "./tracked-files.js";

type Gap = { readonly path: FilePath; readonly cause: string; readonly fix: string };

/** A gap is an error if the file has rules for something that is here. All other gaps of a kind share one warning. */
export function reportPartialCheckout(
  tracked: TrackedFiles,
  { listing, paths, settings, writtenFor }: WikiModel,
  report: Report,
): void {
  const isRead = (path: FilePath): boolean => roleOf(path) !== "private" && foldersAbove(path).every(isReadFolder);
  const isOfTool = (path: FilePath): boolean => {
    const stored = paths.inRepository(path);
    const isNearSite = !isOutside(path) || folderOf(stored) === settings.siteFolder;
    return isNearSite && Boolean(writtenFor?.generator.mayRead(stored));
  };
  const gaps = gapsIn(tracked).filter(({ path }) => isRead(path) || isOfTool(path));
  if (gaps.length === 0) return;
  const missing = gaps.map(({ path }) => path);
  const governing = new Set([
    ...filesGoverningAny(missing, [...listing.page, ...listing.attachment], settings),
    ...missing.filter(isOfTool),
  ]);
  for (const { path, cause, fix } of gaps.filter(({ path }) => governing.has(path))) {
    report.error(startOf(path), "partial-checkout", `${cause}, so its rules would be lost`, fix);
  }
  const others = gaps.filter(({ path }) => !governing.has(path) && !settings.ignore.some((glob) => glob.matches(path)));
  for (const [{ path, cause, fix }, ...rest] of groupBy(others, ({ fix }) => fix).values()) {
    const more = rest.length > 0 ? `, as for ${rest.length} more` : "";
    report.warn(startOf(path), "partial-checkout", `${cause}, so a full clone builds something else${more}`, fix);
  }
}

function gapsIn(tracked: TrackedFiles): Gap[] {
  return tracked.entries.flatMap(({ path, id, kind, flag }): Gap[] => {
    const onDisk = () => lstatSync(tracked.onDisk(path), { throwIfNoEntry: false });
    const gap = (cause: string, fix: string): Gap[] => [{ path, cause, fix }];
    const twin = tracked.entryFor(path);
    if (flag === "skip-worktree" && !onDisk()) {
      const fix = "run `git sparse-checkout disable`, or `git update-index --no-skip-worktree` and `git restore` on it";
      return gap("git tracks this file but leaves it out of this checkout", fix);
    }
    if (flag === "assume-unchanged" && !onDisk()) {
      return gap("git tracks this file and was told not to notice that it is gone", "bring it back with `git restore`");
    }
    if (kind === "submodule" && !tracked.isCheckedOut(path)) {
      return gap("this submodule is not checked out", "run `git submodule update --init --recursive`");
    }
    if (kind === "symlink" && onDisk()?.isFile()) {
      return gap("this symlink is checked out as a plain file", "clone with `-c core.symlinks=true`, or commit a copy");
    }
    if (tracked.ignoresCase && twin && twin.path !== path && twin.id !== id) {
      const cause = `git tracks ${quote(twin.path)} too, and this disk can hold only one of the two`;
      return gap(cause, "rename one of them with `git mv`");
    }
    return [];
  });
}

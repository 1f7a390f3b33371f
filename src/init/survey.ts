// What `init` tells of a site that was written for another tool.

import { groupBy } from "../base/collections.js";
import { type Diagnostic, Report } from "../base/diagnostic.js";
import { type FilePath, inFolder, TOP } from "../base/paths.js";
import { roleOf } from "../model/file-roles.js";
import type { Generator } from "../model/generator.js";
import { listOrNone } from "../model/mount.js";
import { draftKeyAt } from "../model/schedule.js";
import type { Source } from "../model/source.js";
import { readOutline } from "../wiki/wiki.js";

/** Paths are the repository's. */
export type Survey = {
  readonly generator: Generator;
  readonly folders: readonly FilePath[];
  readonly published: number;
  /** Pages that readers do not get, by the reason, which completes "because …". */
  readonly unpublished: ReadonlyMap<string, readonly FilePath[]>;
  /** Pages to Jekyll, and only attachments here. */
  readonly inHtml: readonly FilePath[];
  /** Pages and pictures to most tools, and left out here. */
  readonly symlinks: readonly string[];
  readonly unrendered: readonly Diagnostic[];
  /** The warnings that bear on what is published. */
  readonly doubts: readonly Diagnostic[];
};

const UNRENDERED = ["unknown-construct", "unknown-value", "hidden-program", "hidden-condition"];
const DOUBTS = ["program-not-run", "condition", "not-markdown", "computed-menu"];

/** Null without `written_for`. `diagnostics` are those of a check. */
export function surveyOf(repository: Source, diagnostics: readonly Diagnostic[]): Survey | null {
  const { source, paths, pages, listing, settings, writtenFor } = readOutline(repository, new Report());
  if (!writtenFor) return null;
  const excluded = pageFilesIn(source, TOP).flatMap((file) => {
    const exclusion = writtenFor.exclusionOf(file);
    return exclusion ? [{ file, cause: exclusion.cause }] : [];
  });
  const drafts = pages.flatMap((page) => {
    const key = draftKeyAt(page, Date.now())?.key;
    return key === undefined
      ? []
      : [{ file: page.file, cause: `\`${key}\` makes it a draft${page.draft ? "" : " for now"}` }];
  });
  const byCause = groupBy([...excluded, ...drafts], ({ cause }) => cause);
  const holdsPages = (folder: FilePath): boolean => listOrNone(repository, folder).length > 0;
  const folders = writtenFor.site.folders.map(({ path }) => path).filter(holdsPages);
  return {
    generator: writtenFor.generator,
    folders: folders.filter(
      (path) => !folders.some((other) => other !== path && (other === TOP || path.startsWith(`${other}/`))),
    ),
    published: pages.length - drafts.length,
    unpublished: new Map(
      Array.from(byCause, ([cause, each]) => [cause, each.map(({ file }) => paths.inRepository(file))]),
    ),
    inHtml: listing.attachment
      .filter((file) => settings.generator === "jekyll" && /(?<!\b404)\.html?$/i.test(file))
      .map((file) => paths.inRepository(file)),
    symlinks: diagnostics.flatMap(({ code, severity, file }) =>
      severity === "warning" && code === "symlink" ? file : [],
    ),
    unrendered: diagnostics.filter(({ code, severity }) => severity === "warning" && UNRENDERED.includes(code)),
    doubts: diagnostics.filter(({ code, severity }) => severity === "warning" && DOUBTS.includes(code)),
  };
}

function pageFilesIn(source: Source, folder: FilePath): FilePath[] {
  return listOrNone(source, folder).flatMap(({ name, kind }) => {
    const path = inFolder(folder, name);
    if (kind === "folder") return name.startsWith(".") || name === "node_modules" ? [] : pageFilesIn(source, path);
    return roleOf(path) === "page" ? [path] : [];
  });
}

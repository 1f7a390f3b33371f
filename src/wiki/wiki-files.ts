import type { Report } from "../base/diagnostic.js";
import { type FilePath, TOP } from "../base/paths.js";
import { type Overlay, overlaySource } from "../model/overlay.js";
import { isOutside, overlayInRepository, type PathMap, SAME_PATHS } from "../model/path-map.js";
import type { Settings } from "../model/settings.js";
import type { Source } from "../model/source.js";
import type { Tree, TreeFile } from "../model/tree.js";
import { readSettings } from "./settings.js";
import { readWrittenSite, type WrittenSite } from "./written-for/written-site.js";

/** Where a wiki's files are. Without `written_for`, `source` is `repository`. */
export type WikiFiles = {
  /** The folder that holds gatefold.yml, as it is stored. A wiki is always read from this. */
  readonly repository: Source;
  /** The files by their paths in the wiki. */
  readonly source: Source;
  readonly paths: PathMap;
  readonly settings: Settings;
  readonly writtenFor: WrittenSite | null;
};

/** From here on, `report` takes paths in the wiki and gives those in the repository. */
export function findWikiFiles(repository: Source, report: Report): WikiFiles {
  const settings = readSettings(repository, report);
  const writtenFor = readWrittenSite(repository, settings, report);
  if (!writtenFor) return { repository, source: repository, paths: SAME_PATHS, settings, writtenFor };
  const { folders, site } = writtenFor;
  report.nameFilesBy(folders.inRepository);
  const title = settings.fields.title ? settings.title : (site.title ?? settings.title);
  return {
    repository,
    source: folders.source,
    paths: folders,
    settings: { ...settings, markup: site.markup ?? {}, title },
    writtenFor,
  };
}

/** The files of a repository that are in the wiki, by their paths there, and the others by their own. */
export function splitTree(stored: Tree, paths: PathMap): { readonly inWiki: Tree; readonly outside: Tree } {
  if (paths === SAME_PATHS) return { inWiki: stored, outside: new Map() };
  const [inWiki, outside] = [new Map<FilePath, TreeFile>(), new Map<FilePath, TreeFile>()];
  for (const [path, file] of stored) {
    const placed = paths.inWiki(path);
    // A file where the pages' folder should be would be the wiki's top itself.
    if (isOutside(placed) || placed === TOP) outside.set(path, file);
    else inWiki.set(placed, file);
  }
  return { inWiki, outside };
}

/** The repository after a change of the wiki's files. */
export function repositoryWith({ repository, paths }: WikiFiles, files: Overlay): Source {
  return overlaySource(repository, overlayInRepository(files, paths));
}

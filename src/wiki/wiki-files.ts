import type { Report } from "../base/diagnostic.js";
import { type Overlay, overlaySource } from "../model/overlay.js";
import { overlayInRepository, type PathMap, SAME_PATHS } from "../model/path-map.js";
import type { Settings } from "../model/settings.js";
import type { Source } from "../model/source.js";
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
  return { repository, source: folders.source, paths: folders, settings: { ...settings, title }, writtenFor };
}

/** The repository after a change of the wiki's files. */
export function repositoryWith({ repository, paths }: WikiFiles, files: Overlay): Source {
  return overlaySource(repository, overlayInRepository(files, paths));
}

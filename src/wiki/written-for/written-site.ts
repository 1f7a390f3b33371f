import { quote, Report, startOf } from "../../base/diagnostic.js";
import { type FilePath, pageExtensionOf, TOP } from "../../base/paths.js";
import { GENERATORS } from "../../generators/index.js";
import { isOwnPath } from "../../model/file-roles.js";
import type { Exclusion, Generator, GeneratorSite } from "../../model/generator.js";
import { isOutside } from "../../model/path-map.js";
import type { Settings } from "../../model/settings.js";
import type { Source } from "../../model/source.js";
import { isPlainFolder, SiteFolders } from "./site-folders.js";

/** A site for another tool, as its adapter read it. The paths of `generator` and `site` are the repository's. */
export type WrittenSite = {
  readonly generator: Generator;
  readonly site: GeneratorSite;
  readonly folders: SiteFolders;
  /** The files that the adapter read to find the site, by their paths in the repository. None is a page. */
  readonly settingsFiles: ReadonlySet<FilePath>;
  /** Why a file of the wiki is not published, by its path in the wiki. */
  exclusionOf(path: FilePath): Exclusion | undefined;
};

/** Stands for a site that cannot be found, so that none of the repository's files is taken for a page. */
const NO_SITE: GeneratorSite = { folders: [], exclusionOf: () => undefined, factsOf: () => ({ addresses: [] }) };

/** Null without `written_for`. */
export function readWrittenSite(repository: Source, settings: Settings, report: Report): WrittenSite | null {
  const generator = settings.generator && GENERATORS[settings.generator];
  if (!generator) return null;
  const settingsFiles = new Set<FilePath>();
  let isFinding = true;
  const watched: Source = {
    list: (folder) => repository.list(folder),
    size: (path) => repository.size(path),
    follow: (path) => repository.follow(path),
    read(path) {
      if (isFinding && pageExtensionOf(path) === "") settingsFiles.add(path);
      return repository.read(path);
    },
  };
  const own = new Report();
  const site = findSite(generator, watched, settings, own);
  isFinding = false;

  const folders = new SiteFolders(repository, site.folders);
  for (const found of own.diagnostics) report.add({ ...found, file: folders.inWiki(found.file) });
  const exclusionOf = (path: FilePath): Exclusion | undefined => {
    if (isOwnPath(path) || isOutside(path)) return undefined;
    const stored = folders.inRepository(path);
    return settingsFiles.has(stored) ? { cause: `it holds settings of ${generator.label}` } : site.exclusionOf(stored);
  };
  return { generator, site, folders, settingsFiles, exclusionOf };
}

function findSite(generator: Generator, repository: Source, settings: Settings, report: Report): GeneratorSite {
  const { siteFolder, fields } = settings;
  if (siteFolder === null) return NO_SITE;
  const at = (fields.site ?? fields.written_for)?.at ?? startOf(TOP);
  const fix = `under \`site\`, name the folder that holds the settings of ${generator.label}`;
  if (!isPlainFolder(repository, siteFolder)) {
    report.error(at, "bad-site", `there is no folder called ${quote(siteFolder)}, or it is a symlink`, fix);
    return NO_SITE;
  }
  const site = generator.readSite(repository, siteFolder, report);
  const [pages] = site.folders;
  if (report.failed || !pages || isPlainFolder(repository, pages.path)) return site;
  const cause = `${generator.label} takes the pages from ${quote(pages.path)}, which is missing or is a symlink`;
  report.error(at, "bad-site", cause, `make that folder, or, ${fix}`);
  return site;
}

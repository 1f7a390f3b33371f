import { quote, Report, startOf } from "../../base/diagnostic.js";
import { type FilePath, foldersAbove, inFolder, pageExtensionOf, TOP } from "../../base/paths.js";
import { isPublishable } from "../../generators/common/site-files.js";
import { GENERATORS } from "../../generators/index.js";
import { GENERATED_MARKER, isOwnPath, roleOf } from "../../model/file-roles.js";
import type { Exclusion, Generator, GeneratorSite } from "../../model/generator.js";
import { isWithin, listOrNone } from "../../model/mount.js";
import { isOutside, placeInWiki } from "../../model/path-map.js";
import type { Settings } from "../../model/settings.js";
import type { Source } from "../../model/source.js";
import { isPlainFolder, SiteFolders } from "./site-folders.js";

/** A site for another tool, as its adapter read it. The paths of `generator` and `site` are the repository's. */
export type WrittenSite = {
  readonly generator: Generator;
  readonly site: GeneratorSite;
  readonly folders: SiteFolders;
  /** The tool's settings and menus, which the adapter read to find the site. By their paths in the repository. */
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
  const read = new Set<FilePath>();
  const watched: Source = {
    list: (folder) => repository.list(folder),
    size: (path) => repository.size(path),
    follow: (path) => repository.follow(path),
    read(path) {
      read.add(path);
      return repository.read(path);
    },
  };
  const own = new Report();
  const site = findSite(generator, watched, settings, own);
  // A page may hold settings too, as Hugo's `_index.md` does.
  const settingsFiles = new Set(
    [...read].filter((path) => pageExtensionOf(path) === "" || site.menuFiles?.includes(path)),
  );

  const folders = new SiteFolders(repository, site.folders);
  for (const found of own.diagnostics) report.add(placeInWiki(found, folders));
  const exclusionOf = (path: FilePath): Exclusion | undefined => {
    // A tool that leaves out every `_name` must not take a folder's rules away.
    if (isOwnPath(path) || isOutside(path) || roleOf(path) === "acl") return undefined;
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
  const barred = site.folders.find(({ path }) => !maySupplyFiles(repository, path, siteFolder));
  if (barred) {
    const cause = `${generator.label} takes files from ${quote(barred.path)}, which Gatefold never publishes`;
    report.error(at, "bad-site", cause, `name another folder in the settings of ${generator.label}`);
    return NO_SITE;
  }
  const [pages] = site.folders;
  if (report.failed || !pages || isPlainFolder(repository, pages.path)) return site;
  const cause = `${generator.label} takes the pages from ${quote(pages.path)}, which is missing or is a symlink`;
  report.error(at, "bad-site", cause, `make that folder, or, ${fix}`);
  return site;
}

/** Any user may change a tool's settings, and the guard cannot see what a server has in `.git` or in its state folder. */
function maySupplyFiles(repository: Source, folder: FilePath, siteFolder: FilePath): boolean {
  const isGenerated = (each: FilePath): boolean =>
    listOrNone(repository, each).some(({ name }) => name === GENERATED_MARKER);
  const steps = foldersAbove(inFolder(folder, "file")).filter((each) => !isWithin(siteFolder, each));
  return isPublishable(folder, siteFolder) && !steps.some(isGenerated);
}

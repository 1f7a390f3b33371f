// The folders that Docusaurus publishes: docs and their versions, blogs, and single pages.

import { quote, type Report, startOf } from "../../base/diagnostic.js";
import { type FilePath, filePath, inFolder, TOP } from "../../base/paths.js";
import { flagOf } from "../../model/fields.js";
import type { Exclusion } from "../../model/generator.js";
import type { Source } from "../../model/source.js";
import { globFinder, pathsDownTo } from "../common/globs.js";
import { reportIdlePatterns } from "../common/idle-patterns.js";
import { PROGRAM_EXTENSIONS, type Program } from "../common/program.js";
import {
  exists,
  findFile,
  itemsOf,
  literalList,
  pathFrom,
  pathSetting,
  plainText,
  readDataFile,
  settingAt,
} from "../common/settings-file.js";
import { addressOf } from "../common/site-paths.js";
import type { Instance } from "./plugins.js";

export type Content = {
  readonly kind: Instance["kind"];
  readonly path: FilePath;
  readonly at: FilePath;
  /** Of a version: where the current docs lie in the wiki. */
  readonly copies?: FilePath;
  readonly label: string;
  /** What its addresses start with. */
  readonly route: string;
  readonly sidebars?: FilePath | undefined;
  /** Why none of it is published. */
  readonly exclusion?: Exclusion | undefined;
  /** Of a page, by its path in the folder. */
  exclusionOf(path: string): Exclusion | undefined;
};

type Site = {
  readonly repository: Source;
  readonly folder: FilePath;
  readonly program: Program;
  readonly report: Report;
};

const DEFAULTS = {
  docs: { path: "docs", route: "docs" },
  blog: { path: "blog", route: "blog" },
  pages: { path: "src/pages", route: "" },
};

/** The first lies at the wiki's top. Each of the others has a folder there, named by its id. */
export function readContents(site: Site, instances: readonly Instance[]): Content[] {
  const byKind = Object.keys(DEFAULTS).flatMap((kind) => instances.filter((each) => each.kind === kind));
  return byKind.flatMap((instance, index) => {
    const { kind, options } = instance;
    const [id, route] = ["id", "routeBasePath"].map((key) => plainText(settingAt(options, key)));
    const path =
      pathSetting(options?.value.kind === "map" ? settingAt(options, "path") : undefined, site.folder, site.report) ??
      inFolder(site.folder, DEFAULTS[kind].path);
    const name = id === undefined || id === "default" ? kind : id;
    const content: Content = {
      kind,
      path,
      at: index === 0 ? TOP : filePath(name),
      label: name.charAt(0).toUpperCase() + name.slice(1),
      route: route ?? DEFAULTS[kind].route,
      exclusionOf: readFilters(site, instance, path),
    };
    return kind === "docs" ? withVersions(site, instance, content, name === kind ? "" : `${name}_`) : [content];
  });
}

function readFilters(
  { repository, program, report }: Site,
  { options }: Instance,
  folder: FilePath,
): Content["exclusionOf"] {
  const [include, exclude] = ["include", "exclude"].map((key) => program.hidingSetting(options, key));
  const included = literalList(include, report);
  const negated = included
    .filter(({ text }) => text.startsWith("!"))
    .map(({ text, at }) => ({ text: text.slice(1), at }));
  const including = globFinder(
    included.filter(({ text }) => !text.startsWith("!")),
    report,
  );
  const excluding = globFinder([...literalList(exclude, report), ...negated], report);
  const exclusionOf = (path: string): Exclusion | undefined => {
    if (include && !including(path)) return { cause: "`include` does not match it", at: include.at };
    const glob = pathsDownTo(path).map(excluding).find(Boolean);
    if (glob) return { cause: `${quote(glob.text)} excludes it`, at: glob.at };
    // A list of one's own replaces the usual one.
    return !exclude && /(^|\/)_/.test(path) ? { cause: "its name or its folder's starts with `_`" } : undefined;
  };
  reportIdlePatterns(exclude, { repository, folder, isExcluded: (path) => exclusionOf(path) !== undefined }, report);
  return exclusionOf;
}

/** `prefix` starts the names of the versions' files, for any docs but the first. */
function withVersions(site: Site, { options }: Instance, docs: Content, prefix: string): Content[] {
  const { repository, folder, program, report } = site;
  const [only, current, disabled] = ["onlyIncludeVersions", "includeCurrentVersion", "disableVersioning"].map((key) =>
    program.hidingSetting(options, key),
  );
  const listFile = inFolder(folder, `${prefix}versions.json`);
  const listed =
    exists(repository, listFile) && !flagOf(disabled, report) ? readDataFile(repository, listFile, report) : null;
  const versions = itemsOf(listed ?? undefined)
    .flatMap((value) => plainText({ value }) ?? [])
    .filter((name) => !/[/\\]/.test(name));
  const chosen = only && literalList(only, report).map(({ text }) => text);
  const exclusionOf = (version: string): Exclusion | undefined => {
    if (chosen && !chosen.includes(version))
      return { cause: "`onlyIncludeVersions` leaves its version out", at: only.at };
    const isOff = version === "current" && flagOf(current, report) === false;
    return isOff ? { cause: "`includeCurrentVersion` is false", at: current?.at ?? startOf(listFile) } : undefined;
  };
  const last = plainText(settingAt(options, "lastVersion")) ?? versions.find((each) => !exclusionOf(each)) ?? "current";
  const routeOf = (version: string): string => {
    const usual = version === last ? "" : version === "current" ? "next" : version;
    return addressOf(docs.route, plainText(settingAt(options, "versions", version, "path")) ?? usual);
  };
  // Where the settings do not say, the file that is there is what their author sees as the menu.
  const named = plainText(settingAt(options, "sidebarPath")) ?? (prefix === "" ? "sidebars" : undefined);
  const sidebars = named === undefined ? undefined : findModule(site, named);
  return [
    { ...docs, route: routeOf("current"), sidebars, exclusion: exclusionOf("current") },
    ...versions.map((version) => ({
      ...docs,
      path: inFolder(folder, `${prefix}versioned_docs/version-${version}`),
      at: filePath(`${prefix}version-${version}`),
      copies: docs.at,
      label: plainText(settingAt(options, "versions", version, "label")) ?? version,
      route: routeOf(version),
      sidebars: findFile(repository, folder, [`${prefix}versioned_sidebars/version-${version}-sidebars.json`]),
      exclusion: exclusionOf(version),
    })),
  ];
}

/** As in TypeScript, a path may lack its extension, or say `.js` for a `.ts` file. */
function findModule({ repository, folder }: Site, written: string): FilePath | undefined {
  const stem = written.replace(/\.[cm]?js$/, "");
  const names = [written, ...[...PROGRAM_EXTENSIONS, "json"].map((end) => `${stem}.${end}`)];
  return findFile(
    repository,
    TOP,
    names.flatMap((name) => pathFrom(folder, name) ?? []),
  );
}

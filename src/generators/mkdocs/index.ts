import { Report } from "../../base/diagnostic.js";
import {
  baseName,
  type FilePath,
  folderOf,
  inFolder,
  pageExtensionOf,
  TOP,
  withoutPageExtension,
} from "../../base/paths.js";
import { booleanOf, flagOf } from "../../model/fields.js";
import type { Exclusion, Generator, GeneratorSite, PageFacts, Redirect, WrittenPage } from "../../model/generator.js";
import type { Source } from "../../model/source.js";
import type { Field } from "../../model/yaml.js";
import { matchGitignore } from "../common/patterns.js";
import {
  constantsOf,
  fieldsOf,
  findFile,
  itemsOf,
  pathFrom,
  pathSetting,
  plainText,
  settingAt,
  usualText,
} from "../common/settings-file.js";
import { filesBelow } from "../common/site-files.js";
import { addressOf, basePathOf, isOutsideUrl, pathWithin } from "../common/site-paths.js";
import { readSummary } from "../common/summary.js";
import { indexOf, postOf, readBlogs } from "./blog.js";
import { type Docs, isIndex, titleFromName } from "./docs.js";
import { patternLines, readExclusions } from "./exclusions.js";
import { isFolderMenuFile, readFolderMenus } from "./folder-menus.js";
import { Menu } from "./menu.js";
import { readMetaFiles } from "./meta-files.js";
import { readPasswords } from "./passwords.js";
import { named, namedEntriesIn, readPlugins } from "./plugins.js";
import { readSettings, SETTINGS_NAMES } from "./settings.js";
import { isCopiedFromTheme, themeFolderOf } from "./theme-files.js";

export const mkdocs: Generator = {
  label: "MkDocs",
  isMarked: (repository, folder) => findFile(repository, folder, SETTINGS_NAMES) !== undefined,
  // `INHERIT` can name any YAML file.
  mayRead: (file) => isFolderMenuFile(file) || baseName(file) === "SUMMARY.md",
  readSite,
  keys: "authors categories comments hide icon links pin readtime search slug social status subtitle summary template".split(
    " ",
  ),
};

function readSite(repository: Source, top: FilePath, report: Report): GeneratorSite {
  const settingsFile = findFile(repository, top, SETTINGS_NAMES) ?? inFolder(top, "mkdocs.yml");
  const [settings, home] = [readSettings(repository, settingsFile, report), folderOf(settingsFile)];
  const folder = pathSetting(settingAt(settings, "docs_dir"), home, report) ?? inFolder(home, "docs");
  const pathOf = (file: FilePath): string => pathWithin(folder, file) ?? "";
  const plugins = readPlugins(settings, report);
  const docs: Docs = { repository, top, folder, paths: filesBelow(repository, folder).map(pathOf), settings, plugins };

  const hasSummaries = named(plugins, "literate-nav").length > 0;
  const theme = themeFolderOf(docs, home);
  const themePathOf = (file: FilePath): string | undefined => theme && pathWithin(theme, file);
  const themePaths = theme ? filesBelow(repository, theme).flatMap((file) => themePathOf(file) ?? []) : [];
  const exclusions = readExclusions(
    { ...docs, paths: [...docs.paths, ...themePaths.filter(isCopiedFromTheme)] },
    report,
  );
  const exclusionOf = (file: FilePath): Exclusion | undefined => {
    const inTheme = themePathOf(file);
    if (inTheme !== undefined)
      return isCopiedFromTheme(inTheme) ? exclusions.get(inTheme) : { cause: "it is a part of the theme's code" };
    return hasSummaries && baseName(file) === "SUMMARY.md" ? { cause: "it is a menu" } : exclusions.get(pathOf(file));
  };
  const withDefaults = readMetaFiles(docs, report);
  const passwordIn = readPasswords(docs, report);
  const blogs = readBlogs(plugins, report);
  const blogOf = (path: string) => blogs.find(({ posts }) => path.startsWith(posts));

  const pages = docs.paths.filter((path) => pageExtensionOf(path) !== "" && !exclusions.has(path));
  const notInNav = matchGitignore(patternLines(settingAt(settings, "not_in_nav"), new Report()), pages, report);
  // Material makes a blog's index if there is none.
  const listed = [...pages.filter((path) => !notInNav.has(path) && !blogOf(path)), ...blogs.map(indexOf)];
  const menu = new Menu(docs, listed, readFolderMenus(docs, report), blogs);
  const summaryFile = hasSummaries ? findFile(repository, folder, ["SUMMARY.md"]) : undefined;
  const addressesOf = addressing(settings);
  const title = usualText(settingAt(settings, "site_name"));

  const factsOf = (page: WrittenPage, pageReport: Report): PageFacts => {
    const { file, fields: own } = page;
    const path = pathOf(file);
    const fields = withDefaults(path, own);
    const fromName = isIndex(path)
      ? path.includes("/")
        ? undefined
        : "Home"
      : titleFromName(withoutPageExtension(baseName(path)));
    const pageTitle = menu.titles.get(file) ?? plainText(settingAt(fields, "title")) ?? page.heading ?? fromName;
    const blog = blogOf(path);
    const { servedAs, ...post } = blog ? postOf(blog, file, fields, pageTitle ?? "") : { servedAs: path };
    const [flag, unsearched] = [settingAt(fields, "draft"), settingAt(fields, "search", "exclude")];
    const draft = passwordIn(fields, pageReport) ?? (flag && booleanOf(flag.value) !== false ? flag : undefined);
    return {
      ...(pageTitle && { title: pageTitle }),
      addresses: addressesOf(servedAs),
      ...post,
      ...(draft && { draft }),
      leftOutOf: unsearched && booleanOf(unsearched.value) ? ["search"] : [],
    };
  };

  return {
    folders: [
      { path: folder, at: TOP, holds: "pages" },
      ...(theme ? [{ path: theme, at: TOP, holds: "static" } as const] : []),
    ],
    ...(title && { title }),
    basePath: basePathOf(usualText(settingAt(settings, "site_url"))),
    redirects: redirectsOf(docs, addressesOf),
    values: valuesOf(docs),
    markup: {
      runsJinja: runsJinja(docs),
      breaks: extensionsCalled(docs, "nl2br", "markdown.extensions.nl2br").length > 0,
    },
    includeFolders: includeFoldersOf(docs),
    appended: appendedOf(docs),
    templateFolders: templateFoldersOf(docs),
    exclusionOf,
    factsOf,
    folderFactsOf: (path) => ({ label: titleFromName(baseName(path)) }),
    menuOf: (_, menuReport) => (summaryFile ? readSummary(repository, summaryFile, menuReport).menu : menu.items),
  };
}

/** Gives the addresses of a page, by its path from the pages' folder. */
function addressing(settings: readonly Field[]): (path: string) => string[] {
  const usesFolders = flagOf(settingAt(settings, "use_directory_urls"), new Report()) ?? true;
  return (path) => {
    const stem = addressOf(withoutPageExtension(path));
    const asFolder = isIndex(path) ? stem.replace(/[^/]*$/, "") : `${stem}/`;
    if (usesFolders) return [asFolder];
    return isIndex(path) ? [`${asFolder}index.html`, asFolder] : [`${stem}.html`];
  };
}

function redirectsOf({ plugins }: Docs, addressesOf: (path: string) => string[]): Redirect[] {
  const maps = named(plugins, "redirects").flatMap((plugin) => fieldsOf(settingAt(plugin, "redirect_maps")?.value));
  return maps.flatMap((field) => {
    const target = plainText(field);
    if (!target) return [];
    const to = isOutsideUrl(target) ? target : target.replace(/^[^#]*/, (path) => addressesOf(path)[0] ?? "");
    return addressesOf(field.key).map((from) => ({ from, to, at: field.at }));
  });
}

/** Only these two plugins fill in `{{ name }}`. Without them it is text, and `extra` is not for readers. */
function runsJinja({ plugins }: Docs): boolean {
  return named(plugins, "macros", "markdownextradata").length > 0;
}

function valuesOf(docs: Docs): Record<string, string> {
  if (!runsJinja(docs)) return {};
  const about = /^(site_(name|url|description|author)|repo_(name|url)|copyright|extra)$/;
  return constantsOf(
    "config.",
    docs.settings.filter(({ key }) => about.test(key)),
  );
}

function extensionsCalled({ settings }: Docs, ...names: readonly string[]): Field[] {
  return named(namedEntriesIn(settingAt(settings, "markdown_extensions")?.value), ...names);
}

function includeFoldersOf(docs: Docs): FilePath[] {
  const { top, folder } = docs;
  const bases = extensionsCalled(docs, "pymdownx.snippets", "markdown_include.include").flatMap((extension) =>
    itemsOf(settingAt(extension, "base_path")?.value),
  );
  const written = bases.flatMap((value) => plainText({ value }) ?? []).flatMap((base) => pathFrom(top, base) ?? []);
  return [...new Set([...written, top, folder])];
}

/** One that is missing is passed over, or every page would get a warning. */
function appendedOf(docs: Docs): string[] {
  const written = extensionsCalled(docs, "pymdownx.snippets")
    .flatMap((extension) => itemsOf(settingAt(extension, "auto_append")?.value))
    .flatMap((value) => plainText({ value }) ?? []);
  const isFound = (path: string): boolean =>
    findFile(
      docs.repository,
      TOP,
      includeFoldersOf(docs).flatMap((base) => pathFrom(base, path) ?? []),
    ) !== undefined;
  return written.filter((path) => !/["\n]/.test(path) && isFound(path));
}

/** `include_dir` starts at the folder in which MkDocs is run. */
function templateFoldersOf({ plugins, top, folder }: Docs): FilePath[] {
  const written = named(plugins, "macros").flatMap((plugin) => plainText(settingAt(plugin, "include_dir")) ?? []);
  return [
    ...new Set([...written.flatMap((path) => [top, TOP].flatMap((start) => pathFrom(start, path) ?? [])), folder]),
  ];
}

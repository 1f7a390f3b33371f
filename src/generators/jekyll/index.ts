import type { Report } from "../../base/diagnostic.js";
import { baseName, type FilePath, folderOf, inFolder, TOP, withoutPageExtension } from "../../base/paths.js";
import { booleanOf, flagOf } from "../../model/fields.js";
import type { Exclusion, Generator, GeneratorSite, PageFacts, SiteFolder, WrittenPage } from "../../model/generator.js";
import { listOrNone } from "../../model/mount.js";
import type { Source } from "../../model/source.js";
import type { Field } from "../../model/yaml.js";
import { reportIdlePatterns } from "../common/idle-patterns.js";
import {
  constantsOf,
  fieldsOf,
  findFile,
  itemsOf,
  literalSetting,
  pathSetting,
  plainText,
  readSettingsFile,
  settingAt,
  warnOfPrograms,
} from "../common/settings-file.js";
import { basePathOf } from "../common/site-paths.js";
import { reportMisspeltKeys } from "../common/unread-keys.js";
import { Collections } from "./collections.js";
import { dataValuesOf } from "./data.js";
import { readDefaults } from "./defaults.js";
import { readExclusions } from "./exclusions.js";
import { justTheDocsMenu, navOrderOf, usesJustTheDocs } from "./just-the-docs.js";
import { addressesOf, addressOfFile } from "./permalinks.js";

const CONFIG_NAMES = ["_config.yml", "_config.yaml", "_config.toml"];

const HARMLESS_PLUGINS =
  /^(jemoji|github-pages|jekyll-(avatar|coffeescript|commonmark.*|default-layout|feed|gist|github-metadata|include-cache|last-modified-at|mentions|og-image|optional-front-matter|paginate.*|readme-index|redirect-from|relative-links|remote-theme|sass-converter|seo-tag|sitemap|titles-from-headings|toc))$/;

export const jekyll: Generator = {
  label: "Jekyll",
  isMarked: (repository, folder) => findFile(repository, folder, CONFIG_NAMES) !== undefined,
  mayRead: (file) => CONFIG_NAMES.includes(baseName(file)),
  readSite,
  keys: `layout slug category categories excerpt excerpt_separator last_modified_date last_modified_at sitemap seo toc nav_order
    nav_exclude nav_enabled search_exclude parent grand_parent ancestor has_children has_toc child_nav_order
    render_with_liquid`.split(/\s+/),
};

function readSite(repository: Source, folder: FilePath, report: Report): GeneratorSite {
  const file = findFile(repository, folder, CONFIG_NAMES) ?? inFolder(folder, "_config.yml");
  const settings = readSettingsFile(repository, file, report);
  const source = pathSetting(settingAt(settings, "source"), folder, report) ?? folder;
  const collections = new Collections(settings, source, report);
  const withDefaults = readDefaults(settings, collections, report);
  const showsFuture = flagOf(literalSetting(settingAt(settings, "future"), report), report);
  const [title, timezone] = ["title", "timezone"].map((key) => plainText(settingAt(settings, key)));
  const plugins = ["plugins", "gems"]
    .flatMap((key) => itemsOf(settingAt(settings, key)?.value))
    .map((value) => ({ text: plainText({ value }) ?? "", at: value.at }));
  const own = listOrNone(repository, inFolder(source, "_plugins")).map(({ name }) => ({
    text: `_plugins/${name}`,
    at: settings.at,
  }));
  warnOfPrograms("plugins", [...plugins.filter(({ text }) => !HARMLESS_PLUGINS.test(text)), ...own], report);

  const excludedByName = readExclusions(repository, settings, collections, report);
  const isExcluded = (path: string): boolean => excludedByName(inFolder(source, path)) !== undefined;
  reportMisspeltKeys(fieldsOf(settings.value), ["exclude", "defaults", "limit_posts"], report);
  reportIdlePatterns(settingAt(settings, "exclude"), { repository, folder: source, isExcluded }, report);

  // To Jekyll an HTML file is a page too, and so has defaults.
  const exclusionOf = (each: FilePath): Exclusion | undefined => {
    const fields = /\.html?$/i.test(each) ? withDefaults({ file: each, fields: [], heading: undefined }).fields : [];
    const flag = draftFlagIn(fields);
    return excludedByName(each) ?? (flag && { cause: "`defaults` gives it `published: false`", at: flag.at });
  };

  // A README stands for its folder only if that has no index.
  const isIndex = (page: FilePath): boolean => {
    const name = withoutPageExtension(baseName(page)).toLowerCase();
    if (name !== "readme") return name === "index";
    const index = findFile(repository, folderOf(page), ["index.md", "index.markdown"]);
    return index === undefined || exclusionOf(index) !== undefined;
  };

  const factsOf = (written: WrittenPage): PageFacts => {
    const { fields } = withDefaults(written);
    const place = collections.placeOf(written.file);
    const draft = draftFlagIn(fields);
    const date = place.collection && (settingAt(fields, "date") ?? place.date);
    const isScheduled = date && !showsFuture && !place.collection?.showsFuture;
    const time = place.collection?.name === "posts" ? Date.parse(plainText(date)?.slice(0, 10) ?? "") : Number.NaN;
    const order = navOrderOf(fields) ?? (Number.isNaN(time) ? undefined : [-time]);
    const isOn = (key: string): boolean => plainText(settingAt(fields, key)) === "true";
    return {
      addresses: addressesOf(place, fields, isIndex(written.file), plainText(settingAt(settings, "permalink"))),
      ...(order && { order }),
      ...(draft && { draft }),
      ...(isScheduled && { publishAt: date }),
      leftOutOf: [
        ...(isOn("nav_exclude") ? (["menu"] as const) : []),
        ...(isOn("search_exclude") ? (["search"] as const) : []),
      ],
    };
  };

  return {
    folders: [
      { path: source, at: TOP, holds: "pages" },
      ...collections.all.map(({ path, at }): SiteFolder => ({ path, at, holds: "pages" })),
    ],
    ...(title && { title }),
    ...(timezone && { timezone }),
    basePath: basePathOf(plainText(settingAt(settings, "baseurl"))),
    values: {
      ...constantsOf("site.", fieldsOf(settings.value)),
      ...dataValuesOf(repository, inFolder(source, "_data")),
    },
    includeFolders: [pathSetting(settingAt(settings, "includes_dir"), source, report) ?? inFolder(source, "_includes")],
    exclusionOf,
    factsOf,
    addressOfFile: (each) => addressOfFile(collections.placeOf(each)),
    menuOf: (pages, menuReport) =>
      usesJustTheDocs(settings)
        ? justTheDocsMenu(settings, pages.map(withDefaults), collections, menuReport)
        : undefined,
  };
}

function draftFlagIn(fields: readonly Field[]): Field | undefined {
  const published = settingAt(fields, "published");
  return published && booleanOf(published.value) === false ? published : undefined;
}

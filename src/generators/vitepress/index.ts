import { quote, type Report, startOf } from "../../base/diagnostic.js";
import { type FilePath, filePath, inFolder, pageExtensionOf, TOP } from "../../base/paths.js";
import { booleanOf } from "../../model/fields.js";
import { withPlainAttachmentFolder } from "../../model/file-roles.js";
import type { Exclusion, Generator, GeneratorSite } from "../../model/generator.js";
import type { Source } from "../../model/source.js";
import { globFinder, pathsDownTo } from "../common/globs.js";
import { reportIdlePatterns } from "../common/idle-patterns.js";
import { isSettingsProgram, PROGRAM_EXTENSIONS, Program, warnOfUnread } from "../common/program.js";
import {
  fieldsOf,
  findFile,
  literalList,
  pathSetting,
  plainText,
  settingAt,
  usualText,
} from "../common/settings-file.js";
import { basePathOf, pathWithin } from "../common/site-paths.js";
import { reportMisspeltKeys } from "../common/unread-keys.js";
import { addressesOf, readRewrites } from "./addresses.js";
import { menuOf } from "./sidebar.js";

const CONFIG_NAMES = ["config", "config/index"].flatMap((stem) =>
  PROGRAM_EXTENSIONS.map((end) => `.vitepress/${stem}.${end}`),
);

export const vitepress: Generator = {
  label: "VitePress",
  isMarked: (repository, folder) => findFile(repository, folder, CONFIG_NAMES) !== undefined,
  mayRead: isSettingsProgram,
  readSite,
  keys: `titleTemplate head layout hero features navbar sidebar aside outline lastUpdated editLink footer pageClass prev
    next search markdownStyles isHome dir`.split(/\s+/),
};

function readSite(repository: Source, folder: FilePath, report: Report): GeneratorSite {
  const file = findFile(repository, folder, CONFIG_NAMES) ?? inFolder(folder, ".vitepress/config.js");
  const program = new Program(repository, file, report);
  const { settings } = program;
  warnOfUnread(program, [settings], report);
  const pages = pathSetting(program.hidingSetting(settings, "srcDir"), folder, report) ?? folder;
  const statics =
    pathSetting(settingAt(settings.value.kind === "map" ? settings : [], "vite", "publicDir"), pages, report) ??
    inFolder(pages, "public");
  const excluding = program.hidingSetting(settings, "srcExclude");
  const excludingGlob = globFinder(literalList(excluding, report), report);
  const rewrite = readRewrites(settingAt(settings, "rewrites"), report);
  const addressesAt = (page: FilePath): string[] => addressesOf(rewrite(pathWithin(pages, page) ?? page));
  const title = plainText(settingAt(settings, "title"));

  const exclusionOf = (each: FilePath): Exclusion | undefined => {
    const path = pathWithin(pages, each);
    if (path === undefined || pathWithin(statics, each) !== undefined) return undefined;
    // A site that came from GitBook keeps its pictures in a dot folder, and Vite bundles any that a page names.
    const plain = pageExtensionOf(path) === "" ? withPlainAttachmentFolder(filePath(path)) : path;
    if (/(^|\/)(\.|dist\/|node_modules\/)/.test(plain)) return { cause: "VitePress does not look in its folder" };
    if (/\.(mdx|markdown|mdown|mkdn?)$/i.test(path)) return { cause: "VitePress makes pages only of .md files" };
    if (!/\.md$/i.test(path)) return undefined;
    if (/\[\w+\]/.test(path)) return { cause: "it is a template, which a program fills", at: startOf(each) };
    const glob = pathsDownTo(path).map(excludingGlob).find(Boolean);
    return glob && { cause: `\`srcExclude\` has ${quote(glob.text)}`, at: glob.at };
  };

  const isExcluded = (path: string): boolean => exclusionOf(inFolder(pages, path)) !== undefined;
  reportMisspeltKeys(fieldsOf(settings.value), ["srcExclude", "srcDir"], report);
  reportIdlePatterns(excluding, { repository, folder: pages, isExcluded }, report);

  return {
    folders: [
      { path: pages, at: TOP, holds: "pages" },
      { path: statics, at: TOP, holds: "static" },
    ],
    ...(title && { title }),
    basePath: basePathOf(usualText(settingAt(settings, "base"))),
    includeFolders: [pages],
    exclusionOf,
    factsOf({ file: page, fields }) {
      const search = settingAt(fields, "search");
      return {
        addresses: addressesAt(page),
        ...(search && booleanOf(search.value) === false && { leftOutOf: ["search"] }),
      };
    },
    menuOf(written, menuReport) {
      const byAddress = new Map(
        written.flatMap((page) => addressesAt(page.file).map((address) => [address, page.file])),
      );
      return menuOf(
        settings,
        (address) => byAddress.get(address) ?? filePath(`${pages}${address}.md`.replace(/^\//, "")),
        menuReport,
      );
    },
  };
}

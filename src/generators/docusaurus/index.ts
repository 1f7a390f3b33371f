import { quote, type Report } from "../../base/diagnostic.js";
import { type FilePath, inFolder, pageExtensionOf, TOP } from "../../base/paths.js";
import { booleanOf } from "../../model/fields.js";
import type { Exclusion, Generator, GeneratorSite, PageFacts, SiteFolder, WrittenPage } from "../../model/generator.js";
import type { MenuItem } from "../../model/menu.js";
import type { Source } from "../../model/source.js";
import { isSettingsProgram, PROGRAM_EXTENSIONS, Program } from "../common/program.js";
import { findFile, itemsOf, pathFrom, plainText, settingAt, usualText } from "../common/settings-file.js";
import { isInstalled } from "../common/site-files.js";
import { basePathOf, pathWithin } from "../common/site-paths.js";
import { categoryFactsOf } from "./categories.js";
import { type Content, readContents } from "./contents.js";
import { readPlugins } from "./plugins.js";
import { placeOf } from "./routes.js";
import { readSidebars } from "./sidebars.js";

const CONFIG_NAMES = PROGRAM_EXTENSIONS.map((end) => `docusaurus.config.${end}`);

export const docusaurus: Generator = {
  label: "Docusaurus",
  isMarked: (repository, folder) => findFile(repository, folder, CONFIG_NAMES) !== undefined,
  mayRead: isSettingsProgram,
  readSite,
  keys: `id slug unlisted keywords authors sidebar_label sidebar_position sidebar_class_name sidebar_custom_props sidebar_key
    displayed_sidebar hide_title hide_table_of_contents toc_min_heading_level toc_max_heading_level pagination_label
    pagination_next pagination_prev parse_number_prefixes custom_edit_url last_update title_meta wrapperClassName mdx
    author_url author_title author_image_url original_id`.split(/\s+/),
};

function readSite(repository: Source, folder: FilePath, report: Report): GeneratorSite {
  const file = findFile(repository, folder, CONFIG_NAMES) ?? inFolder(folder, "docusaurus.config.js");
  const program = new Program(repository, file, report);
  const { instances, redirects } = readPlugins(program, report);
  const contents = readContents({ repository, folder, program, report }, instances);
  const sidebars = new Map(contents.map((content) => [content, readSidebars(repository, content)]));
  const innermostFirst = contents.toSorted((a, b) => b.path.length - a.path.length);
  const locate = (path: FilePath): [Content, string] | [] => {
    const content = innermostFirst.find((each) => pathWithin(each.path, path) !== undefined);
    return content ? [content, pathWithin(content.path, path) ?? ""] : [];
  };
  const title = plainText(settingAt(program.settings, "title"));
  const format = plainText(settingAt(program.settings, "markdown", "format"));
  const statics = staticFoldersOf(program, folder);

  const exclusionOf = (each: FilePath): Exclusion | undefined => {
    const [content, path = ""] = locate(each);
    if (!content || statics.some((own) => pathWithin(own.path, each) !== undefined)) return undefined;
    const extension = /\.mdx$/i.test(path) ? ".mdx" : pageExtensionOf(path);
    if (/(^|\/)_category_\.(json|ya?ml)$/.test(path)) return { cause: "it describes a folder of the menu" };
    if (extension === "") return content.exclusion;
    if (!/^\.mdx?$/.test(extension)) return { cause: `Docusaurus makes no page of a ${quote(extension)} file` };
    return content.exclusion ?? content.exclusionOf(path);
  };
  const factsOf = (page: WrittenPage): PageFacts => {
    const [content, path = ""] = locate(page.file);
    if (!content) return { addresses: [] };
    const { address, order } = placeOf(content, path, page.fields);
    const [label, unlisted] = [plainText(settingAt(page.fields, "sidebar_label")), settingAt(page.fields, "unlisted")];
    // What is not plainly "no" keeps the page out of lists.
    const isUnlisted = unlisted && booleanOf(unlisted.value) !== false;
    return {
      addresses: [address],
      order,
      ...(label && { label }),
      ...(isUnlisted && { leftOutOf: ["menu", "lists", "search"] }),
    };
  };
  const menuOf = (pages: readonly WrittenPage[], menuReport: Report): MenuItem[] =>
    contents.flatMap((content): readonly MenuItem[] => {
      if (content.kind === "pages") return [];
      const own = pages.filter((page) => locate(page.file)[0] === content);
      const items = sidebars.get(content)?.(own, menuReport) ?? [{ kind: "folder", folder: content.path }];
      return content.at === TOP ? items : [{ kind: "group", label: content.label, items }];
    });

  return {
    folders: [
      ...contents.map(
        ({ path, at, copies }): SiteFolder => ({ path, at, holds: "pages", ...(copies !== undefined && { copies }) }),
      ),
      ...statics,
    ],
    ...(title && { title }),
    basePath: basePathOf(usualText(settingAt(program.settings, "baseUrl"))),
    includeFolders: [folder],
    markup: format === "md" || format === "detect" ? { format } : {},
    redirects,
    exclusionOf,
    factsOf,
    folderFactsOf: (each) => categoryFactsOf(repository, each),
    menuOf,
  };
}

function staticFoldersOf({ settings }: Program, folder: FilePath): SiteFolder[] {
  const listed = itemsOf(settingAt(settings, "staticDirectories")?.value).flatMap(
    (value) => plainText({ value }) ?? [],
  );
  const paths = (listed.length > 0 ? listed : ["static"]).flatMap((each) => pathFrom(folder, each) ?? []);
  return paths.filter((path) => !isInstalled(path)).map((path) => ({ path, at: TOP, holds: "static" }));
}

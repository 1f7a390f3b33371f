import { quote, type Report, startOf } from "../../base/diagnostic.js";
import {
  baseName,
  type FilePath,
  filePath,
  folderOf,
  foldersAbove,
  inFolder,
  normalisePath,
  pageExtensionOf,
  TOP,
} from "../../base/paths.js";
import { booleanOf } from "../../model/fields.js";
import type { Exclusion, Generator, GeneratorSite, PageFacts, Redirect, WrittenPage } from "../../model/generator.js";
import type { Source } from "../../model/source.js";
import type { Field } from "../../model/yaml.js";
import {
  exists,
  fieldsOf,
  findFile,
  pathFrom,
  pathSetting,
  plainText,
  readSettingsFile,
  settingAt,
  warnOfPrograms,
} from "../common/settings-file.js";
import { addressOf, basePathOf, isOutsideUrl, pathWithin } from "../common/site-paths.js";
import { readSummary } from "../common/summary.js";

const HARMLESS_PREPROCESSORS =
  /^(links|index|admonish|alerts|emojicodes|footnote|graphviz|katex|mermaid|open-on-gh|pagetoc|plantuml|svgbob|tabs|toc)$/;
const HIDING_PREPROCESSORS = /^(hide|private)$/;

export const mdbook: Generator = {
  label: "mdBook",
  isMarked: (repository, folder) => exists(repository, inFolder(folder, "book.toml")),
  mayRead: (file) => ["book.toml", "SUMMARY.md"].includes(baseName(file)),
  readSite,
  keys: [],
};

function readSite(repository: Source, folder: FilePath, report: Report): GeneratorSite {
  const settingsFile = findFile(repository, folder, ["book.toml"]);
  const settings = settingsFile && readSettingsFile(repository, settingsFile, report);
  const source = pathSetting(settingAt(settings, "book", "src"), folder, report) ?? inFolder(folder, "src");
  const summaryFile = inFolder(source, "SUMMARY.md");
  const summary = readSummary(repository, summaryFile, report);
  const chapters = new Map([...summary.files].map(([file, { text }], rank) => [file, { title: text, rank }]));
  const html = settingAt(settings, "output", "html");
  const title = plainText(settingAt(settings, "book", "title"));
  const isSearched = readSearchedPaths(settingAt(html, "search", "chapter"), source);
  reportPreprocessors(fieldsOf(settingAt(settings, "preprocessor")?.value), report);
  for (const file of chapters.keys()) {
    if (pathWithin(source, file) !== undefined) continue;
    const cause = `the chapter ${quote(file)} lies outside ${quote(source)}, so it is not published`;
    report.warn(
      startOf(summaryFile),
      "outside-pages",
      cause,
      "move it there, or include it from a chapter that lies there",
    );
  }

  const exclusionOf = (file: FilePath): Exclusion | undefined => {
    if (file === summaryFile) return { cause: "it is the book's menu" };
    if (pageExtensionOf(file) === "" || chapters.has(file)) return undefined;
    return { cause: "SUMMARY.md does not name it", at: startOf(summaryFile) };
  };
  const factsOf = ({ file }: WrittenPage): PageFacts => {
    const chapter = chapters.get(file);
    const address = addressOf(pathWithin(source, file) ?? "")
      .replace(/\/readme\.\w+$/i, "/index.md")
      .replace(/\.\w+$/, ".html");
    const addresses = [
      address,
      address.replace(/\/index\.html$/, "/"),
      ...(chapter?.rank === 0 ? ["/", "/index.html"] : []),
    ];
    return {
      ...(chapter?.title && { title: chapter.title }),
      ...(chapter && { order: [chapter.rank] }),
      addresses: [...new Set(addresses)],
      leftOutOf: isSearched(file) ? [] : ["search"],
    };
  };

  return {
    folders: [{ path: source, at: TOP, holds: "pages" }],
    ...(title && { title }),
    basePath: basePathOf(plainText(settingAt(html, "site-url"))),
    menuFiles: [summaryFile],
    summary: { file: summaryFile, base: source },
    redirects: fieldsOf(settingAt(html, "redirect")?.value).flatMap(redirectOf),
    exclusionOf,
    factsOf,
    menuOf: () => summary.menu,
  };
}

/** The innermost path that says anything decides. */
function readSearchedPaths(chapters: Field | undefined, source: FilePath): (file: FilePath) => boolean {
  const byPath = new Map(
    fieldsOf(chapters?.value).map((field) => [pathFrom(source, field.key), settingAt(field, "enable")]),
  );
  return (file) => {
    const nearest = [file, ...foldersAbove(file)].map((path) => byPath.get(path)).find((field) => field !== undefined);
    return !nearest || booleanOf(nearest.value) !== false;
  };
}

function reportPreprocessors(preprocessors: readonly Field[], report: Report): void {
  for (const { key, at } of preprocessors.filter(({ key }) => HIDING_PREPROCESSORS.test(key))) {
    const cause = `the preprocessor ${quote(key)} hides chapters, and Gatefold does not run it`;
    report.error(
      at,
      "hiding-program",
      cause,
      "give those chapters an `acl`, or take them out of SUMMARY.md; then remove it",
    );
  }
  const unknown = preprocessors.filter(
    ({ key }) => !HARMLESS_PREPROCESSORS.test(key) && !HIDING_PREPROCESSORS.test(key),
  );
  warnOfPrograms(
    "preprocessors",
    unknown.map(({ key, at }) => ({ text: key, at })),
    report,
  );
}

/** A browser follows it from the old address, so a relative target starts there. It never sends a fragment. */
function redirectOf(field: Field): Redirect[] {
  const [from, target] = [addressOf(field.key), plainText(field)];
  if (!target || from.includes("#")) return [];
  const isRelative = !isOutsideUrl(target) && !target.startsWith("/");
  const to = isRelative ? addressOf(normalisePath(filePath(`${folderOf(from)}/${target}`)) ?? "") : target;
  return [{ from, to, at: field.at }];
}

import { quote, type Report } from "../../base/diagnostic.js";
import { baseName, folderOf, pageExtensionOf } from "../../base/paths.js";
import { flagOf, type Word } from "../../model/fields.js";
import type { Exclusion } from "../../model/generator.js";
import type { Field } from "../../model/yaml.js";
import { reportIdlePatterns } from "../common/idle-patterns.js";
import { type Matches, matchGitignore, matchRegexes } from "../common/patterns.js";
import { itemsOf, literalList, literalSetting, plainText, settingAt } from "../common/settings-file.js";
import { wildcardMatcher } from "../common/wildcards.js";
import type { Docs } from "./docs.js";
import { named } from "./plugins.js";
import { EXCLUDING_KEYS } from "./settings.js";

const BY_DEFAULT = [".*", "/templates/"];

/** By the file's path from the pages' folder. */
export function readExclusions(docs: Docs, report: Report): ReadonlyMap<string, Exclusion> {
  const { settings, plugins, paths } = docs;
  const exclusions = new Map<string, Exclusion>();
  const add = (matches: Matches, where: string): void => {
    for (const [path, { text, at }] of matches) {
      const isDefault = at.line === 0;
      exclusions.set(
        path,
        isDefault
          ? { cause: `MkDocs leaves out ${quote(text)}` }
          : { cause: `${quote(text)} stands under ${where}`, at },
      );
    }
  };
  const defaults = BY_DEFAULT.map((text) => ({ text, at: { file: docs.top, line: 0 } }));
  const linesOf = (key: string): Word[] => patternLines(literalSetting(settingAt(settings, key), report), report);
  add(matchGitignore([...defaults, ...linesOf("exclude_docs")], paths, report), "`exclude_docs`");
  add(matchGitignore(linesOf("draft_docs"), paths, report), "`draft_docs`");
  for (const path of readmesBesideIndex(paths, exclusions)) exclusions.set(path, { cause: "index.md lies beside it" });

  for (const plugin of named(plugins, "exclude")) {
    const regexes = literalList(settingAt(plugin, "regex"), report);
    add(
      matchRegexes(regexes, paths, (path) => [path], report, { atStart: true }),
      "the plugin `exclude`",
    );
    for (const glob of literalList(settingAt(plugin, "glob"), report)) {
      const matched = paths.filter(wildcardMatcher(glob.text, "fnmatch"));
      add(new Map(matched.map((path) => [path, glob])), "the plugin `exclude`");
    }
  }
  for (const { text, at } of named(plugins, "i18n").flatMap((plugin) => unbuiltLocales(plugin, report))) {
    for (const path of paths.filter((each) => each.startsWith(`${text}/`) || baseName(each).includes(`.${text}.`))) {
      exclusions.set(path, { cause: `the language ${quote(text)} is not built`, at });
    }
  }
  const scope = { ...docs, isExcluded: (path: string) => exclusions.has(path) };
  for (const key of EXCLUDING_KEYS) reportIdlePatterns(settingAt(settings, key), scope, report);
  for (const plugin of named(plugins, "exclude")) reportIdlePatterns(settingAt(plugin, "glob"), scope, report);
  return exclusions;
}

/** The gitignore patterns of a setting, a line each. */
export function patternLines(field: Field | undefined, report: Report): Word[] {
  const firstLine = field?.value.kind === "text" && field.value.literal ? 1 : 0;
  return literalList(field, report).flatMap(({ text, at }) =>
    text.split("\n").flatMap((written, index) => {
      const line = written.trim();
      const place = { ...at, line: at.line + firstLine * (index + 1) };
      if (line === "" || line.startsWith("#")) return [];
      // A comment after a pattern is part of it, so it matches nothing. But its author meant to hide something.
      const comment = line.startsWith("!") ? -1 : line.search(/\s#/);
      const texts = comment < 0 ? [line] : [line, line.slice(0, comment).trimEnd()];
      return texts.map((each) => ({ text: each, at: place }));
    }),
  );
}

function readmesBesideIndex(paths: readonly string[], excluded: ReadonlyMap<string, Exclusion>): string[] {
  const isPageCalled = (stem: string) => (path: string) =>
    pageExtensionOf(path) !== "" && baseName(path) === stem + pageExtensionOf(path);
  const folders = new Set(
    paths
      .filter(isPageCalled("index"))
      .filter((path) => !excluded.has(path))
      .map(folderOf),
  );
  return paths.filter(isPageCalled("README")).filter((path) => folders.has(folderOf(path)));
}

/** Of the plugin mkdocs-static-i18n. */
function unbuiltLocales(plugin: Field, report: Report): Word[] {
  const [only] = literalList(settingAt(plugin, "build_only_locale"), report);
  const languages = settingAt(plugin, "languages");
  return itemsOf(languages?.value).flatMap((value) => {
    const language = { key: "languages", at: value.at, value };
    const isBuilt = flagOf(literalSetting(settingAt(language, "build"), report), report) ?? true;
    const locale = plainText(settingAt(language, "locale"));
    return locale === undefined || (only ? only.text === locale : isBuilt) ? [] : [{ text: locale, at: value.at }];
  });
}

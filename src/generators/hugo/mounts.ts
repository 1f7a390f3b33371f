// Which of the repository's folders hold Hugo's pages and static files.

import { quote, type Report } from "../../base/diagnostic.js";
import { type FilePath, filePath, inFolder, normalisePath, TOP } from "../../base/paths.js";
import type { Word } from "../../model/fields.js";
import type { Exclusion, SiteFolder } from "../../model/generator.js";
import { listOrNone } from "../../model/mount.js";
import type { Source } from "../../model/source.js";
import type { Field } from "../../model/yaml.js";
import { pathsDownTo } from "../common/globs.js";
import {
  fieldsOf,
  itemsOf,
  literalList,
  pathFrom,
  pathSetting,
  plainText,
  settingAt,
} from "../common/settings-file.js";
import { isInstalled } from "../common/site-files.js";
import { reportMisspeltKeys } from "../common/unread-keys.js";
import { wildcardMatcher } from "../common/wildcards.js";
import type { Dimensions } from "./dimensions.js";

const COMPONENTS = ["content", "static", "assets"] as const;

export type Mount = {
  readonly source: FilePath;
  readonly component: (typeof COMPONENTS)[number];
  /** Below the component's top. */
  readonly target: string;
  /** Of the files whose names state none. */
  readonly language: string;
  /** Takes a path from `source`. */
  exclusionOf(path: string): Exclusion | undefined;
};

export function readMounts(repository: Source, top: FilePath, dimensions: Dimensions, report: Report): Mount[] {
  const { defaultLanguage, languages, settingsFor } = dimensions;
  const settings = settingsFor(defaultLanguage);
  const written = itemsOf(settingAt(settings, "module", "mounts")?.value).map(fieldsOf);
  const own = written.flatMap((fields) => mountOf(repository, fields, top, dimensions, report));
  const isMounted = (component: string): boolean => written.some((fields) => targetOf(fields)[0] === component);

  const usual = COMPONENTS.filter((component) => !isMounted(component)).flatMap((component) =>
    languages.flatMap((language) => {
      const key = { content: /^contentdir$/, static: /^staticdir\d*$/, assets: /^assetdir$/ }[component];
      const named = settingsFor(language).filter((field) => key.test(field.key.toLowerCase()));
      const sources = named.flatMap((field) =>
        itemsOf(field.value).flatMap((value) => pathSetting({ ...field, value }, top, report) ?? []),
      );
      return (named.length > 0 ? sources : [inFolder(top, component)]).map((source) =>
        plainMount(source, component, language),
      );
    }),
  );
  const themes = pathFrom(top, plainText(settingAt(settings, "themesDir")) ?? "themes");
  const ofThemes =
    themes === null ? [] : themesOf(settings).flatMap(({ text }) => pathFrom(themes, `${text}/static`) ?? []);
  // A language without a folder of its own shares the default's, and marks its files by name.
  const distinct = usual.filter((mount, index) => usual.findIndex(({ source }) => source === mount.source) === index);
  const all = [...own, ...distinct, ...ofThemes.map((source) => plainMount(source, "static", defaultLanguage))];
  return all.filter(({ component, source }) => component === "content" || !isInstalled(source));
}

export function themesOf(settings: readonly Field[]): Word[] {
  return itemsOf(settingAt(settings, "theme")?.value).map((value) => ({
    text: plainText({ value }) ?? "",
    at: value.at,
  }));
}

function plainMount(source: FilePath, component: Mount["component"], language: string): Mount {
  return { source, component, target: "", language, exclusionOf: () => undefined };
}

function targetOf(fields: readonly Field[]): string[] {
  return (normalisePath(plainText(settingAt(fields, "target")) ?? "") ?? "").split("/");
}

function mountOf(
  repository: Source,
  fields: readonly Field[],
  top: FilePath,
  dimensions: Dimensions,
  report: Report,
): Mount[] {
  const [first, ...below] = targetOf(fields);
  const component = COMPONENTS.find((each) => each === first);
  const [written] = literalList(settingAt(fields, "source"), report);
  if (!component || !written) return [];
  const source = written.text.startsWith("/") ? null : pathFrom(top, written.text);
  if (source === null || listOrNone(repository, source).length === 0) {
    const cause = `the mount ${quote(written.text)} is no folder of this repository, so its pages are not published`;
    if (component === "content") report.warn(written.at, "outside-pages", cause, "copy them into the pages' folder");
    return [];
  }
  const languages = dimensions.languagesIn(fields) ?? [dimensions.defaultLanguage];
  const language = languages.find((each) => !dimensions.isDisabled(each)) ?? languages[0];
  const limit = dimensions.limitIn(fields);
  const isFiltered = fileFilter(fields, report);
  const exclusionOf = (path: string): Exclusion | undefined =>
    limit || language === undefined
      ? { cause: "its mount is only for some languages, versions or roles", at: limit?.at ?? written.at }
      : isFiltered(path);
  return [
    { source, component, target: below.join("/"), language: language ?? dimensions.defaultLanguage, exclusionOf },
  ];
}

function fileFilter(fields: readonly Field[], report: Report): (path: string) => Exclusion | undefined {
  reportMisspeltKeys(fields, ["files", "excludeFiles", "includeFiles"], report);
  const globsUnder = (key: string): Word[] => literalList(settingAt(fields, key), report);
  const older = [
    ...globsUnder("excludeFiles").map(({ text, at }) => ({ text: `! ${text}`, at })),
    ...globsUnder("includeFiles"),
  ];
  const globs = [...older, ...globsUnder("files")].map(({ text, at }) => ({
    at,
    admits: !text.startsWith("! "),
    matches: wildcardMatcher(text.replace(/^(! )?\/?/, "/"), "hugo"),
  }));
  const firstAdmitting = globs.find(({ admits }) => admits);
  return (path) => {
    const deciding = pathsDownTo(path).map((each) => globs.find(({ matches }) => matches(`/${each}`)));
    const refusing = deciding.find((glob) => glob?.admits === false) ?? (deciding.at(-1) ? undefined : firstAdmitting);
    return refusing && { cause: "its mount leaves it out", at: refusing.at };
  };
}

/** Other languages' folders lie under their codes, as in their addresses. */
export function siteFoldersOf(mounts: readonly Mount[], top: FilePath, { defaultLanguage }: Dimensions): SiteFolder[] {
  const folders = mounts.map(({ source, component, target, language }): SiteFolder => {
    const prefix = component === "content" && language !== defaultLanguage ? language : "";
    return {
      path: source,
      at: filePath(normalisePath(`${prefix}/${target}`) ?? ""),
      holds: component === "content" ? "pages" : "static",
      ...(prefix !== "" && { copies: filePath(target) }),
    };
  });
  const pages = folders.filter(({ holds }) => holds === "pages");
  const first = pages.find(({ at }) => at === TOP) ?? pages[0] ?? { path: inFolder(top, "content"), holds: "pages" };
  const all = [{ ...first, at: TOP }, ...folders];
  return all.filter((folder, index) => all.findIndex(({ path }) => path === folder.path) === index);
}

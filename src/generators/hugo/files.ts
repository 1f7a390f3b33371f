// The files in Hugo's mounts, and what their paths say of them.

import { groupBy } from "../../base/collections.js";
import { quote, type Report } from "../../base/diagnostic.js";
import { baseName, type FilePath, filePath, folderOf } from "../../base/paths.js";
import type { Word } from "../../model/fields.js";
import type { Exclusion } from "../../model/generator.js";
import type { Source } from "../../model/source.js";
import { pathsDownTo } from "../common/globs.js";
import { matchRegexes } from "../common/patterns.js";
import { literalList, settingAt } from "../common/settings-file.js";
import { filesBelow } from "../common/site-files.js";
import { addressOf, pathWithin } from "../common/site-paths.js";
import type { Dimensions } from "./dimensions.js";
import type { Mount } from "./mounts.js";

export type SiteFile = {
  readonly file: FilePath;
  readonly mount: Mount;
  readonly language: string;
  /** Its folder below the top of the content, without `/` at the start. */
  readonly folder: string;
  /** Its name without language and extension. */
  readonly stem: string;
  /** What else stands before its extension, such as `_role_member_`. */
  readonly tags: readonly string[];
  /** Whether Hugo makes a page of it, in any format, unless it lies in a bundle. */
  readonly isContent: boolean;
  /** Why Hugo does not even see it. It then makes no bundle, and hands nothing down. */
  readonly skipped: Exclusion | undefined;
};

const CONTENT_EXTENSION = /\.(md|markdown|mdown|html?|org|ad|adoc|asciidoc|rst|pdc|pandoc)$/i;

export function isBundleIndex(file: FilePath): boolean {
  return /^_?index\./i.test(baseName(file)) && CONTENT_EXTENSION.test(file);
}

export function readFiles(
  repository: Source,
  top: FilePath,
  mounts: readonly Mount[],
  dimensions: Dimensions,
  report: Report,
): ReadonlyMap<FilePath, SiteFile> {
  const files = new Map<FilePath, SiteFile>();
  // The innermost folder holds a file. Of several mounts of that folder, one that publishes it counts.
  const bySource = [...groupBy(mounts, ({ source }) => source)].sort(([a], [b]) => b.length - a.length);
  for (const [source, alike] of bySource) {
    for (const file of filesBelow(repository, source).filter((each) => !files.has(each))) {
      const path = pathWithin(source, file) ?? "";
      const mount = alike.find((each) => !dimensions.isDisabled(each.language) && !each.exclusionOf(path)) ?? alike[0];
      files.set(file, describe(file, mount, path, dimensions));
    }
  }

  const content = [...files.values()].filter(({ mount }) => mount.component === "content");
  const settings = dimensions.settingsFor(dimensions.defaultLanguage);
  const patterns = literalList(settingAt(settings, "ignoreFiles"), report).flatMap(withoutMachinePath);
  // Hugo matches the absolute path of each file and folder. Some write the path from the site's top, meaning the same.
  const spellings = (file: string): string[] =>
    [`/${file}`, pathWithin(top, filePath(file)) ?? file].flatMap(pathsDownTo);
  const ignored = matchRegexes(
    patterns,
    content.map(({ file }) => file),
    spellings,
    report,
  );
  for (const each of content) {
    const pattern = ignored.get(each.file);
    if (!pattern) continue;
    files.set(each.file, {
      ...each,
      skipped: { cause: `${quote(pattern.text)} stands under \`ignoreFiles\``, at: pattern.at },
    });
  }
  return files;
}

function describe(file: FilePath, mount: Mount, path: string, { languages }: Dimensions): SiteFile {
  const [first = "", ...inner] = baseName(path)
    .replace(/\.[^.]*$/, "")
    .split(".");
  const languageIn = (part: string): string | undefined =>
    languages.find((each) => [each, `_language_${each}_`].includes(part.toLowerCase()));
  const isTag = (part: string): boolean => /^_(role|version)_.+_$/i.test(part);
  const inContent = mount.component === "content";
  const isPassedOver = inContent && /(^|\/)[.#]|~(\/|$)/.test(path);
  return {
    file,
    mount,
    language: (inContent && inner.map(languageIn).findLast(Boolean)) || mount.language,
    folder: addressOf(mount.target, folderOf(path)).slice(1),
    stem: [first, ...inner.filter((part) => !languageIn(part) && !isTag(part))].join("."),
    tags: inner.filter(isTag),
    isContent: inContent && CONTENT_EXTENSION.test(file),
    skipped: isPassedOver
      ? { cause: "Hugo passes over names that start with . or #, or end in ~" }
      : mount.exclusionOf(path),
  };
}

/** A pattern may spell out where the site lay on its author's machine. */
function withoutMachinePath(pattern: Word): Word[] {
  const tail = /^\^?\/.+?(\/content\/.*)/s.exec(pattern.text)?.[1];
  return tail === undefined ? [pattern] : [pattern, { ...pattern, text: tail }];
}

export function isIndex({ stem }: SiteFile): boolean {
  return /^_?index$/i.test(stem);
}

export function isBranch({ stem }: SiteFile): boolean {
  return stem.toLowerCase() === "_index";
}

/** From `/`, with a hyphen for each space: "/docs/Green-Tea" for `docs/Green Tea.md` and `docs/Green Tea/index.md`. */
export function logicalPathOf(page: SiteFile): string {
  return addressOf(page.folder, isIndex(page) ? "" : page.stem).replaceAll(" ", "-");
}

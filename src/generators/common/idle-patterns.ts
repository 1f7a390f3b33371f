// A tool's patterns may match nothing, since most name what is not committed. But one that just misses a page, which is
// then published, is a slip.

import { lazy } from "../../base/collections.js";
import { quote, type Report } from "../../base/diagnostic.js";
import { type FilePath, foldPath, inFolder, pageExtensionOf } from "../../base/paths.js";
import { withinEdits } from "../../base/suggest.js";
import type { Word } from "../../model/fields.js";
import type { Source } from "../../model/source.js";
import type { Field } from "../../model/yaml.js";
import { pathsDownTo } from "./globs.js";
import { exists, itemsOf, pathFrom, plainText } from "./settings-file.js";
import { filesBelow } from "./site-files.js";
import { pathWithin } from "./site-paths.js";

/** `isExcluded` takes a path from `folder`, at which the patterns start. */
export type PatternScope = {
  readonly repository: Source;
  readonly folder: FilePath;
  isExcluded(path: string): boolean;
};

const CODE = "idle-pattern";
const MAX_PATTERNS = 500;
/** Shorter names are too often one letter apart. */
const MIN_MISSPELT = 6;
const WHOLE_FOLDER = /\/(\*\*?(\/\*)?(\.mdx?)?)?$/;
/** Settings list the repository's own papers by habit, beside pages such as `changelog.md`. */
const PAPERS = /^(AUTHORS|CHANGELOG|CODE_OF_CONDUCT|CONTRIBUTING|LICEN[CS]E|MIGRATION|README|SECURITY)(\.\w+)?$/;

/** `setting` lists patterns, as items or as lines. */
export function reportIdlePatterns(setting: Field | undefined, scope: PatternScope, report: Report): void {
  const published = lazy(() => publishedPaths(scope));
  for (let lost = setting?.replaced; lost; lost = lost.replaced) {
    if (!patternsIn(lost).some(({ text }) => published().has(foldPath(nameIn(text))))) continue;
    const cause = `${quote(lost.key)} stands again further down, so this one has no effect`;
    report.error(lost.at, CODE, cause, "join the two into one");
  }
  for (const { text, at } of patternsIn(setting).filter((pattern) => !PAPERS.test(pattern.text))) {
    const name = nameIn(text);
    const file = inFolder(scope.folder, name);
    // It is spelt rightly, even if another pattern brings its pages back.
    if (file === pathFrom(scope.folder, name) && exists(scope.repository, file)) continue;
    const meant = readingsOf(text, scope.folder)
      .map((each) => published().get(foldPath(each)))
      .find(Boolean);
    const isNear = (path: string): boolean => withinEdits(foldPath(name), foldPath(path), 1);
    const path = meant ?? (name.length >= MIN_MISSPELT ? [...published().values()].find(isNear) : undefined);
    if (path === undefined) continue;
    const cause = `the pattern ${quote(text)} does not match ${quote(path)}, which is published`;
    const fix = `to leave that out, write ${quote(path)} as a pattern of its own; if not, remove this one`;
    if (meant) report.error(at, CODE, cause, fix);
    else report.warn(at, CODE, cause, fix);
  }
}

function patternsIn(setting: Field | undefined): Word[] {
  const lines = itemsOf(setting?.value).flatMap((value) =>
    (plainText({ value }) ?? "").split("\n").map((line) => ({ text: line.trim(), at: value.at })),
  );
  return lines.filter(({ text }) => /^[^#!]/.test(text)).slice(0, MAX_PATTERNS);
}

/** The file or folder that a pattern names outright. */
function nameIn(pattern: string): string {
  return pattern.replace(/^\//, "").replace(WHOLE_FOLDER, "");
}

/** What it would name without the usual slips: marks of YAML, several on a line, `\`, or the pages' folder before it. */
function readingsOf(pattern: string, folder: FilePath): string[] {
  const bare = pattern.replace(/^- |\s#.*|["']/g, "").replaceAll("\\", "/");
  const names = [bare, ...bare.split(/[\s,]+/)].map((each) => nameIn(each.replace(/^\.\//, "")));
  const starts = folder.split("/").map((_, index, steps) => `${steps.slice(index).join("/")}/`);
  return names.flatMap((name) => [
    name,
    ...starts.flatMap((start) => (name.startsWith(start) ? name.slice(start.length) : [])),
  ]);
}

/** Each page, and each folder of pages, of which nothing is left out. By its folded path. */
function publishedPaths({ repository, folder, isExcluded }: PatternScope): Map<string, string> {
  const pages = filesBelow(repository, folder)
    .filter((file) => pageExtensionOf(file) !== "")
    .map((file) => pathWithin(folder, file) ?? file);
  const excluded = new Set(pages.filter(isExcluded).flatMap(pathsDownTo));
  const paths = pages.flatMap(pathsDownTo).filter((path) => !excluded.has(path));
  return new Map(paths.map((path) => [foldPath(path), path]));
}

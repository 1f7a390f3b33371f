import { lazy } from "../../base/collections.js";
import { quote, type Report } from "../../base/diagnostic.js";
import { baseName, type FilePath, folderOf, inFolder, pageExtensionOf } from "../../base/paths.js";
import type { Word } from "../../model/fields.js";
import type { Exclusion } from "../../model/generator.js";
import { listOrNone } from "../../model/mount.js";
import type { Source } from "../../model/source.js";
import type { Field } from "../../model/yaml.js";
import { globFinder, pathsDownTo } from "../common/globs.js";
import { literalList, literalSetting, pathFrom, plainText, settingAt } from "../common/settings-file.js";
import { pathWithin } from "../common/site-paths.js";
import { type Collections, DATED_NAME } from "./collections.js";

const ALWAYS_EXCLUDED = /^(gemfiles|Gemfile|node_modules|vendor\/(bundle|cache|gems|ruby)\/)/;
const SPECIAL_NAME = /^[._#~]|[~.]$/;

export function readExclusions(
  repository: Source,
  settings: Field,
  collections: Collections,
  report: Report,
): (file: FilePath) => Exclusion | undefined {
  const [include = [], exclude = []] = ["include", "exclude"].map((key) =>
    literalList(settingAt(settings, key), report),
  );
  const including = entryFinder(include, report);
  const excluding = entryFinder(
    exclude.filter(({ text }) => !include.some((each) => each.text === text)),
    report,
  );
  const limit = literalSetting(settingAt(settings, "limit_posts"), report);
  const output = pathFrom(folderOf(settings.at.file), plainText(settingAt(settings, "destination")) ?? "_site");
  const oldPosts = lazy(() => {
    const folder = inFolder(collections.folder, "_posts");
    const newestFirst = postsIn(repository, folder).sort((a, b) => (baseName(a) < baseName(b) ? 1 : -1));
    return new Set(newestFirst.slice(Number(plainText(limit)) || newestFirst.length));
  });

  return (file) => {
    const inSite = pathWithin(collections.source, file) ?? file;
    const { collection, path, date } = collections.placeOf(file);
    if (collection && !collection.hasOutput)
      return { cause: "its collection has no `output: true`", at: collection.declaredAt };
    // `include` matches names, and reaches into no excluded folder, unless it gives a file's whole path.
    const steps = include.some(({ text }) => text === inSite)
      ? []
      : pathsDownTo(inSite).filter((each) => !including(baseName(each)));
    const entry = steps.map(excluding).find(Boolean);
    if (entry) return { cause: `\`exclude\` has ${quote(entry.text)}`, at: entry.at };
    if (
      ALWAYS_EXCLUDED.test(inSite) ||
      (output && pathWithin(collections.source, output) && file.startsWith(`${output}/`))
    )
      return { cause: "Jekyll never reads its folder" };
    const special = steps.find((each) => {
      const name = baseName(each);
      const isCollection = collection !== undefined && name === `_${collection.name}`;
      return SPECIAL_NAME.test(name) && !isCollection;
    });
    if (special !== undefined) return { cause: `Jekyll passes over a name such as ${quote(baseName(special))}` };
    if (/\.mdx$/i.test(path)) return { cause: "Jekyll makes no page of an .mdx file" };
    if (collection?.name !== "posts" || pageExtensionOf(path) === "") return undefined;
    if (!date) return { cause: "it lies in _posts, and its name does not start with a date" };
    return limit && oldPosts().has(file) ? { cause: "it is past `limit_posts`", at: limit.at } : undefined;
  };
}

/** An entry matches as a glob, in which a star passes `/`, and also as the start of a path. */
function entryFinder(entries: readonly Word[], report: Report): (path: string) => Word | undefined {
  const matchingGlob = globFinder(entries, report, { bash: true });
  const starts = entries
    .map((entry) => ({ entry, start: entry.text.replace(/^\.?\//, "") }))
    .filter(({ start }) => start !== "");
  return (path) => matchingGlob(path) ?? starts.find(({ start }) => path.startsWith(start))?.entry;
}

function postsIn(repository: Source, folder: FilePath): FilePath[] {
  return listOrNone(repository, folder).flatMap(({ name, kind }) => {
    if (kind === "folder") return postsIn(repository, inFolder(folder, name));
    return DATED_NAME.test(name) ? [inFolder(folder, name)] : [];
  });
}

// `if` in front matter shows a page, and those below it in the menu, only to some visitors. Gatefold cannot tell which,
// so it makes them drafts.

import { memoize } from "../../base/collections.js";
import { quote, Report } from "../../base/diagnostic.js";
import { baseName, type FilePath, foldersAbove } from "../../base/paths.js";
import { splitFrontMatter } from "../../model/front-matter.js";
import type { WrittenPage } from "../../model/generator.js";
import { LIMITS } from "../../model/limits.js";
import type { Source } from "../../model/source.js";
import { readText } from "../../model/text.js";
import type { Field } from "../../model/yaml.js";
import { findFile, settingAt } from "../common/settings-file.js";
import { pathWithin } from "../common/site-paths.js";
import type { Space } from "./spaces.js";

/** Gives the condition that holds for a page, its own or one from above. */
export function conditionFinder(
  repository: Source,
): (page: WrittenPage, space: Space, report: Report) => Field | undefined {
  // GitBook saves each page that has others below it as a README.md, so no other file need be read.
  const isReadme = (file: FilePath): boolean => /^readme\.md$/i.test(baseName(file));
  const conditionIn = memoize((file: FilePath) => {
    const text = isReadme(file) ? readText(repository, file, LIMITS.pageBytes, new Report()) : null;
    return text === null ? undefined : settingAt(splitFrontMatter(text, file, new Report())?.fields, "if");
  });

  return ({ file, fields }, space, report) => {
    const own = settingAt(fields, "if");
    if (own) {
      const child = isReadme(file)
        ? undefined
        : [...(space.summary?.files ?? [])].find(([, { parent }]) => parent === file)?.[0];
      const fix = "write `acl: {read: [a-group]}` in its place, here and for the pages below it in the menu";
      if (child)
        report.error(
          own.at,
          "condition",
          `this condition also hides ${quote(child)}, and Gatefold cannot evaluate it`,
          fix,
        );
      else report.warn(own.at, "condition", "Gatefold cannot evaluate this condition, so the page is a draft", fix);
      return own;
    }
    return pagesAbove(repository, file, space).map(conditionIn).find(Boolean);
  };
}

/** In the menu, from the inside out. Without SUMMARY.md, that is the folders. */
function pagesAbove(
  repository: Source,
  file: FilePath,
  { summary, root }: Pick<Space, "summary" | "root">,
): FilePath[] {
  if (!summary) {
    return foldersAbove(file)
      .filter((folder) => folder !== root && pathWithin(root, folder) !== undefined)
      .flatMap((folder) => findFile(repository, folder, ["README.md", "readme.md", "Readme.md"]) ?? []);
  }
  const parent = summary.files.get(file)?.parent;
  return parent === undefined ? [] : [parent, ...pagesAbove(repository, parent, { summary, root })];
}

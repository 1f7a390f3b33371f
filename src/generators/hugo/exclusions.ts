// The files that Hugo publishes under no front matter.

import { quote, type Report } from "../../base/diagnostic.js";
import { baseName, type FilePath, pageExtensionOf } from "../../base/paths.js";
import type { Word } from "../../model/fields.js";
import type { Exclusion } from "../../model/generator.js";
import type { Field } from "../../model/yaml.js";
import { fieldsOf, itemsOf, literalList, literalSetting, settingAt } from "../common/settings-file.js";
import type { ContentTree } from "./content.js";
import type { Dimensions } from "./dimensions.js";
import { logicalPathOf, type SiteFile } from "./files.js";
import { pageMatcher, type Target } from "./matchers.js";

const PICTURE = /\.(avif|gif|jpe?g|png|svg|webp)$/i;

const NO_PICTURE: Exclusion = { cause: "only pictures are taken from Hugo's assets" };
const FOR_OTHERS: Exclusion = { cause: "it is only for some versions or roles" };
const NO_PAGE: Exclusion = { cause: "Hugo makes no page of such a file" };

export function readExclusions(
  tree: ContentTree,
  dimensions: Dimensions,
  report: Report,
): (file: SiteFile) => Exclusion | undefined {
  const ofPages = new Map(
    dimensions.languages.map((language) => [
      language,
      readPageExclusions(dimensions.settingsFor(language), dimensions, report),
    ]),
  );
  const ourTags = [
    `_version_${dimensions.version}_`,
    ...(new Set(dimensions.roles).size === 1 ? [`_role_${dimensions.roles[0]}_`] : []),
  ];

  return (siteFile) => {
    const { file, mount, language, tags, isContent, skipped } = siteFile;
    if (dimensions.isDisabled(language)) return { cause: `the language ${quote(language)} is disabled` };
    if (skipped || mount.component === "static") return skipped;
    if (mount.component === "assets") return PICTURE.test(file) ? undefined : NO_PICTURE;
    if (tags.some((tag) => !ourTags.includes(tag.toLowerCase()))) return FOR_OTHERS;
    if (!isContent) return pageExtensionOf(file) !== "" || isProgram(file) ? NO_PAGE : undefined;
    const leaf = tree.leafAbove(siteFile);
    const isResource = leaf && (leaf.folder !== siteFile.folder || siteFile.stem.toLowerCase() !== "index");
    if (isResource) return { cause: `it is a resource of ${quote(leaf.file)}, and no page` };
    const [twin] = tree.indexesNamedLike(siteFile);
    if (twin) return { cause: `${quote(twin.file)} takes its place` };
    return ofPages.get(language)?.({ kind: tree.kindOf(siteFile), path: logicalPathOf(siteFile), language });
  };
}

/** A content adapter: a template that makes pages. */
function isProgram(file: FilePath): boolean {
  return /^_content\..*gotmpl$/.test(baseName(file));
}

function readPageExclusions(
  settings: readonly Field[],
  dimensions: Dimensions,
  report: Report,
): (page: Target) => Exclusion | undefined {
  const wordsUnder = (key: string): Word[] =>
    literalList(settingAt(settings, key), report).flatMap(({ text, at }) =>
      text.split(/[\s,]+/).map((word) => ({ text: word, at })),
    );
  const [kinds, rendered] = [wordsUnder("disableKinds"), wordsUnder("renderSegments")];
  const segments = rendered.map(({ text }) => {
    const segment = literalSetting(settingAt(settings, "segments", text), report);
    const [includes = [], excludes = []] = ["includes", "excludes"].map((key) =>
      itemsOf(settingAt(segment, key)?.value).map((value) => pageMatcher(fieldsOf(value), dimensions)),
    );
    return (page: Target): boolean =>
      segment !== undefined &&
      !excludes.some((matches) => matches(page)) &&
      (includes.length === 0 || includes.some((matches) => matches(page)));
  });
  return (page) => {
    const kind = kinds.find(({ text }) => text.toLowerCase() === page.kind);
    if (kind) return { cause: `${quote(kind.text)} stands under \`disableKinds\``, at: kind.at };
    const [first] = rendered;
    return first && !segments.some((holds) => holds(page))
      ? { cause: "it lies outside `renderSegments`", at: first.at }
      : undefined;
  };
}

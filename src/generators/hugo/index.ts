import { memoize } from "../../base/collections.js";
import { quote, Report, startOf } from "../../base/diagnostic.js";
import { required } from "../../base/invariant.js";
import { type FilePath, pageExtensionOf } from "../../base/paths.js";
import { someOf } from "../../base/plain-text.js";
import { readWhen } from "../../base/when.js";
import type { Exclusion, Generator, GeneratorSite, PageFacts, WrittenPage } from "../../model/generator.js";
import type { SortKey } from "../../model/menu.js";
import type { Source } from "../../model/source.js";
import type { Field } from "../../model/yaml.js";
import { constantsOf, exists, fieldsOf, plainText, settingAt, warnOfPrograms } from "../common/settings-file.js";
import { basePathOf } from "../common/site-paths.js";
import { reportMisspeltKeys, reportNestedKeys } from "../common/unread-keys.js";
import { addressesOf } from "./addresses.js";
import { readCascades } from "./cascade.js";
import { ContentTree } from "./content.js";
import { DATE_KEYS, dateOf, reportUnknownExpiry } from "./dates.js";
import { Dimensions, isTrue } from "./dimensions.js";
import { readExclusions } from "./exclusions.js";
import { isBranch, isBundleIndex, logicalPathOf, readFiles, type SiteFile } from "./files.js";
import { readMounts, siteFoldersOf } from "./mounts.js";
import { publishingOf, withholdsResources } from "./publishing.js";
import { holdsSettings, isSettingsFile, readSettings } from "./settings.js";
import { hidingShortcodesOf, isShortcodeFile } from "./shortcodes.js";
import { leftOutOf, menuOf, THEME_KEYS, unknownModulesOf } from "./themes.js";

const HUGO_KEYS =
  `build _build cascade categories headless images iscjklanguage keywords layout linktitle markup menu menus outputs
  resources sitemap sites slug summary translationkey type url weight`.split(/\s+/);

const HIDING_SETTINGS = ["ignoreFiles", "cascade", "disableKinds", "disableLanguages", "renderSegments", "contentDir"];

export const hugo: Generator = {
  label: "Hugo",
  isMarked: holdsSettings,
  mayRead: (file) => isSettingsFile(file) || isBundleIndex(file) || isShortcodeFile(file),
  readSite,
  keys: [...HUGO_KEYS, ...DATE_KEYS, ...THEME_KEYS],
};

function readSite(repository: Source, top: FilePath, report: Report): GeneratorSite {
  const dimensions = new Dimensions(readSettings(repository, top, report), report);
  const settings = dimensions.settingsFor(dimensions.defaultLanguage);
  const mounts = readMounts(repository, top, dimensions, report);
  const folders = siteFoldersOf(mounts, top, dimensions);
  const files = readFiles(repository, top, mounts, dimensions, report);
  const tree = new ContentTree(repository, files.values(), dimensions);
  const excludedByPlace = readExclusions(tree, dimensions, report);
  const withCascade = readCascades(tree, dimensions, report);
  const included = [...files.values()].filter((file) => !excludedByPlace(file));
  reportMisspeltKeys(settings, HIDING_SETTINGS, report);
  reportNestedKeys(settings, ["ignoreFiles"], report);
  reportUnknownExpiry(settings, report);
  reportWhatIsNotRead(included, settings, report);

  const excludedWith = memoize((owner: SiteFile): Exclusion | undefined => {
    const own = tree.fieldsOf(owner);
    if (!own) return { cause: `the front matter of ${quote(owner.file)} cannot be read` };
    const field = withholdsResources(owner, withCascade(owner, own, new Report()), dimensions);
    if (field) return { cause: `it belongs to ${quote(owner.file)}, which has ${quote(field.key)}`, at: field.at };
    return isBranch(owner) ? undefined : excludedByPlace(owner);
  });
  const exclusionOf = (path: FilePath): Exclusion | undefined => {
    const file = files.get(path);
    if (!file) return exists(repository, path) ? { cause: "it lies in none of Hugo's mounts" } : undefined;
    const byPlace = excludedByPlace(file);
    if (byPlace || file.mount.component !== "content") return byPlace;
    if (file.isContent) return isMarkdown(file) ? undefined : { cause: "Gatefold makes pages only of Markdown" };
    const owner = tree.ownerOf(file);
    return owner && excludedWith(owner);
  };

  const factsOf = ({ file, fields: own }: WrittenPage, pageReport: Report): PageFacts => {
    const page = files.get(file);
    if (!page) return { addresses: [] };
    const { language, mount } = page;
    const fields = withCascade(page, own, pageReport);
    const [title, label] = ["title", "linkTitle"].map((key) => plainText(settingAt(fields, key))?.trim());
    const date = dateOf("date", page, fields, dimensions.settingsFor(language));
    const order = orderOf(fields, date?.field);
    const target = { kind: tree.kindOf(page), path: logicalPathOf(page), language };
    return {
      ...(title && { title }),
      ...(label && { label }),
      ...(order && { order }),
      addresses: addressesOf({ ...target, fields, date, sections: tree.sectionsOf(page) }, dimensions),
      ...publishingOf(page, fields, dimensions),
      // A translation that lies beside its original would stand beside it in the one menu.
      leftOutOf: leftOutOf(fields, language !== mount.language),
    };
  };

  const [title, timezone, baseUrl] = ["title", "timeZone", "baseURL"].map((key) => plainText(settingAt(settings, key)));
  return {
    folders,
    ...(title && { title }),
    ...(timezone && { timezone }),
    basePath: basePathOf(baseUrl),
    values: valuesOf(settings),
    markup: {
      shortcodes: hidingShortcodesOf(repository, top),
      breaks: isTrue(settingAt(settings, "markup", "goldmark", "renderer", "hardWraps")),
      omitsHtml: !isTrue(settingAt(settings, "markup", "goldmark", "renderer", "unsafe")),
    },
    exclusionOf,
    factsOf,
    menuOf: () => menuOf(repository, required(folders[0], "the pages' folder").path, settings),
  };
}

/** In lower case, since Hugo's keys have none. */
function valuesOf(settings: readonly Field[]): Record<string, string> {
  const values = constantsOf("site.params.", fieldsOf(settingAt(settings, "params")?.value));
  return Object.fromEntries(Object.entries(values).map(([name, text]) => [name.toLowerCase(), text]));
}

function isMarkdown({ file }: SiteFile): boolean {
  return pageExtensionOf(file) !== "";
}

/** By weight, with none last, and then the newest first. */
function orderOf(fields: readonly Field[], date: Field | undefined): SortKey | undefined {
  const weight = Math.trunc(Number(plainText(settingAt(fields, "weight"))));
  const moment = readWhen(plainText(date) ?? "", "UTC");
  const time = typeof moment === "number" ? moment : 0;
  return weight || time ? [weight || Number.MAX_SAFE_INTEGER, -time] : undefined;
}

function reportWhatIsNotRead(files: readonly SiteFile[], settings: readonly Field[], report: Report): void {
  warnOfPrograms("themes and modules", unknownModulesOf(settings), report);
  const others = files.filter((file) => file.isContent && !isMarkdown(file));
  if (others[0]) {
    const names = others.map(({ file }) => quote(file));
    const cause = `Gatefold makes pages only of Markdown, so it does not publish ${someOf(names, 3)}`;
    report.warn(startOf(others[0].file), "not-markdown", cause, "rewrite in Markdown those that readers need");
  }
  const drafts = settingAt(settings, "buildDrafts");
  if (drafts && isTrue(drafts)) {
    const cause = "Hugo publishes this site's drafts, but a page that says `draft: true` stays a draft in Gatefold";
    report.warn(drafts.at, "drafts-kept", cause, "to publish them too, add `draft` to `own_keys` in gatefold.yml");
  }
}

// `defaults`: front matter that the settings give to pages, by path and type.

import type { Report } from "../../base/diagnostic.js";
import { flagOf } from "../../model/fields.js";
import type { WrittenPage } from "../../model/generator.js";
import { type Field, foldKey } from "../../model/yaml.js";
import { globFinder, pathsDownTo } from "../common/globs.js";
import { fieldsOf, itemsOf, literalSetting, plainText, settingAt } from "../common/settings-file.js";
import { pathWithin } from "../common/site-paths.js";
import { fieldsBelow, reportInheritedRules } from "../common/unread-keys.js";
import type { Collections } from "./collections.js";

/** Jekyll's older names. */
const TYPES: Readonly<Record<string, string>> = { page: "pages", post: "posts", draft: "drafts" };

/** Gives a page with its defaults before its own keys. Of two equal keys, the later counts. */
export function readDefaults(
  settings: Field,
  collections: Collections,
  report: Report,
): (page: WrittenPage) => WrittenPage {
  const defaults = literalSetting(settingAt(settings, "defaults"), report);
  for (let lost = defaults?.replaced; lost; lost = lost.replaced)
    reportInheritedRules(fieldsBelow(lost.value), [], "here, since `defaults` stands again further down", report);
  const sets = itemsOf(defaults?.value).map((set) => {
    const [written = "", type] = ["path", "type"].map((key) => plainText(settingAt(fieldsOf(set), "scope", key)));
    const path = written.replace(/^\.?\/|^\.$/, "");
    const matchingGlob = globFinder(path.includes("*") ? [{ text: path, at: set.at }] : [], report);
    const values = fieldsOf(settingAt(fieldsOf(set), "values")?.value);
    reportInheritedRules(values, ["published"], "under `defaults`", report);
    flagOf(settingAt(values, "published"), report);
    const misplaced = fieldsOf(set).filter(({ key }) => foldKey(key) !== "values");
    reportInheritedRules(
      [...misplaced, ...misplaced.flatMap(({ value }) => fieldsBelow(value))],
      [],
      "outside `values`",
      report,
    );
    const covers = (file: string): boolean => file.startsWith(path) || pathsDownTo(file).some(matchingGlob);
    return { covers, type: type && (TYPES[type] ?? type), rank: 2 * path.length + (type ? 1 : 0), values };
  });
  sets.sort((a, b) => a.rank - b.rank);

  return (page) => {
    const type = collections.placeOf(page.file).collection?.name ?? "pages";
    const paths = [collections.folder, collections.source].flatMap((folder) => pathWithin(folder, page.file) ?? []);
    const matching = sets.filter((set) => (set.type ?? type) === type && paths.some(set.covers));
    return { ...page, fields: [...matching.flatMap(({ values }) => values), ...page.fields] };
  };
}

// `defaults`: front matter that the settings give to pages, by path and type.

import { quote, type Report } from "../../base/diagnostic.js";
import type { WrittenPage } from "../../model/generator.js";
import { isRestriction } from "../../model/page.js";
import { type Field, foldKey } from "../../model/yaml.js";
import { globFinder, pathsDownTo } from "../common/globs.js";
import { fieldsOf, itemsOf, literalSetting, plainText, settingAt } from "../common/settings-file.js";
import { pathWithin } from "../common/site-paths.js";
import type { Collections } from "./collections.js";

/** Jekyll's older names. */
const TYPES: Readonly<Record<string, string>> = { page: "pages", post: "posts", draft: "drafts" };

/** Gives a page with its defaults before its own keys. Of two equal keys, the later counts. */
export function readDefaults(
  settings: Field,
  collections: Collections,
  report: Report,
): (page: WrittenPage) => WrittenPage {
  const sets = itemsOf(literalSetting(settingAt(settings, "defaults"), report)?.value).map((set) => {
    const [written = "", type] = ["path", "type"].map((key) => plainText(settingAt(fieldsOf(set), "scope", key)));
    const path = written.replace(/^\.?\/|^\.$/, "");
    const matchingGlob = globFinder(path.includes("*") ? [{ text: path, at: set.at }] : [], report);
    const values = fieldsOf(settingAt(fieldsOf(set), "values")?.value);
    for (const { key, at } of values.filter((field) => isRestriction(field) && foldKey(field.key) !== "published")) {
      report.error(
        at,
        "near-miss-key",
        `${quote(key)} has no effect under \`defaults\``,
        "give the folder an _acl.yml, or write it in each page",
      );
    }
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

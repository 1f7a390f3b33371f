import { existsSync, readFileSync } from "node:fs";
import { memoize } from "../base/collections.js";
import { quote, type Report } from "../base/diagnostic.js";
import type { Strings } from "../format/strings.js";
import { fileField, recordOf, textOf } from "../model/fields.js";
import { readYaml } from "../model/yaml.js";
import { packageFile } from "../system/package-files.js";
import type { WikiOutline } from "../wiki/wiki.js";

export const STRINGS_FILE = /^_theme\/strings\.ya?ml$/i;

/** The interface's wording: English, then the wiki's language if it ships, then the wiki's own `_theme/strings.yml`. */
export function readStrings({ source, listing, settings }: WikiOutline, report: Report): Strings {
  const translation = shipped(settings.language.replace(/-.*/, "").toLowerCase());
  const strings = { ...shipped("en"), ...translation };
  const file = listing.theme.find((path) => STRINGS_FILE.test(path));
  if (file !== undefined) {
    const own = recordOf(
      fileField(readYaml(source, file, report), file, report),
      Object.keys(strings),
      "string",
      report,
      "use a key from Gatefold's templates/strings/en.json",
    );
    for (const [key, field] of Object.entries(own)) strings[key] = (textOf(field, report) ?? "").replaceAll("\0", "");
  } else if (!translation && settings.fields.language) {
    const cause = `Gatefold has no wording in ${quote(settings.language)}, so the interface is in English`;
    report.warn(settings.fields.language.at, "no-translation", cause, "translate it in _theme/strings.yml");
  }
  // Every key is there, since the English file is what defines them.
  return strings as Strings;
}

/** Undefined if Gatefold has no translation into this language. */
const shipped = memoize((language: string): Readonly<Record<string, string>> | undefined => {
  const path = packageFile(`templates/strings/${language}.json`);
  return existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : undefined;
});

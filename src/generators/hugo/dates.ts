// Which key is a page's date, and when Hugo starts and stops publishing it.

import { type Report, startOf } from "../../base/diagnostic.js";
import { baseName } from "../../base/paths.js";
import { booleanOf } from "../../model/fields.js";
import type { Field } from "../../model/yaml.js";
import { itemsOf, plainText, settingAt } from "../common/settings-file.js";
import { logicalPathOf, type SiteFile } from "./files.js";

const DEFAULT_KEYS = {
  date: ["date", "publishdate", "lastmod"],
  publishDate: ["publishdate", "date"],
  expiryDate: ["expirydate"],
} as const;

const ALIASES: ReadonlyMap<string, readonly string[]> = new Map([
  ["publishdate", ["pubdate", "published"]],
  ["expirydate", ["unpublishdate"]],
  ["lastmod", ["modified"]],
]);

export const DATE_KEYS: readonly string[] = ["date", ...[...ALIASES].flat(2)];

const DATED_NAME = /^(\d{4}-\d\d-\d\d)(?:.(\d\d)-(\d\d)-(\d\d))?[ _-]*(.*)/s;

/** `slug` is the rest of the file's name, if the date came from there. */
export type PageDate = { readonly field: Field; readonly slug?: string };

/** From the first of the sources under `frontmatter` that the page has. Git's dates and the disk's lie in the past, so they hold nothing back. */
export function dateOf(
  which: keyof typeof DEFAULT_KEYS,
  page: SiteFile,
  fields: readonly Field[],
  settings: readonly Field[],
): PageDate | undefined {
  const written = settingAt(settings, "frontmatter", which);
  const sources = (
    written ? itemsOf(written.value).map((value) => plainText({ value })?.toLowerCase() ?? "") : [":default"]
  )
    .flatMap((source) => (source === ":default" ? DEFAULT_KEYS[which] : [source]))
    .flatMap((source) => [source, ...(ALIASES.get(source) ?? [])]);
  return sources.map((source) => (source === ":filename" ? dateInName(page) : dateUnder(source, fields))).find(Boolean);
}

function dateUnder(key: string, fields: readonly Field[]): PageDate | undefined {
  const field = settingAt(fields, key);
  // The year 1 is Go's way to say "no date".
  const isUnset = !field || booleanOf(field.value) !== undefined || /^\s*$|^0001-/.test(plainText(field) ?? "?");
  return isUnset ? undefined : { field };
}

function dateInName(page: SiteFile): PageDate | undefined {
  const [, day, hour, minute, second, slug] = DATED_NAME.exec(baseName(logicalPathOf(page))) ?? [];
  if (day === undefined) return undefined;
  const at = startOf(page.file);
  const text = hour === undefined ? day : `${day}T${hour}:${minute}:${second}`;
  return {
    field: { key: "the date in the file's name", at, value: { kind: "text", at, text } },
    ...(slug && { slug }),
  };
}

/** An expiry date from git or the disk would take pages down at a time that no committed file states. */
export function reportUnknownExpiry(settings: readonly Field[], report: Report): void {
  for (const value of itemsOf(settingAt(settings, "frontmatter", "expiryDate")?.value)) {
    if (!/^:(git|filemodtime)$/i.test(plainText({ value }) ?? "")) continue;
    report.error(
      value.at,
      "computed-setting",
      "Gatefold does not take expiry dates from git or the disk",
      "name a key of front matter instead",
    );
  }
}

// Where Hugo serves a page.

import { baseName, folderOf, normalisePath } from "../../base/paths.js";
import type { Field } from "../../model/yaml.js";
import { fieldsOf, itemsOf, plainText, settingAt } from "../common/settings-file.js";
import { addressOf } from "../common/site-paths.js";
import type { PageDate } from "./dates.js";
import { type Dimensions, isTrue } from "./dimensions.js";
import { pageMatcher, type Target } from "./matchers.js";

export type AddressedPage = Target & {
  readonly fields: readonly Field[];
  readonly date: PageDate | undefined;
  /** The folders above it that are sections, from the top. */
  readonly sections: readonly string[];
};

/** Its own address, and then its aliases. */
export function addressesOf(page: AddressedPage, dimensions: Dimensions): string[] {
  const { kind, path, language, fields } = page;
  const settings = dimensions.settingsFor(language);
  const isSet = (...keys: string[]): boolean => isTrue(settingAt(settings, ...keys));
  const prefix = language !== dimensions.defaultLanguage || isSet("defaultContentLanguageInSubdir") ? language : "";
  const tidy = (text: string): string => {
    const plain = isSet("removePathAccents") ? text.normalize("NFD").replace(/\p{Mn}/gu, "") : text;
    const kept = plain
      .replace(/[^\p{L}\p{N}\p{M}\s./_#+~@-]/gu, "")
      .trim()
      .replace(/-\s+-?|\s+-?/g, (gap) => (/^-.*-$/s.test(gap) ? "--" : "-"));
    return isSet("disablePathToLower") ? kept : kept.toLowerCase();
  };

  const slug = plainText(settingAt(fields, "slug")) || page.date?.slug;
  const url = plainText(settingAt(fields, "url"));
  const pattern = permalinkOf(page, settings, dimensions);
  const usual = kind === "page" && slug ? addressOf(folderOf(path), slug) : path;
  const isUgly = isSet("uglyURLs") || isSet("uglyURLs", page.sections[0] ?? "");
  const stem = addressOf(prefix, tidy(pattern === undefined ? usual : expand(pattern, page, slug)));
  const own = url
    ? asServed(addressOf(url.startsWith("/") ? "" : prefix, expand(url, page, slug, tidy)))
    : isUgly && kind === "page"
      ? `${stem}.html`
      : asFolder(stem);

  const aliases = itemsOf(settingAt(fields, "aliases")?.value).flatMap((value) => plainText({ value }) || []);
  const base = folderOf(addressOf(own));
  const resolved = aliases.map((alias) => {
    const address = addressOf(normalisePath(alias.startsWith("/") ? `${prefix}/${alias}` : `${base}/${alias}`) ?? "");
    return isUgly && !/\.html?$|\/$/.test(alias) ? `${address}.html` : asServed(address);
  });
  return [...new Set([own, ...resolved])];
}

const asFolder = (address: string): string => address.replace(/\/?$/, "/");
const asServed = (address: string): string => (/\.html?$/.test(address) ? address : asFolder(address));

function permalinkOf(page: AddressedPage, settings: readonly Field[], dimensions: Dimensions): string | undefined {
  const permalinks = settingAt(settings, "permalinks");
  if (permalinks?.value.kind === "list") {
    const entries = permalinks.value.items.map(fieldsOf);
    const entry = entries.find((fields) => pageMatcher(fieldsOf(settingAt(fields, "target")?.value), dimensions)(page));
    return page.kind === "home" ? undefined : plainText(settingAt(entry, "pattern"));
  }
  const section = page.sections[0] ?? "/";
  const forAnyPage = page.kind === "page" || page.kind === "term" ? settingAt(permalinks, section) : undefined;
  return plainText(settingAt(permalinks, page.kind, section) ?? forAnyPage);
}

function expand(
  pattern: string,
  { path, fields, date, sections }: AddressedPage,
  slug: string | undefined,
  tidy = (text: string) => text,
): string {
  const [, year = "0001", month = "01", day = "01"] = /^(\d{4})-(\d\d)-(\d\d)/.exec(plainText(date?.field) ?? "") ?? [];
  const when = new Date(`${year}-${month}-${day}`);
  const nameOf = (options: Intl.DateTimeFormatOptions): string =>
    when.toLocaleString("en", { ...options, timeZone: "UTC" });
  const [title, name] = [plainText(settingAt(fields, "title")) ?? "", baseName(path)];
  const tokens = new Map<string, () => string>(
    Object.entries({
      "year 2006": () => year,
      "06": () => year.slice(2),
      "month 01": () => month,
      "1": () => String(Number(month)),
      "monthname January": () => nameOf({ month: "long" }),
      Jan: () => nameOf({ month: "short" }),
      "day 02": () => day,
      "2": () => String(Number(day)),
      weekday: () => String(when.getUTCDay()),
      weekdayname: () => nameOf({ weekday: "long" }),
      yearday: () => String((when.getTime() - Date.parse(`${year}-01-01`)) / MILLISECONDS_PER_DAY + 1),
      "section sectionslug": () => sections[0] ?? "",
      title: () => title,
      slug: () => slug ?? title,
      "filename contentbasename": () => name,
      "slugorfilename slugorcontentbasename": () => slug ?? name,
    }).flatMap(([names, text]) => names.split(" ").map((each) => [each, text] as const)),
  );
  return pattern.replace(/(?<!\\):(\w+)(?:\[([^\]]*)\])?/g, (whole, token: string, slice: string | undefined) =>
    tidy(/^section(slug)?s$/.test(token) ? sliceOf(sections, slice).join("/") : (tokens.get(token)?.() ?? whole)),
  );
}

const MILLISECONDS_PER_DAY = 86_400_000;

/** As in `:sections[1:]`, `[:last]` and `[last]`. */
function sliceOf(sections: readonly string[], slice = ":"): readonly string[] {
  const [from, to] = slice
    .split(":")
    .map((bound) => (bound === "last" ? sections.length - 1 : bound === "" ? undefined : Number(bound)));
  return slice.includes(":") ? sections.slice(from, to) : sections.slice(from, (from ?? 0) + 1);
}

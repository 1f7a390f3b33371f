// What the usual themes for documentation, Book, Docsy and Hextra, make of a site.

import { type FilePath, inFolder } from "../../base/paths.js";
import { booleanOf, type Word } from "../../model/fields.js";
import type { PageFacts } from "../../model/generator.js";
import type { MenuItem } from "../../model/menu.js";
import type { Source } from "../../model/source.js";
import type { Field } from "../../model/yaml.js";
import { exists, fieldsOf, itemsOf, plainText, settingAt } from "../common/settings-file.js";
import { isOutsideUrl } from "../common/site-paths.js";
import { isOn } from "./dimensions.js";
import { themesOf } from "./mounts.js";
import { buildOption } from "./publishing.js";

export const THEME_KEYS: readonly string[] =
  `bookcollapsesection bookcomments bookflatsection bookhidden bookhref bookicon
  booksearchexclude booktoc breadcrumbs excludesearch next prev sidebar exclude_search hide_feedback hide_readingtime hide_summary icon main_menu manuallink math no_list
  simple_list toc toc_hide`.split(/\s+/);

const BOOK = /(^|\/)(hugo-)?book(\/v\d+)?$/i;
const DOCSY_OR_HEXTRA = /(^|\/)(docsy(\/dependencies|\/theme)?|hextra)$/i;

function modulesOf(settings: readonly Field[]): Word[] {
  const imports = itemsOf(settingAt(settings, "module", "imports")?.value).map(fieldsOf);
  const paths = imports
    .filter((fields) => !isOn(settingAt(fields, "disable")))
    .flatMap((fields) => settingAt(fields, "path") ?? []);
  return [...themesOf(settings), ...paths.map((field) => ({ text: plainText(field) ?? "", at: field.at }))];
}

export function unknownModulesOf(settings: readonly Field[]): Word[] {
  return modulesOf(settings).filter(({ text }) => !BOOK.test(text) && !DOCSY_OR_HEXTRA.test(text));
}

export function leftOutOf(fields: readonly Field[], isTranslation: boolean): NonNullable<PageFacts["leftOutOf"]> {
  const has = (...keys: string[]): boolean => isOn(settingAt(fields, "params", ...keys) ?? settingAt(fields, ...keys));
  const list = buildOption(fields, "list");
  if (list && (plainText(list) === "never" || booleanOf(list.value) === false)) return ["menu", "lists", "search"];
  return [
    ...(isTranslation || has("bookHidden") || has("toc_hide") || has("sidebar", "exclude") ? (["menu"] as const) : []),
    ...(has("bookSearchExclude") || has("exclude_search") || has("excludeSearch") ? (["search"] as const) : []),
  ];
}

/** The sections, between the links to other sites that the settings list. Book shows one section alone. */
export function menuOf(repository: Source, pages: FilePath, settings: readonly Field[]): MenuItem[] {
  const linksIn = (menu: string): MenuItem[] => {
    const entries = itemsOf((settingAt(settings, "menus", menu) ?? settingAt(settings, "menu", menu))?.value).map(
      fieldsOf,
    );
    const weightOf = (fields: readonly Field[]): number =>
      Number(plainText(settingAt(fields, "weight"))) || Number.MAX_SAFE_INTEGER;
    return entries
      .toSorted((a, b) => weightOf(a) - weightOf(b))
      .flatMap((fields) => {
        const [label, url] = ["name", "url"].map((key) => plainText(settingAt(fields, key)));
        return label && url && isOutsideUrl(url) ? [{ kind: "link", label, url }] : [];
      });
  };
  const section = inFolder(pages, plainText(settingAt(settings, "params", "BookSection")) ?? "docs");
  const showsSection = modulesOf(settings).some(({ text }) => BOOK.test(text)) && exists(repository, section);
  return [
    ...linksIn("before"),
    { kind: "folder", folder: showsSection ? section : pages },
    ...linksIn("main"),
    ...linksIn("after"),
  ];
}

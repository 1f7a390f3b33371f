// The menu of the theme Just the Docs, in which a page names its parent by title.

import { groupBy } from "../../base/collections.js";
import type { Report } from "../../base/diagnostic.js";
import type { FilePath } from "../../base/paths.js";
import type { WrittenPage } from "../../model/generator.js";
import type { MenuItem, SortKey } from "../../model/menu.js";
import type { Field } from "../../model/yaml.js";
import { fieldsOf, itemsOf, plainText, settingAt } from "../common/settings-file.js";
import type { Collections } from "./collections.js";

/** Pages of one title share their children, so a few pages can ask for very many entries. */
const MAX_ENTRIES = 200_000;

const THEME_SETTINGS = [
  "just_the_docs",
  "callouts",
  "aux_links",
  "search_enabled",
  "color_scheme",
  "nav_external_links",
  "heading_anchors",
];

type Entry = {
  readonly file: FilePath;
  readonly title: string;
  readonly order: number | string | undefined;
  text(key: string): string | undefined;
};

/** By the settings alone, so that no hidden page decides it. */
export function usesJustTheDocs(settings: Field): boolean {
  const themes = ["theme", "remote_theme"].map((key) => plainText(settingAt(settings, key)) ?? "");
  return /just-the-docs/.test(themes.join()) || THEME_SETTINGS.some((key) => settingAt(settings, key));
}

export function navOrderOf(fields: readonly Field[]): SortKey | undefined {
  const text = plainText(settingAt(fields, "nav_order"));
  return text === undefined ? undefined : [/^-?\d+(\.\d+)?$/.test(text) ? Number(text) : text];
}

/** `pages` have their defaults. */
export function justTheDocsMenu(
  settings: Field,
  pages: readonly WrittenPage[],
  collections: Collections,
  report: Report,
): MenuItem[] {
  const ignoresCase = plainText(settingAt(settings, "nav_sort")) === "case_insensitive";
  const byCollection = groupBy(pages, ({ file }) => collections.placeOf(file).collection?.name);
  let count = 0;
  const menuOf = (collection: string | undefined): MenuItem[] => {
    const entries = (byCollection.get(collection) ?? []).flatMap(entryOf).sort((a, b) => compare(a, b, ignoresCase));
    const byParent = groupBy(entries, ({ text }) => text("parent"));
    const below = (above: readonly string[]): MenuItem[] =>
      (byParent.get(above.at(-1)) ?? []).flatMap(({ file, title, text }): MenuItem[] => {
        const [grandParent, ancestor] = [text("grand_parent"), text("ancestor")];
        if ((grandParent && grandParent !== above.at(-2)) || (ancestor && !above.includes(ancestor))) return [];
        if (++count > MAX_ENTRIES) return [];
        const items = above.includes(title) ? [] : below([...above, title]);
        if (/^(desc|reversed)$/.test(text("child_nav_order") ?? "")) items.reverse();
        // The theme lists no page whose parent is missing, and so a hidden parent takes its children with it.
        return [{ kind: "page", file, items, takesItems: true }];
      });
    return below([]);
  };

  const links = itemsOf(settingAt(settings, "nav_external_links")?.value).map((link): MenuItem => {
    const [label = "", url = ""] = ["title", "url"].map((key) => plainText(settingAt(fieldsOf(link), key)));
    return { kind: "link", label, url };
  });
  const groups = fieldsOf(settingAt(settings, "just_the_docs", "collections")?.value)
    .filter((field) => plainText(settingAt(field, "nav_exclude")) !== "true")
    .map(
      (field): MenuItem => ({
        kind: "group",
        label: plainText(settingAt(field, "name")) ?? field.key,
        items: menuOf(field.key),
      }),
    );
  const menu = [...menuOf(undefined), ...links, ...groups];
  if (count > MAX_ENTRIES) {
    report.error(
      settings.at,
      "too-large",
      `the menu has more than ${MAX_ENTRIES} entries`,
      "give parents of one title a `grand_parent` or other titles",
    );
  }
  return menu;
}

function entryOf({ file, fields, heading }: WrittenPage): Entry[] {
  const text = (key: string): string | undefined => plainText(settingAt(fields, key));
  const title = text("title") ?? heading;
  return title === undefined || text("nav_exclude") === "true"
    ? []
    : [{ file, title, order: navOrderOf(fields)?.[0], text }];
}

/** Numbers first, then text, then the pages with no `nav_order`, by title. */
function compare(a: Entry, b: Entry, ignoresCase: boolean): number {
  const rank = ({ order }: Entry): number => (typeof order === "number" ? 0 : order === undefined ? 2 : 1);
  if (typeof a.order === "number" && typeof b.order === "number") return a.order - b.order;
  const [first = "", second = ""] = [a, b]
    .map(({ order, title }) => String(order ?? title))
    .map((text) => (ignoresCase ? text.toLowerCase() : text));
  return rank(a) - rank(b) || (first === second ? 0 : first < second ? -1 : 1);
}

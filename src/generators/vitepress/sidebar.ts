// VitePress shows one sidebar for each part of a site, below a bar that leads to the parts. Here they are one menu.

import type { Report } from "../../base/diagnostic.js";
import { type FilePath, folderOf } from "../../base/paths.js";
import { decodeOrKeep } from "../../base/url.js";
import type { MenuItem } from "../../model/menu.js";
import type { Field, Value } from "../../model/yaml.js";
import { warnOfComputedMenu } from "../common/program.js";
import { fieldsOf, itemsOf, plainText, settingAt } from "../common/settings-file.js";
import { addressOf, isOutsideUrl } from "../common/site-paths.js";

type FileAt = (address: string) => FilePath;

/** Undefined if no sidebar is written out. */
export function menuOf(settings: Field, fileAt: FileAt, report: Report): MenuItem[] | undefined {
  if (settings.value.kind !== "map") return undefined;
  const locales = fieldsOf(settingAt(settings, "locales")?.value);
  const root = locales.find(({ key }) => key === "root");
  const themes = [root, settings].map((each) => settingAt(each, "themeConfig"));
  const own = themeMenu(themes, fileAt, report);
  const translated = locales.flatMap((locale): MenuItem[] => {
    const items = locale === root ? [] : themeMenu([settingAt(locale, "themeConfig")], fileAt, report);
    return items.length > 0
      ? [{ kind: "group", label: plainText(settingAt(locale, "label")) ?? locale.key, items }]
      : [];
  });
  return own.length > 0 ? [...own, ...translated] : undefined;
}

/** Of `themes`, the first that has a key counts. */
function themeMenu(themes: readonly (Field | undefined)[], fileAt: FileAt, report: Report): MenuItem[] {
  const [sidebar, bar] = ["sidebar", "nav"].map((key) => themes.map((theme) => settingAt(theme, key)).find(Boolean));
  if (!sidebar) return [];
  warnOfComputedMenu(sidebar.value, report);
  const buttons = itemsOf(bar?.value);
  const parts = sidebar.value.kind === "map" ? sidebar.value.fields : [{ ...sidebar, key: "/" }];
  // The bar alone would lead to few of the pages.
  if (parts.some(({ key, value }) => addressOf(key) === "/" && value.kind === "text")) return [];
  const placed = parts.map(({ key, value }) => {
    const prefix = `${addressOf(key)}/`.replace("//", "/");
    const index = buttons.findIndex((button) => `${addressOf(textIn(button, "link") ?? "\0")}/`.startsWith(prefix));
    const items = itemsOfPart(value, prefix, fileAt);
    const isWhole = prefix === "/" || parts.every((part) => `${addressOf(part.key)}/`.startsWith(prefix));
    const label = textIn(buttons[index], "text") ?? prefix.slice(1, -1);
    return { place: isWhole ? -1 : index < 0 ? buttons.length : index, isWhole, label, items };
  });
  // Several parts often show the same sidebar, or share some of its groups.
  const seen = new Set<string>();
  const isNew = (item: MenuItem): boolean => seen.size < seen.add(JSON.stringify(item)).size;
  const menu = placed
    .sort((a, b) => a.place - b.place)
    .flatMap(({ isWhole, label, items: all }): MenuItem[] => {
      const items = all.filter(isNew);
      const needsNoLabel = items.length === 0 || (items.length === 1 && items[0]?.kind === "group");
      return isWhole || needsNoLabel ? items : [{ kind: "group", label: plain(label), items }];
    });
  const listed = new Set(filesIn(menu));
  return [
    ...menu,
    ...without(
      listed,
      buttons.flatMap((button) => itemOf(button, "", fileAt)),
    ),
  ];
}

/** A part that a program makes lists its folder. */
function itemsOfPart(part: Value, prefix: string, fileAt: FileAt): MenuItem[] {
  if (part.kind === "text") return [{ kind: "folder", folder: folderOf(fileAt(`${prefix}index`)) }];
  return part.kind === "map" ? itemsIn(part, "", fileAt) : itemsOf(part).flatMap((item) => itemOf(item, "", fileAt));
}

function itemOf(item: Value, outerBase: string, fileAt: FileAt): MenuItem[] {
  const base = textIn(item, "base") ?? outerBase;
  const [label, link] = [plain(textIn(item, "text") ?? ""), textIn(item, "link")];
  const items = itemsIn(item, base, fileAt);
  if (link === undefined) return label === "" || items.length === 0 ? items : [{ kind: "group", label, items }];
  if (isOutsideUrl(link)) return [{ kind: "link", label, url: link }, ...items];
  const path = decodeOrKeep((base + link).replace(/[#?].*/s, "")).replace(/\/$/, "/index");
  return [{ kind: "page", file: fileAt(addressOf(path.replace(/\.(md|html)$/, ""))), ...(label && { label }), items }];
}

function itemsIn(parent: Value, outerBase: string, fileAt: FileAt): MenuItem[] {
  const base = textIn(parent, "base") ?? outerBase;
  return itemsOf(settingAt(fieldsOf(parent), "items")?.value).flatMap((item) => itemOf(item, base, fileAt));
}

function textIn(item: Value | undefined, key: string): string | undefined {
  return plainText(settingAt(fieldsOf(item), key));
}

/** A label may be HTML. */
function plain(label: string): string {
  return label.replace(/<\/?[a-z][^<>]*>/gi, "").trim();
}

function filesIn(items: readonly MenuItem[]): FilePath[] {
  return items.flatMap((item) => [
    ...(item.kind === "page" ? [item.file] : []),
    ...("items" in item ? filesIn(item.items ?? []) : []),
  ]);
}

function without(files: ReadonlySet<FilePath>, items: readonly MenuItem[]): MenuItem[] {
  return items.flatMap((item): MenuItem[] => {
    if (item.kind === "group") return [{ ...item, items: without(files, item.items) }];
    return item.kind === "page" && files.has(item.file) ? [] : [item];
  });
}

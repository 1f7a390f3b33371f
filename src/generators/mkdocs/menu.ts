// The menu: `nav`, each folder's own, or else the folders as they lie.

import { type DefaultTreeAdapterTypes, parseFragment } from "parse5";
import { groupBy } from "../../base/collections.js";
import {
  baseName,
  type FilePath,
  folderOf,
  foldersAbove,
  inFolder,
  normalisePath,
  pageExtensionOf,
} from "../../base/paths.js";
import type { MenuItem } from "../../model/menu.js";
import type { Value } from "../../model/yaml.js";
import { fieldsOf, itemsOf, plainText, settingAt } from "../common/settings-file.js";
import { isOutsideUrl } from "../common/site-paths.js";
import { type Blog, indexOf } from "./blog.js";
import { type Docs, isIndex, titleFromName } from "./docs.js";
import { type FolderMenu, globIn } from "./folder-menus.js";
import { named } from "./plugins.js";

/** One line of a `nav`. */
type Entry = { readonly label?: string; readonly target: string | readonly Entry[] };

const naturally = new Intl.Collator("en", { numeric: true }).compare;
const byCodePoint = (a: string, b: string): number => (a < b ? -1 : Number(a > b));

/** Every path here starts at the pages' folder. */
export class Menu {
  /** The first label that `nav` gives each page, which MkDocs takes for its title. */
  readonly titles = new Map<FilePath, string>();
  readonly items: readonly MenuItem[];
  /** The pages and folders that may be listed without being named, by the folder that holds them. */
  readonly #children: ReadonlyMap<string, readonly string[]>;
  readonly #placed = new Set<string>();
  /** A folder is listed once, so that two which name each other cannot go on for ever. */
  readonly #opened = new Set<string>();
  /** Index pages that stand for their section, and so cannot stand for the one around it too. */
  readonly #leaders = new Set<MenuItem>();
  readonly #indexLeadsSection: boolean;

  constructor(
    private readonly docs: Docs,
    listed: readonly string[],
    private readonly menuIn: (folder: string) => FolderMenu,
    private readonly blogs: readonly Blog[],
  ) {
    const all = new Set(listed.flatMap((path) => [path, ...foldersAbove(path).slice(0, -1)]));
    this.#children = groupBy(all, folderOf);
    const features = itemsOf(settingAt(docs.settings, "theme", "features")?.value).map((value) => plainText({ value }));
    this.#indexLeadsSection =
      features.includes("navigation.indexes") || named(docs.plugins, "section-index").length > 0;
    const nav = settingAt(docs.settings, "nav") ?? settingAt(docs.settings, "pages");
    const isWritten = nav && nav.value.kind !== "text" && !menuIn("").entries;
    this.items = isWritten ? this.#listOf(entriesOf(itemsOf(nav.value)), "") : this.#itemsIn("");
  }

  #itemsIn(folder: string): MenuItem[] {
    const { entries, appendsRest } = this.menuIn(folder);
    return this.#listOf([...entriesOf(entries ?? []), ...(!entries || appendsRest ? [{ target: "..." }] : [])], folder);
  }

  #listOf(entries: readonly Entry[], folder: string): MenuItem[] {
    for (const target of targetsIn(entries)) this.#placed.add(this.#pathOf(target, folder));
    const itemsOfEntry = ({ label, target }: Entry): MenuItem[] => {
      if (typeof target !== "string") return this.#section(label ?? "", target.flatMap(itemsOfEntry));
      if (isOutsideUrl(target)) return [{ kind: "link", label: label ?? target, url: target }];
      if (!/^\.\.\.|[*?]|@\(/.test(target)) return this.#itemsAt(this.#pathOf(target, folder), label);
      const items = this.#rest(target, folder).flatMap((path) => this.#itemsAt(path));
      return label === undefined ? items : this.#section(label, items);
    };
    return entries.flatMap(itemsOfEntry);
  }

  #pathOf(target: string, folder: string): string {
    return normalisePath(target.startsWith("/") ? target : inFolder(folder, target)) ?? "";
  }

  #itemsAt(path: string, label?: string): MenuItem[] {
    if (path !== "" && this.#children.has(path)) {
      if (this.#opened.has(path)) return [];
      this.#opened.add(path);
      return this.#section(label ?? this.menuIn(path).title ?? titleFromName(baseName(path)), this.#itemsIn(path));
    }
    const pagePath = path.replace(/#.*/s, "");
    if (pageExtensionOf(pagePath) === "") return label ? [{ kind: "link", label, url: `/${path}` }] : [];
    const file = inFolder(this.docs.folder, pagePath);
    if (label && pagePath === path && !this.titles.has(file)) this.titles.set(file, label);
    const blog = this.blogs.find((each) => path === indexOf(each));
    const posts = blog && [{ kind: "folder", folder: inFolder(this.docs.folder, blog.posts) } as const];
    return [{ kind: "page", file, ...(label && { label }), ...(posts && { items: posts }) }];
  }

  /** What `...`, `... | glob` or a glob stands for: all that it matches and that has no place yet. */
  #rest(pattern: string, folder: string): string[] {
    const options = pattern.split(" | ").map((option) => option.trim());
    const glob = options.find((option) => !/^(\.\.\.$|flat$|regex=)/.test(option))?.replace(/^glob=/, "") ?? "*";
    const isDeep = /\/./.test(glob) || options.includes("flat");
    const matches = glob === "*" && isDeep ? (path: string) => !path.endsWith("/") : globIn(folder, glob);
    const below = (parent: string): string[] =>
      this.#sorted(parent).flatMap((path) => {
        const isFolder = this.#children.has(path);
        const spelt = isFolder ? `${path}/` : path;
        if (this.#placed.has(path) || (isFolder && this.menuIn(path).isHidden)) return [];
        if (this.menuIn(parent).ignored.some((ignores) => ignores(spelt))) return [];
        return matches(spelt) ? [path] : isFolder && isDeep ? below(path) : [];
      });
    const paths = below(folder);
    for (const path of paths) this.#placed.add(path);
    return paths;
  }

  #sorted(folder: string): string[] {
    const { isDescending, isNatural, folders } = this.menuIn(folder);
    const rankOf = (path: string): number =>
      this.#children.has(path) ? { first: 1, mixed: 2, last: 3 }[folders] : isIndex(path) ? 0 : 2;
    const byName = (a: string, b: string): number =>
      (isNatural ? naturally : byCodePoint)(a, b) * (isDescending ? -1 : 1);
    return (this.#children.get(folder) ?? []).toSorted((a, b) => rankOf(a) - rankOf(b) || byName(a, b));
  }

  #section(label: string, items: readonly MenuItem[]): MenuItem[] {
    const index = this.#indexLeadsSection
      ? items.find((item) => item.kind === "page" && isIndex(item.file) && !this.#leaders.has(item))
      : undefined;
    if (index?.kind !== "page") return items.length > 0 ? [{ kind: "group", label, items }] : [];
    const below = [...(index.items ?? []), ...items.filter((item) => item !== index)];
    const leader: MenuItem = {
      kind: "page",
      file: index.file,
      label,
      ...(below.length > 0 && { items: below, group: label }),
    };
    this.#leaders.add(leader);
    return [leader];
  }
}

function entriesOf(values: readonly Value[]): Entry[] {
  return values.flatMap((value): Entry[] => {
    const target = plainText({ value }) ?? plainText(fieldsOf(value).find(({ key }) => key === "glob"));
    if (target !== undefined) return [{ target }];
    return fieldsOf(value).map((field) => ({
      label: withoutHtml(field.key),
      target: plainText(field) ?? entriesOf(itemsOf(field.value)),
    }));
  });
}

function targetsIn(entries: readonly Entry[]): string[] {
  return entries.flatMap(({ target }) => (typeof target === "string" ? [target] : targetsIn(target)));
}

/** MkDocs puts a label into its pages as HTML. */
function withoutHtml(label: string): string {
  const textOf = (node: DefaultTreeAdapterTypes.Node): string =>
    "value" in node ? node.value : "childNodes" in node ? node.childNodes.map(textOf).join("") : "";
  return /[<&]/.test(label)
    ? textOf(parseFragment(label.slice(0, MAX_LABEL)))
        .replace(/\s+/g, " ")
        .trim()
    : label;
}

const MAX_LABEL = 1000;

// What a folder's `.nav.yml` (the plugin awesome-nav) or `.pages` (awesome-pages) says of the menu. It hides no page.

import { memoize } from "../../base/collections.js";
import { Report } from "../../base/diagnostic.js";
import { baseName, folderOf, inFolder } from "../../base/paths.js";
import { flagOf } from "../../model/fields.js";
import type { Field, Value } from "../../model/yaml.js";
import { fieldsOf, itemsOf, plainText, readSettingsFile, settingAt } from "../common/settings-file.js";
import { reportInheritedRules } from "../common/unread-keys.js";
import { wildcardMatcher } from "../common/wildcards.js";
import type { Docs } from "./docs.js";
import { named } from "./plugins.js";
import { isYamlFile } from "./settings.js";

export type FolderMenu = {
  readonly title: string | undefined;
  readonly isHidden: boolean;
  /** As `nav` is written. */
  readonly entries: readonly Value[] | undefined;
  readonly appendsRest: boolean;
  readonly isDescending: boolean;
  readonly isNatural: boolean;
  readonly folders: "first" | "last" | "mixed";
  /** Each takes a path from the pages' folder. That of a folder ends in `/`. */
  readonly ignored: readonly ((path: string) => boolean)[];
};

export function isFolderMenuFile(file: string): boolean {
  return baseName(file) === ".pages" || isYamlFile(file);
}

/** By a folder's path from the pages' folder. */
export function readFolderMenus(
  { repository, folder, paths, plugins }: Docs,
  report: Report,
): (path: string) => FolderMenu {
  const [plugin] = named(plugins, "awesome-nav", "awesome-pages");
  const inherits = plugin?.key === "awesome-nav";
  const name = plainText(settingAt(plugin, "filename")) ?? (inherits ? ".nav.yml" : ".pages");
  const files = new Set(plugin ? paths.filter((path) => baseName(path) === name && isFolderMenuFile(path)) : []);

  const read = (path: string): Field | undefined => {
    if (!files.has(inFolder(path, name))) return undefined;
    const own = new Report();
    const settings = readSettingsFile(repository, inFolder(folder, inFolder(path, name)), own);
    for (const found of own.diagnostics) report.add({ ...found, severity: "warning" });
    reportInheritedRules(fieldsOf(settings.value), [], "in a menu", report);
    return settings;
  };
  const menuIn = memoize((path: string): FolderMenu => {
    const own = read(path);
    const outer = inherits && path !== "" ? menuIn(folderOf(path)) : undefined;
    const flag = (key: string): boolean | undefined => flagOf(settingAt(own, key), new Report());
    const sort = (key: string, older: string): string | undefined =>
      plainText(settingAt(own, "sort", key) ?? settingAt(own, older) ?? settingAt(plugin, older));
    const [direction, type, sections] = [
      sort("direction", "order"),
      sort("type", "sort_type"),
      plainText(settingAt(own, "sort", "sections")),
    ];
    const [nav, arrange, ignore] = ["nav", "arrange", "ignore"].map((key) => settingAt(own, key));
    const patterns = ignore ? itemsOf(ignore.value).flatMap((value) => plainText({ value }) ?? []) : ["$inherit"];
    return {
      title: plainText(settingAt(own, "title")),
      isHidden: flag("hide") ?? false,
      entries: (nav ?? arrange) && itemsOf((nav ?? arrange)?.value),
      appendsRest: flag("append_unmatched") ?? outer?.appendsRest ?? (!nav && arrange !== undefined),
      isDescending: direction ? direction === "desc" : (outer?.isDescending ?? false),
      isNatural: type ? type === "natural" : (outer?.isNatural ?? inherits),
      folders:
        (["first", "last", "mixed"] as const).find((each) => each === sections) ??
        outer?.folders ??
        (!inherits && (direction || type) ? "mixed" : "last"),
      ignored: patterns.flatMap((pattern) =>
        pattern === "$inherit"
          ? (outer?.ignored ?? [])
          : globIn(path, pattern.startsWith("/") ? pattern.slice(1) : `**/${pattern}`),
      ),
    };
  });
  return menuIn;
}

/** A glob that starts at a folder. One that ends in `/` matches only folders, whose paths end so too. */
export function globIn(folder: string, glob: string): (path: string) => boolean {
  const choices = glob
    .replaceAll("**/", "{,**/}")
    .replace(/@\(([^()]*)\)/g, (_, list: string) => `{${list.replaceAll("|", ",")}}`);
  const matches = wildcardMatcher(glob.endsWith("/") ? choices : `${choices}{,/}`, "hugo");
  const prefix = inFolder(folder, "");
  return (path) => path.startsWith(prefix) && matches(path.slice(prefix.length));
}

import { baseName, foldPath, type PageName } from "../../base/paths.js";
import type { Page } from "../../model/page.js";
import type { Settings } from "../../model/settings.js";
import { CannotEdit } from "../../model/yaml-editor.js";
import { openPage } from "../pages/page-file.js";

/** `aliases` join those that the page has: Obsidian and search know it by them. A null `title` takes its own out. */
export type Names = {
  readonly name: PageName;
  readonly aliases: readonly string[];
  readonly title?: string | null | undefined;
};

/** A page's text with its names in its front matter. If that cannot be edited it stays, since no redirect rests on it. */
export function withNames(page: Page, text: string, { name, aliases, title }: Names, settings: Settings): string {
  const isOwnName = (alias: string): boolean => [name, baseName(name)].map(foldPath).includes(foldPath(alias));
  try {
    const file = openPage(page, text, settings);
    const present = [file.get(["aliases"]) || []].flat().map(String);
    const all = [...new Set([...present, ...aliases])].filter((alias) => !isOwnName(alias));
    if (title === null) file.delete(["title"]);
    else if (title !== undefined) file.set(["title"], title);
    if (aliases.length > 0 && all.length > 0 && all.join("\n") !== present.join("\n")) file.set(["aliases"], all);
    return file.text;
  } catch (error) {
    if (error instanceof CannotEdit) return text;
    throw error;
  }
}

import { baseName, foldPath, type PageName } from "../../base/paths.js";
import { defaultTitle } from "../../base/url.js";
import type { Page } from "../../model/page.js";
import { textsUnder } from "../../model/properties.js";
import type { Settings } from "../../model/settings.js";
import { CannotEdit } from "../../model/yaml-editor.js";
import { headingOf, isNoTitle } from "../../wiki/titles.js";
import { openPage } from "../pages/page-file.js";

/** `aliases` join those that the page has: Obsidian and search know it by them. `title` is what it is to be called. */
export type Names = {
  readonly name: PageName;
  readonly aliases: readonly string[];
  readonly title?: string | undefined;
};

/** A page's text with its names in its front matter. If that cannot be edited it stays, since no redirect rests on it. */
export function withNames(page: Page, text: string, { name, aliases, title }: Names, settings: Settings): string {
  const isOwnName = (alias: string): boolean => [name, baseName(name)].map(foldPath).includes(foldPath(alias));
  try {
    const headed = title === undefined ? text : withHeading(page, text, title);
    const file = openPage(page, headed, settings);
    const present = [file.get(["aliases"]) || []].flat().map(String);
    const all = [...new Set([...present, ...aliases])].filter((alias) => !isOwnName(alias));
    if (title !== undefined) {
      const isStated = textsUnder(page, "title").length > 0;
      const takesHeading = settings.titles === "heading" || isNoTitle(baseName(name));
      const heading = takesHeading ? (headed === text ? headingOf(page, settings) : title) : undefined;
      const isImplied = (heading ?? defaultTitle(baseName(name), settings.links)) === title;
      // Another tool may have no other source for a title than the key.
      if (!isImplied || (isStated && settings.generator)) file.set(["title"], title);
      else if (isStated) file.delete(["title"]);
    }
    if (aliases.length > 0 && all.length > 0 && all.join("\n") !== present.join("\n")) file.set(["aliases"], all);
    return file.text;
  } catch (error) {
    if (error instanceof CannotEdit) return text;
    throw error;
  }
}

/** Rewords a first line that is the page's title as a heading. */
function withHeading(page: Page, text: string, title: string): string {
  const headingFor = (words: string): string => `# ${words.replace(/[\\`*_[\]<>#&~$%={}^]/g, "\\$&")}`;
  const lines = text.split("\n");
  const first = lines.findIndex((line, index) => index >= page.bodyLine - 1 && line.trim() !== "");
  const line = lines[first] ?? "";
  if (![`# ${page.title}`, headingFor(page.title)].includes(line.trim())) return text;
  lines[first] = line.replace(line.trim(), () => headingFor(title));
  return lines.join("\n");
}

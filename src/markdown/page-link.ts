// Writes a link to a page in the way that the wiki's other links are written.

import type { GeneratorName } from "../base/generator-names.js";
import { baseName, folderOf, foldPath, type PageName } from "../base/paths.js";
import type { LinkStyle } from "../base/url.js";

type LinkSettings = { readonly links: LinkStyle; readonly generator: GeneratorName | null };

/** `isShadowed` says that another page of the same name comes earlier in the tree. */
type LinkedPage = { readonly name: PageName; readonly title: string; readonly isShadowed: boolean };

/** These would end a `[[link]]`, or start a comment or an anchor in it. */
const NOT_IN_WIKI_LINK = /[[\]|#\\`<]|%%/;

export function linkToPage(page: LinkedPage, from: string, settings: LinkSettings): string {
  const { name, title, isShadowed } = page;
  const { links, generator } = settings;
  // Other tools know no `[[links]]`.
  if (generator !== null || NOT_IN_WIKI_LINK.test(name + title))
    return `[${title.replace(/[\\[\]<*_`&$|%{]/g, "\\$&")}](${relativeAddress(name, from)})`;
  const target = links === "github" && isShadowed && !name.includes("/") ? `/${name}` : name;
  if (foldPath(title) === foldPath(target)) return `[[${title}]]`;
  return links === "github" ? `[[${title}|${target}]]` : `[[${target}|${title}]]`;
}

/** The path of a page's file as seen from another page, which every tool and git host can follow. */
export function relativeAddress(name: PageName, from: string): string {
  const stepsOf = (path: string): string[] => folderOf(path).split("/").filter(Boolean);
  const [here, there] = [stepsOf(from), stepsOf(name)];
  const parting = here.findIndex((step, index) => step !== there[index]);
  const shared = parting < 0 ? here.length : parting;
  const path = [...here.slice(shared).map(() => ".."), ...there.slice(shared), `${baseName(name)}.md`].join("/");
  return path.replace(/[ "#%&():<>?[\\\]`{|}]/g, (each) => `%${each.charCodeAt(0).toString(16).toUpperCase()}`);
}
